package team

import (
	"fmt"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/membership"
	"auction_routing/internal/team/traffic"
)

// Traffic returns the robot's part in traffic, or nil if it takes none.
func (m *Member) Traffic() *traffic.Controller { return m.traffic }

// Steer steps the robot's part in traffic, and returns the messages to broadcast.
// It is apart from Step because where the robot wants to go follows from that.
func (m *Member) Steer(cfg traffic.Config, in traffic.Input) (traffic.Output, []Message) {
	m.links = m.links[:0]
	for p := range m.membership.Peers() {
		m.links = append(m.links, traffic.Link{ID: p.ID, Mutual: p.Mutual})
	}
	m.traffic.SetLinks(m.links, func(name string) bool { return m.Ledger().On(robotSwitch(cleared, name)) })
	if m.Ledger().On(m.clearance) { // it is on the floor after all, or again
		m.announce(m.Ledger().TurnOff(m.clearance))
	}
	in.Beating = m.now-m.heartbeats.sentAt >= m.BeatInterval()
	out := m.traffic.Step(cfg, in)
	if out.Reblocked {
		m.agent.SetBlocked(m.traffic.Blocked, m.traffic.BlockedBy() != "")
	}
	m.heartbeat()
	messages := m.out.Messages
	m.out.Messages = nil
	return out, messages
}

func (m *Member) hearTraffic(from membership.ID, beat *Heartbeat) {
	switch {
	case len(beat.Traffic) == 1:
		m.traffic.Hear(beat.Sender.Robot, from, &beat.Traffic[0], beat.Leaving)
	case beat.Unfit == "" && beat.AtWork:
		m.out.Notes.Advisef("%q takes no part in traffic, so this robot cannot keep out of its way", beat.Sender.Robot)
	}
}

// mayClear says why a robot cannot be cleared off the floor, if it cannot.
func (m *Member) mayClear(robot string) error {
	var bodies []traffic.Body
	if m.traffic != nil {
		bodies = m.traffic.Bodies()
	}
	i := slices.IndexFunc(bodies, func(b traffic.Body) bool { return b.Name == robot })
	switch {
	case robot == m.cfg.Name || i >= 0 && !bodies[i].Silent:
		return fmt.Errorf("%q is still heard; only a silent robot can be cleared", robot)
	case i < 0 && !m.Ledger().On(robotSwitch(cleared, robot)):
		return fmt.Errorf("no silent robot is named %q", mission.Plain(robot))
	}
	return nil
}
