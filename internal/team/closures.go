package team

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/auction"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/team/traffic"
	"auction_routing/internal/travel"
)

// Close tells the team of an obstacle that this robot has found.
func (m *Member) Close(area travel.Area, unseen bool) {
	m.out.Notes.Warnf("found the way blocked at %s", Spot(area))
	m.announce(m.Ledger().Close(ledger.Closure{Area: area, Finder: m.cfg.Name, Unseen: unseen, Found: m.Clock(), Checked: m.Clock()}))
}

// Check tells the team that this robot sees to a closure, so that no other need go and look.
func (m *Member) Check(c ledger.Closure) { m.announce(c.Check(m.Clock())) }

// Reopen ends a closure for the whole team.
func (m *Member) Reopen(c ledger.Closure, why string) {
	m.out.Notes.Infof("the way at %s is open again: %s", Spot(c.Area), why)
	m.announce(m.Ledger().Reopen(c))
}

// ClosingNotice is how long before its time an area counts as closed, so that a robot which is about to drive in can turn away.
const ClosingNotice = 5 * mission.Second

// ClosedAreas returns those that operators have closed by now, and those that are yet to close. It ends any whose time is over.
func (m *Member) ClosedAreas() (closed []travel.Area, upcoming []auction.Closing) {
	now := m.Clock()
	for _, c := range m.Ledger().ClosedAreas() {
		switch over := c.Until != 0 && now >= c.Until; {
		case over && m.queue.started: // before that, its clock may not be the team's
			m.out.Notes.Infof("the area %q is open again", c.ID)
			m.announce(m.Ledger().Expire(c.ID))
		case c.ClosesIn(now) <= ClosingNotice:
			closed = append(closed, c.Pieces...)
		case c.Until == 0:
			upcoming = append(upcoming, auction.Closing{Pieces: c.Pieces, From: c.ClosesIn(now) - ClosingNotice, Until: mission.MaxTime})
		default:
			upcoming = append(upcoming, auction.Closing{Pieces: c.Pieces, From: c.ClosesIn(now) - ClosingNotice, Until: c.Until.Sub(now)})
		}
	}
	return closed, upcoming
}

// Closed returns all that is closed now, for whatever cause.
func (m *Member) Closed() (areas []travel.Area) {
	for _, c := range m.Ledger().Closures() {
		areas = append(areas, c.Area)
	}
	for _, c := range m.Ledger().ClosedAreas() {
		if c.ClosesIn(m.Clock()) <= ClosingNotice {
			areas = append(areas, c.Pieces...)
		}
	}
	return areas
}

// SetAllowed gives the floor with only the areas closed that operators have closed. It tells why a job waits.
func (m *Member) SetAllowed(floor travel.Floor) { m.allowed = floor }

// closedOff reports whether such an area keeps this robot from a stop of a job that is still to be made.
func (m *Member) closedOff(r *ledger.Record) bool {
	from := m.roster.position
	for i := int(r.Made); from != nil && i < r.Stops(); i++ {
		if travel.CutsOff(m.allowed, *from, r.StopAt(i).At()) {
			return true
		}
	}
	return false
}

// Spot says in words where an area is.
func Spot(area travel.Area) string {
	tenths := func(v float64) float64 { return float64(int64(math.Round(10*v))) / 10 } // and never -0.0
	return fmt.Sprintf("(%.1f, %.1f)", tenths(area.Centre().X), tenths(area.Centre().Y))
}

// Bodies returns the other robots, as far as this one knows where they are. Without traffic, it takes them to have the given radius.
func (m *Member) Bodies(radius float64) (bodies []traffic.Body) {
	if m.traffic != nil {
		return m.traffic.Bodies()
	}
	for _, name := range slices.Sorted(maps.Keys(m.roster.latest)) {
		if at := m.roster.latest[name].At; at != nil && name != m.cfg.Name && m.roster.hears(name) {
			bodies = append(bodies, traffic.Body{Name: name, Claim: travel.Line{*at}, Route: travel.Line{*at}, Radius: radius})
		}
	}
	return bodies
}
