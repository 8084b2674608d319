package team

import (
	"fmt"
	"maps"
	"math"
	"slices"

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
