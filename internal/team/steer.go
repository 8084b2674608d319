package team

import (
	"auction_routing/internal/team/membership"
	"auction_routing/internal/team/traffic"
	"auction_routing/internal/team/traffic/safety"
)

// Traffic returns the robot's part in traffic, or nil if it takes none.
func (m *Member) Traffic() *traffic.Controller { return m.traffic }

// Steer steps the robot's part in traffic, and returns the messages to broadcast.
// It is apart from Step because where the robot wants to go follows from that.
func (m *Member) Steer(cfg traffic.Config, in traffic.Input) (traffic.Output, []Message) {
	m.links = m.links[:0]
	for p := range m.membership.Peers() {
		m.links = append(m.links, safety.Link{ID: p.ID, Mutual: p.Mutual})
	}
	m.traffic.SetLinks(m.links, &m.roster)
	in.Beating = m.now-m.heartbeats.sentAt >= m.BeatInterval()
	out := m.traffic.Step(cfg, in)
	m.heartbeat()
	messages := m.out.Messages
	m.out.Messages = nil
	return out, messages
}

func (m *Member) hearTraffic(r membership.Reception, beat *Heartbeat) {
	switch {
	case len(beat.Traffic) == 1:
		m.traffic.Hear(safety.Sender{Name: beat.Sender.Robot, ID: r.From, Youngest: r.Youngest, Leaving: beat.Leaving}, &beat.Traffic[0])
	case beat.Unfit == "" && beat.AtWork:
		m.out.Notes.Advisef("%q takes no part in traffic, so this robot cannot keep out of its way", beat.Sender.Robot)
	}
}
