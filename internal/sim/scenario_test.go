package sim

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot"
	"auction_routing/internal/team"
	"auction_routing/internal/team/fingerprint"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/travel"
)

// TestScenarios plays the stories in testdata; testdata/README.md lists their commands.
func TestScenarios(t *testing.T) {
	commands := map[string]func(*testscript.TestScript, bool, []string){}
	for name, do := range verbs {
		commands[name] = func(ts *testscript.TestScript, _ bool, args []string) {
			s := ts.Value("scene").(*scene)
			s.ts = ts
			do(s, args)
		}
	}
	commands["expect"] = func(ts *testscript.TestScript, not bool, args []string) {
		if s := ts.Value("scene").(*scene); s.holds(args) == not {
			ts.Fatalf("the opposite is true:\n%s", s.tell())
		}
	}
	testscript.Run(t, testscript.Params{Dir: "testdata", Cmds: commands, Setup: func(env *testscript.Env) error {
		env.Values["scene"] = &scene{}
		return nil
	}})
}

type scene struct {
	*World
	ts  *testscript.TestScript
	log strings.Builder
}

var verbs = map[string]func(*scene, []string){
	"team":  (*scene).team,
	"set":   (*scene).set,
	"start": each((*Host).Start),
	"crash": each((*Host).Crash),
	"leave": each((*Host).Leave),
	"cut":   func(s *scene, a []string) { s.eachLink(a, func(from, to *Host) { s.Cut(from, to, true) }) },
	"mend":  func(s *scene, a []string) { s.eachLink(a, func(from, to *Host) { s.Cut(from, to, false) }) },
	"wipe":  each((*Host).Wipe),
	"hang":  each(func(h *Host) { h.Hang(true) }),
	"mute":  func(s *scene, a []string) { s.eachLink(a, s.CutBids) },
	"heal":  func(s *scene, _ []string) { s.Heal() },
	"add":   func(s *scene, a []string) { s.order(a[0], team.Order{Jobs: s.targets(a[1:])}) },
	"again": func(s *scene, a []string) { s.order(a[0], team.Order{Jobs: s.targets(a[1:]), Again: true}) },
	"latched": func(s *scene, a []string) {
		s.host(a[0]).Hear(team.Order{Origin: ledger.Origin{Sent: 1, Content: fingerprint.Of(a[1]).Sum()}, Latched: true, Jobs: s.targets(a[2:]), Again: true})
	},
	"cancel":   func(s *scene, a []string) { s.order(a[0], team.Order{Command: team.Cancel, IDs: a[1:]}) },
	"pause":    func(s *scene, a []string) { s.order(a[0], team.Order{Command: team.Pause}) },
	"resume":   func(s *scene, a []string) { s.order(a[0], team.Order{Command: team.Resume}) },
	"withdraw": func(s *scene, a []string) { s.order(a[0], team.Order{Command: team.Withdraw, Robot: a[1]}) },
	"rejoin":   func(s *scene, a []string) { s.order(a[0], team.Order{Command: team.Rejoin, Robot: a[1]}) },
	"run":      func(s *scene, a []string) { s.check(s.Run(s.duration(a[0]))) },
	"within": func(s *scene, a []string) {
		s.check(s.RunUntil(s.duration(a[0]), func() bool { return s.holds(a[1:]) }))
	},
}

func each(do func(*Host)) func(*scene, []string) {
	return func(s *scene, names []string) {
		for _, name := range names {
			do(s.host(name))
		}
	}
}

func (s *scene) check(err error) {
	if err != nil {
		s.ts.Fatalf("%v\n%s", err, s.tell())
	}
}

func (s *scene) tell() string {
	if s.World == nil {
		return ""
	}
	return fmt.Sprintf("%sat %v, visits %v\n%s", s.log.String(), s.Now, s.Visits, describe(s.World))
}

func (s *scene) number(text string) float64 {
	v, err := strconv.ParseFloat(text, 64)
	s.check(err)
	return v
}

func (s *scene) duration(text string) time.Duration {
	d, err := time.ParseDuration(text)
	s.check(err)
	return d
}

func (s *scene) point(text string) mission.Point {
	x, y, _ := strings.Cut(text, ",")
	return mission.Point{X: s.number(x), Y: s.number(y)}
}

func (s *scene) host(name string) *Host {
	h := s.Host(name)
	if h == nil {
		s.ts.Fatalf("no robot is named %s", name)
	}
	return h
}

// targets reads words such as a@1,2, each followed by any of dwell=, priority= and requires=.
func (s *scene) targets(words []string) []mission.Job {
	var targets []mission.Job
	for _, word := range words {
		if id, at, ok := strings.Cut(word, "@"); ok {
			targets = append(targets, mission.Target(id, s.point(at)))
			continue
		}
		switch key, value, _ := strings.Cut(word, "="); key {
		case "dwell":
			targets[len(targets)-1].Stops[0].Dwell = mission.CostOf(s.duration(value).Seconds())
		case "priority":
			targets[len(targets)-1].Priority = int32(s.number(value))
		case "requires":
			targets[len(targets)-1].Requires = strings.Split(value, ",")
		default:
			s.ts.Fatalf("what is %q?", word)
		}
	}
	return targets
}

