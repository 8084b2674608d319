package membership

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"time"

	"auction_routing/internal/team/fingerprint"
)

// A robot can be alive and still hold its team up: it never bids, or it keeps
// restarting. Whoever notices says so in its heartbeat. All robots, the suspect
// included, then work out from the heartbeats who must stand aside.

// Suspicion is one robot's word against another, or against itself; see msg/Suspicion.
type Suspicion struct {
	Robot    uint32 // a hash of its name, which outlasts its incarnations
	Restarts bool   // it keeps restarting; otherwise it does not bid
}

func hashOf(name string) uint32 { return uint32(fingerprint.Of(name).Sum()) }

func (s Suspicion) explain() string {
	if s.Restarts {
		return "it keeps restarting; see its log. It may bid again once it has stayed up for 20 s"
	}
	return "it is heard, but its bids do not come; check its load and its network, or restart it"
}

const (
	// A robot that starts this often within restartWindow is out, until it has been up for steadyUptime.
	manyStarts    = 4
	restartWindow = time.Minute
	steadyUptime  = 20 * time.Second

	// One that does not bid is out for firstPenalty, and for twice as long each further time.
	firstPenalty  = time.Minute
	mostDoublings = 4
	grudge        = time.Hour // then it starts afresh
)

// suspects holds what this robot has seen of others, by name.
type suspects map[string]*conduct

type conduct struct {
	starts     []time.Duration // the last few
	restarting bool

	strikes int
	silent  bool
	until   time.Duration // the end of its penalty
}

func (s suspects) of(name string) *conduct {
	if s[name] == nil && len(s) < maxPeers {
		s[name] = &conduct{}
	}
	return cmp.Or(s[name], &conduct{})
}

func (s suspects) started(name string, now time.Duration) {
	c := s.of(name)
	c.starts = append(c.starts[max(len(c.starts)+1-manyStarts, 0):], now)
	c.restarting = c.restarting || len(c.starts) == manyStarts && now-c.starts[0] < restartWindow
	// A restart may well have cured it, but not time after time.
	if c.strikes > 1 {
		c.until = min(c.until, now+firstPenalty)
	} else {
		c.until = now
	}
}

// running notes a robot's uptime, and reports whether that clears it.
func (s suspects) running(name string, uptime time.Duration) bool {
	c := s[name]
	if c == nil || !c.restarting || uptime < steadyUptime {
		return false
	}
	c.restarting, c.starts = false, nil
	return true
}

// expire reports whether a suspicion has ended.
func (s suspects) expire(now time.Duration) (ended bool) {
	for name, c := range s {
		if c.silent && now >= c.until {
			c.silent, ended = false, true
		}
		if now-c.until > grudge && (len(c.starts) == 0 || now-c.starts[len(c.starts)-1] > grudge) {
			ended = ended || c.restarting
			delete(s, name)
		}
	}
	return ended
}

func (s suspects) list() (list []Suspicion) {
	for name, c := range s {
		if c.silent || c.restarting {
			list = append(list, Suspicion{hashOf(name), c.restarting})
		}
	}
	slices.SortFunc(list, func(a, b Suspicion) int { return cmp.Compare(a.Robot, b.Robot) })
	return list
}

// Suspect has the team go on without a robot whose bids do not come. It may be this one.
func (m *Membership) Suspect(name string) {
	if c := m.suspects.of(name); !c.silent {
		c.silent, c.until = true, m.now+firstPenalty<<min(c.strikes, mostDoublings)
		c.strikes++
		m.form()
	}
}

// Clear takes back what Suspect said.
func (m *Membership) Clear(name string) {
	if c := m.suspects[name]; c != nil && c.silent {
		c.silent, c.until = false, m.now
		m.form()
	}
}

// charge is a suspicion with the names of both robots.
type charge struct {
	by, against string
	Suspicion
}

// exclude returns, with the reasons, the few robots without which nobody suspects
// anybody. A robot that hears no bids suspects all others, so the one in the most
// quarrels goes first, on whichever side.
func (m *Membership) exclude(present []*Peer) map[string]string {
	charges := m.charges(present)
	if len(charges) == 0 {
		return nil
	}
	excluded := map[string]string{}
	for len(charges) > 0 {
		type tally struct{ certain, quarrels, suspected int }
		tallies := map[string]tally{}
		for _, c := range charges {
			accuser := tallies[c.by]
			accuser.quarrels++
			tallies[c.by] = accuser
			accused := tallies[c.against]
			accused.quarrels++
			accused.suspected++
			if c.by == c.against || c.Restarts {
				accused.certain = 1 // there is no doubt who is at fault
			}
			tallies[c.against] = accused
		}
		worst := slices.MaxFunc(slices.Collect(maps.Keys(tallies)), func(x, y string) int {
			a, b := tallies[x], tallies[y]
			return cmp.Or(a.certain-b.certain, a.quarrels-b.quarrels, a.suspected-b.suspected, strings.Compare(x, y))
		})
		restarts := slices.ContainsFunc(charges, func(c charge) bool { return c.against == worst && c.Restarts })
		excluded[worst] = Suspicion{Restarts: restarts}.explain()
		charges = slices.DeleteFunc(charges, func(c charge) bool { return c.by == worst || c.against == worst })
	}
	return excluded
}

func (m *Membership) charges(present []*Peer) (charges []charge) {
	own := m.suspects.list()
	if len(own) == 0 && !slices.ContainsFunc(present, func(p *Peer) bool { return len(p.Presence.Suspects) > 0 }) {
		return nil
	}
	names := map[uint32]string{hashOf(m.cfg.Name): m.cfg.Name}
	for _, p := range present {
		names[hashOf(p.Name)] = p.Name
	}
	add := func(by string, list []Suspicion) {
		for _, s := range list {
			if against, known := names[s.Robot]; known {
				charges = append(charges, charge{by, against, s})
			}
		}
	}
	add(m.cfg.Name, own)
	for _, p := range present {
		add(p.Name, p.Presence.Suspects)
	}
	return charges
}
