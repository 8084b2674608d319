package team

import (
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/ledger"
)

// next returns the open job whose next stop has the given key, unless another robot has begun it.
func (m *Member) next(key ledger.Key) (ledger.Record, bool) {
	r, open := m.Ledger().Open(key)
	return r, open && key.Index() == int(r.Made) && (r.Robot == "" || r.Robot == m.cfg.Name)
}

// Visited notes a stop as made, in a visit that began so long ago, and reports whether that was late.
// The last stop ends its job as done.
func (m *Member) Visited(key ledger.Key, ago time.Duration) bool {
	r, ours := m.next(key)
	if !ours {
		return false
	}
	late := r.Misses(key.Index(), m.Clock()-ledger.Time(ago.Microseconds()))
	verb := map[mission.Kind]string{mission.Visit: "visited", mission.Pickup: "picked up", mission.Dropoff: "delivered"}[new(r.Job()).Kind(key.Index())]
	if late {
		m.out.Notes.Warnf("%s %q late", verb, r.ID)
	} else {
		m.out.Notes.Infof("%s %q", verb, r.ID)
	}
	m.agent.Visited(key)
	m.announce(m.Ledger().Visit(r, m.cfg.Name, m.Clock(), late))
	return late
}

// Failed gives a job back, for other robots to try. With its load aboard, it fails.
func (m *Member) Failed(key ledger.Key, why string) {
	if r, ours := m.next(key); ours {
		m.out.Notes.Warnf("could not visit %q: %s", r.ID, mission.Plain(why))
		m.announce(m.Ledger().Blame(r, m.cfg.Name, why, ledger.Missed, m.roster.missing(m.now), m.Clock()))
		m.pickup = pickup{}
	}
}

// Rejected ends a job as failed: the robot got there, but the work could not be done.
func (m *Member) Rejected(key ledger.Key, why string) {
	if r, ours := m.next(key); ours {
		m.out.Notes.Warnf("%q has failed: %s", r.ID, mission.Plain(why))
		how := ledger.Final
		if m.pickup.key == key && m.pickup.first {
			how = ledger.Unloaded
		}
		m.announce(m.Ledger().Blame(r, m.cfg.Name, why, how, m.roster.missing(m.now), m.Clock()))
	}
}

// giveUp ends a job that some robots have failed at, and no other will take. A robot that is missing still might.
func (m *Member) giveUp(key ledger.Key) {
	if r, open := m.Ledger().Open(key); open && len(r.FailedBy) > 0 && r.Robot == "" && !m.roster.missing(m.now) {
		m.out.Notes.Warnf("%q has failed: %s", r.ID, r.Note)
		m.announce(m.Ledger().GiveUp(r, m.Clock()))
	}
}

// release has a sequence start again, as the robot that began it is gone.
func (m *Member) release(key ledger.Key) {
	if r, open := m.Ledger().Open(key); open && r.Robot != "" && !r.Delivery {
		m.out.Notes.Warnf("%s cannot finish %q, which starts again from its first stop", r.Robot, r.ID)
		m.announce(m.Ledger().Release(r))
	}
}

// reclaim takes back the sequences that others have released while this robot was making their stops.
// They could not hear it, and took it for lost.
func (m *Member) reclaim(dropped []ledger.Record) (d ledger.Delta) {
	for _, progress := range dropped {
		job, _ := m.Ledger().Find(progress.ID)
		unchanged := m.Ledger().Carries(&progress) && job.Version == progress.Version
		if progress.Robot == m.cfg.Name && unchanged && job.Made < progress.Made && m.agent.Holds(job.Key().Stop(int(progress.Made))) {
			job.Robot, job.Made, job.Late = progress.Robot, progress.Made, progress.Late
			d.Append(m.Ledger().Restore(job, m.Clock()))
		}
	}
	return d
}

func (m *Member) announce(d ledger.Delta) { m.changed(m.replica.Commit(d, true)) }