func (s *scene) team(words []string) {
	var robots []mission.Robot
	for _, t := range s.targets(words) {
		robots = append(robots, mission.Robot{Name: t.ID, At: t.Stops[0].At})
	}
	s.World = New(Options{
		Floor: travel.Open{}, Robots: robots, Tick: team.TickInterval, Log: &s.log,
		Battery: robot.Battery{Low: 0.2, Charged: 0.8}, Faults: Faults{Delay: 10 * time.Millisecond},
		Member: team.Config{
			Objective: mission.Max, Rule: mission.MaxPath, TeamSize: len(robots), TeamTimeout: team.DefaultTeamTimeout,
			PeerTimeout: team.DefaultPeerTimeout, RoundsPerExchange: team.DefaultRoundsPerExchange,
		},
	})
	said := map[*Host][2]uint64{}
	s.Tap = func(h *Host, m team.Message) {
		if b, ok := m.(*team.Bid); ok && b.Sender.Robot == h.Body.Name && said[h] != [2]uint64{b.Auction, uint64(b.Exchange)} {
			said[h] = [2]uint64{b.Auction, uint64(b.Exchange)}
			fmt.Fprintf(&s.log, "%9.3f %s says %s %s\n", s.Now.Seconds(), h.Body.Name, b.Kind, b.Target)
		}
	}
}

func (s *scene) set(words []string) {
	for _, word := range words {
		key, value, _ := strings.Cut(word, "=")
		var h *Host
		if name, field, ok := strings.Cut(key, "."); ok {
			h, key = s.host(name), field
		}
		setters := map[string]func(){
			"rule":                func() { s.Member.Rule, s.Member.Objective = mission.Rule(value), mission.Rule(value).Objective() },
			"team_size":           func() { s.Member.TeamSize = int(s.number(value)) },
			"rounds_per_exchange": func() { s.Member.RoundsPerExchange = int(s.number(value)) },
			"durable":             func() { s.Member.Durable = true },
			"delay":               func() { s.Faults.Delay = s.duration(value) },
			"loss":                func() { s.Faults.Loss = s.number(value) },
			"disk_errors":         func() { s.Faults.DiskErrors = s.number(value) },
			"slow":                func() { h.Slow = s.duration(value) },
			"pace":                func() { h.Base.Pace = s.number(value) },
			"blocked":             func() { h.Base.Blocked = append(h.Base.Blocked, s.point(value)) },
			"lost":                func() { h.Base.Lost = value == "true" },
			"yaw":                 func() { h.Base.Yaw = s.number(value) },
			"charge":              func() { h.Robot.SetCharge(s.number(value)) },
			"speed":               func() { h.Body.Speed = s.number(value) },
			"home":                func() { h.Body.Home = new(s.point(value)) },
			"max_distance":        func() { h.Body.MaxDistance = s.number(value) },
			"capabilities":        func() { h.Body.Capabilities = strings.Split(value, ",") },
		}
		if setters[key] == nil {
			s.ts.Fatalf("what is %q?", word)
		}
		setters[key]()
	}
}

// eachLink reads words such as A>B for one direction and A-B for both.
func (s *scene) eachLink(words []string, do func(from, to *Host)) {
	for _, word := range words {
		i := strings.IndexAny(word, ">-")
		from, to := s.host(word[:i]), s.host(word[i+1:])
		do(from, to)
		if word[i] == '-' {
			do(to, from)
		}
	}
}

func (s *scene) order(via string, o team.Order) {
	s.host(via).Order(o, func(a team.Answer) { fmt.Fprintf(&s.log, "answer: %v %v\n", a.Verdicts, a.Err) })
}

// holds judges a condition.
func (s *scene) holds(words []string) bool {
	what, args := words[0], words[1:]
	var got []string
	switch what {
	case "settled":
		return s.Settled() && s.Running()[0].Robot.Member.Agent().HasWork()
	case "finished":
		return s.Finished() && s.Audit() == nil
	case "log":
		return regexp.MustCompile(args[0]).MatchString(s.log.String())
	case "paused":
		return s.host(args[0]).Robot.Member.Paused()
	case "problem":
		return complains(s.host(args[0]), args[1])
	case "relaying":
		return s.Sent.Relayed > 0
	case "at":
		return s.host(args[0]).Base.At == s.point(args[1])
	case "facing":
		return s.host(args[0]).Base.Yaw == s.number(args[1])
	case "visits":
		for _, v := range s.Visits {
			got = append(got, v.Job+":"+v.Robot)
		}
		slices.Sort(got)
		return slices.Equal(got, args)
	case "route":
		for _, g := range s.host(args[0]).Robot.Member.Agent().Route() {
			got = append(got, g.Job.ID)
		}
	case "team":
		for _, mate := range s.host(args[0]).Robot.Member.Status().Team {
			if mate.Unfit == "" {
				got = append(got, mate.Name)
			}
		}
	case "sees":
		for _, t := range s.host(args[0]).Robot.Member.Status().Jobs {
			got = append(got, strings.TrimSuffix(t.ID+":"+t.State+":"+mission.Plain(t.Reason), ":"))
		}
		slices.Sort(got)
	default:
		s.ts.Fatalf("what is %q?", what)
	}
	return slices.Equal(got, args[1:])
}
