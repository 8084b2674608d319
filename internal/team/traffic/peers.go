package traffic

import (
	"slices"
	"time"

	"auction_routing/internal/team/membership"
	"auction_routing/internal/team/traffic/safety"
)

// peers adds what the other robots intend to what safety knows of them.
type peers struct {
	team    *safety.Team
	changes int // of the team, when the rest was last brought up to date

	all    []*peer // by name
	byID   map[membership.ID]*peer
	of     map[*safety.Peer]*peer
	ticket uint64 // the highest that has been heard or drawn
}

// peer is another robot, by its newest notice.
type peer struct {
	*safety.Peer
	says    *Notice
	heardAt time.Duration
}

// silence is what a silent robot is taken to say.
var silence = &Notice{State: fixed}

// update follows the robots that have come, gone, restarted or fallen silent.
func (ps *peers) update() {
	if ps.changes == ps.team.Changes() {
		return
	}
	old := ps.of
	*ps = peers{team: ps.team, changes: ps.team.Changes(), ticket: ps.ticket, byID: map[membership.ID]*peer{}, of: map[*safety.Peer]*peer{}}
	for _, known := range ps.team.Peers() {
		p := old[known]
		if p == nil {
			p = &peer{Peer: known}
		}
		if p.Silent() {
			p.says = silence
		}
		ps.all = append(ps.all, p)
		ps.byID[p.ID()], ps.of[known] = p, p
	}
}

// hear takes a notice, and reports whether it counts.
func (ps *peers) hear(from safety.Sender, n *Notice, now time.Duration) bool {
	known := ps.team.Hear(from, n.Notice)
	if known == nil {
		return false
	}
	ps.update()
	p := ps.of[known]
	p.says, p.heardAt = n, now
	ps.ticket = max(ps.ticket, n.Ticket)
	return true
}

func (ps *peers) waitFor(id membership.ID) bool {
	return slices.ContainsFunc(ps.all, func(p *peer) bool { return p.says.WaitsFor == id })
}

// immobile reports whether p will not make way.
func (p *peer) immobile() bool { return p.says.State == fixed || !p.Answers() }

// planted reports whether p can take no part in a manoeuvre now. One that may be docked can only undock.
func (p *peer) planted() bool {
	return p.immobile() || p.says.State == staying || p.says.Dock != safety.OffDock
}

// resting reports whether p stays where it is until it is asked to move.
func (p *peer) resting() bool { return p.Answers() && p.says.State <= atHome }

// name returns that of p, which may be nil.
func (p *peer) name() string {
	if p == nil {
		return ""
	}
	return p.Name()
}
