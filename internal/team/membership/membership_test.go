package membership

import (
	"slices"
	"strings"
	"testing"
	"time"

	"auction_routing/internal/mission"
)

// room is robots that send each other nothing but heartbeats.
type room struct {
	*testing.T
	now    time.Duration
	robots map[string]*Membership
	booted map[string]time.Duration
	deaf   func(from, to string) bool
}

func roomOf(t *testing.T, names ...string) *room {
	r := &room{T: t, robots: map[string]*Membership{}, booted: map[string]time.Duration{}, deaf: func(_, _ string) bool { return false }}
	for _, name := range names {
		r.start(name, func(*Config) {})
	}
	r.run(3 * time.Second)
	return r
}

func (r *room) start(name string, change func(*Config)) {
	cfg := Config{Name: name, Incarnation: uint64(r.now), Objective: mission.Max, Rule: mission.MaxPath, PeerTimeout: 10 * time.Second}
	change(&cfg)
	r.robots[name], r.booted[name] = New(cfg), r.now
}

func (r *room) run(d time.Duration) {
	const beat = 250 * time.Millisecond
	for range d / beat {
		r.now += beat
		for name, m := range r.robots {
			m.Step(r.now-r.booted[name], false, false)
			presence := m.Presence("")
			r.broadcast(name, m.Sign(), &presence)
		}
	}
}

func (r *room) broadcast(by string, from Sender, presence *Presence) {
	for name, m := range r.robots {
		if name != by && name != from.Robot && !r.deaf(by, name) && m.Receive(r.now-r.booted[name], &from, presence).PassedOn {
			relayed := from
			relayed.Relayed = true
			r.broadcast(name, relayed, presence)
		}
	}
}

// expect checks that the named robots are one team, in their own eyes.
func (r *room) expect(names ...string) {
	r.Helper()
	for _, name := range names {
		if team := r.robots[name].Team(); !slices.Equal(team.Names, names) || team.Digest != r.robots[names[0]].Team().Digest {
			r.Fatalf("at %v the team of %s is %v, want %v", r.now, name, team.Names, names)
		}
	}
}

func (r *room) expectAside(name, why string) {
	r.Helper()
	if aside := r.robots[name].Aside(); !strings.Contains(aside, why) {
		r.Fatalf("at %v %s says %q", r.now, name, aside)
	}
}

func TestASilentRobotIsLostAndAChainIsOneTeam(t *testing.T) {
	r := roomOf(t, "a", "b", "c", "d")
	r.expect("a", "b", "c", "d")
	delete(r.robots, "d")
	r.deaf = func(from, to string) bool { return from+to == "ac" || from+to == "ca" }
	r.run(9 * time.Second)
	if names := r.robots["a"].Team().Names; len(names) != 4 {
		t.Errorf("the team is %v before the timeout", names)
	}
	r.run(time.Minute)
	r.expect("a", "b", "c")
}

func TestARobotThatIsNotHeardIsATeamOfItsOwn(t *testing.T) {
	r := roomOf(t, "a", "b", "c")
	r.deaf = func(from, _ string) bool { return from == "c" }
	r.run(15 * time.Second)
	r.expect("a", "b")
	r.expect("c")
}

func TestARestartChangesTheDigest(t *testing.T) {
	r := roomOf(t, "a", "b")
	before := r.robots["a"].Team().Digest
	r.start("b", func(*Config) {})
	r.run(time.Second)
	r.expect("a", "b")
	if r.robots["a"].Team().Digest == before {
		t.Error("the old incarnation's bids would count")
	}
}

func TestARobotWithAnotherRuleStandsAside(t *testing.T) {
	r := roomOf(t, "b", "c")
	r.start("a", func(c *Config) { c.Rule = mission.MaxTree })
	r.run(time.Second)
	r.expect("b", "c")
	r.expectAside("a", "its rule is max-tree")
}

func TestAllBeatForTheMostImpatient(t *testing.T) {
	r := roomOf(t, "a")
	r.start("b", func(c *Config) { c.PeerTimeout = time.Second })
	r.run(time.Second)
	if a, b := r.robots["a"], r.robots["b"]; a.BeatInterval() != b.BeatInterval() || b.LongestTimeout() != 10*time.Second {
		t.Errorf("they beat every %v and %v", a.BeatInterval(), b.BeatInterval())
	}
}

func TestASuspectIsOutForLongerEachTime(t *testing.T) {
	r := roomOf(t, "a", "b", "c")
	for _, penalty := range []time.Duration{firstPenalty, 2 * firstPenalty} {
		r.robots["c"].Suspect("a")
		r.run(penalty - time.Second)
		r.expect("b", "c")
		r.expectAside("a", "its bids do not come")
		r.run(3 * time.Second)
		r.expect("a", "b", "c")
	}
}

func TestARobotThatSuspectsAllIsTheOneToGo(t *testing.T) {
	r := roomOf(t, "a", "b", "c")
	r.robots["a"].Suspect("b")
	r.robots["a"].Suspect("c")
	r.run(2 * time.Second)
	r.expect("b", "c")
}

func TestARobotThatKeepsRestartingIsOutUntilItStaysUp(t *testing.T) {
	r := roomOf(t, "a", "b", "c")
	for range 30 {
		r.start("a", func(*Config) {})
		r.run(4 * time.Second)
	}
	r.expect("b", "c")
	r.expectAside("a", "keeps restarting")
	r.run(steadyUptime)
	r.expect("a", "b", "c")
}
