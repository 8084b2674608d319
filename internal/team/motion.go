package team

import "auction_routing/internal/team/ledger"

// motion keeps a team that has restarted from disk from moving unannounced.
// A robot takes on the highest motion that it hears.
type motion uint8

const (
	fresh   motion = iota // it has no open job from an earlier run
	held                  // it has, and has not met a running robot
	running               // it has a plan of this run, or was told to resume
)

func (m *Member) followMotion() {
	for p := range m.membership.Peers() {
		beat := m.heartbeats.heard[p.ID]
		// Only a robot that has heard us is surely not a ghost from before the restart.
		// And until we know what it knows, it may have been paused.
		if beat.Motion == held || p.Mutual && (m.motion == fresh || m.sameJobs(beat)) {
			m.setMotion(beat.Motion)
		}
	}
}

func (m *Member) setMotion(to motion) {
	if to <= m.motion {
		return
	}
	m.motion, m.out.Changed = to, true
	if to == held {
		m.out.Notes.Warnf("restarted from disk: staying still until `fleet resume`, or until a running teammate is heard")
	}
}

// Paused reports whether the robot must stay where it is.
func (m *Member) Paused() bool { return m.motion == held || m.Ledger().On(PauseSwitch) }

// Listening reports whether the robot has only just started, and may yet hear that its team is paused.
func (m *Member) Listening() bool { return !m.queue.informed }

// maxHolds bounds the switches in a heartbeat.
const maxHolds = 4

// holds returns the switches that keep robots still, for a heartbeat: the pause,
// and the withdrawals of robots in hearing that do not know of theirs.
func (m *Member) holds() (holds []ledger.Setting) {
	add := func(id string) {
		if setting, on := m.Ledger().Setting(id); on && len(holds) < maxHolds {
			holds = append(holds, setting)
		}
	}
	add(PauseSwitch)
	for p := range m.membership.Peers() {
		if p.Presence.Unfit != Withdrawn {
			add(ledger.Subject(withdrawn, p.Name))
		}
	}
	return holds
}
