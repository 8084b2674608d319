package sim

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team"
	"auction_routing/internal/team/traffic"
	"auction_routing/internal/travel"
)

// twoRooms are 3 m a side, and joined by a corridor from x = 3 to 6 that takes one robot, at y = 1.5.
var twoRooms = layout{free: [][4]float64{{0, 0, 3, 3}, {2.9, 1.05, 6.1, 1.95}, {6, 0, 9, 3}}}

func trafficOptions(floor travel.Floor, robots []mission.Robot) Options {
	return Options{
		Floor: floor, Robots: robots, Tick: 100 * time.Millisecond,
		Traffic: &traffic.Config{Radius: travel.DefaultRobotRadius, Margin: traffic.DefaultMargin},
		Member: team.Config{
			Objective: mission.Max, Rule: mission.MaxPath, TeamSize: len(robots), TeamTimeout: team.DefaultTeamTimeout,
			PeerTimeout: team.DefaultPeerTimeout, RoundsPerExchange: team.DefaultRoundsPerExchange, Durable: true,
		},
	}
}

// arrived reports whether all targets have ended, and no robot is kept from its home.
func arrived(w *World) bool {
	return !slices.ContainsFunc(w.Running(), func(h *Host) bool {
		l := h.Robot.Member.Ledger()
		return !l.HasHadJobs() || l.CountOpen() > 0 || hindrance(h) != ""
	}) && w.Finished()
}

// crew returns a world with traffic, and with a robot r1, r2 and so on at each place. It is not yet started.
func crew(t *testing.T, s *layout, places ...mission.Point) *World {
	t.Helper()
	var floor travel.Floor = travel.Open{}
	if s != nil {
		var err error
		if floor, err = s.floor(); err != nil {
			t.Fatal(err)
		}
	}
	var robots []mission.Robot
	for i, p := range places {
		name := fmt.Sprint("r", i+1)
		robots = append(robots, mission.Robot{Name: name, At: p, Speed: 0.5, Capabilities: []string{name}})
	}
	return New(trafficOptions(floor, robots))
}

// errand returns a target for one robot, or with no name for any.
func errand(id string, p mission.Point, robot ...string) mission.Job {
	return mission.Job{ID: id, Stops: []mission.Stop{{At: p}}, Requires: robot}
}

// send starts the robots that have never run, and gives the first the targets.
func send(w *World, targets ...mission.Job) {
	for _, h := range w.Hosts {
		if h.replies == nil {
			h.Start()
		}
	}
	w.Running()[0].Order(team.Order{Jobs: targets}, nil)
}

func until(t *testing.T, w *World, what string, done func() bool) {
	t.Helper()
	if err := w.RunUntil(10*time.Minute, done); err != nil {
		t.Fatalf("waiting for %s: %v\n%s", what, err, describe(w))
	}
}

func finish(t *testing.T, w *World, ids ...string) {
	t.Helper()
	until(t, w, "the end", func() bool { return arrived(w) })
	for _, id := range ids {
		if visitsTo(w, id) != 1 {
			t.Errorf("visits: %v, want one to %s", w.Visits, id)
		}
	}
	if w.Contacts > 0 {
		t.Errorf("%d contacts", w.Contacts)
	}
}

func blocked(h *Host, id string) bool {
	return slices.ContainsFunc(h.Robot.Member.Status().Jobs, func(t team.JobStatus) bool { return t.ID == id && t.Reason == string(mission.Blocked) })
}

func TestRobotsTakeTurnsInACorridorAndSayWhoWaits(t *testing.T) {
	for _, noPaths := range []bool{false, true} {
		w := crew(t, &twoRooms, at(1.5, 1.5), at(7.5, 1.5))
		w.NoPaths = noPaths
		send(w, errand("east", at(8.3, 1.5), "r1"), errand("west", at(0.7, 1.5), "r2"))
		until(t, w, "a wait", func() bool {
			return w.Hosts[0].Robot.Activity() == "waiting for r2 to make way" || w.Hosts[1].Robot.Activity() == "waiting for r1 to make way"
		})
		finish(t, w, "east", "west")
	}
}

func TestAFastRobotOvertakesASlowOne(t *testing.T) {
	w := crew(t, nil, at(0, 0), at(3, 0))
	w.Hosts[0].Body.Speed, w.Hosts[1].Body.Speed = 1, 0.2
	send(w, errand("far", at(24, 0), "r1"), errand("near", at(20, 0), "r2"))
	finish(t, w, "far", "near")
	if first := w.Visits[0]; first.Job != "far" || first.At > 32*time.Second {
		t.Errorf("visits: %v, but r1 needs only 24 s alone", w.Visits)
	}
}

func TestRobotsFarApartKeepTheirPaceAndOnlyBeat(t *testing.T) {
	run := func(withTraffic bool) *World {
		w := crew(t, nil, at(0, 0), at(0, 100))
		if !withTraffic {
			w.Traffic = nil
		}
		send(w, errand("a", at(30, 0), "r1"), errand("b", at(30, 100), "r2"), errand("c", at(0, 5), "r1"))
		finish(t, w, "a", "b", "c")
		return w
	}
	with, without := run(true), run(false)
	if late := with.Visits[2].At - without.Visits[2].At; late > 100*time.Millisecond || with.Sent.Messages > without.Sent.Messages*5/4 {
		t.Errorf("%v later, with %d messages against %d", late, with.Sent.Messages, without.Sent.Messages)
	}
}

func TestAnIdleRobotMakesRoomAndReturnsHome(t *testing.T) {
	w := crew(t, &twoRooms, at(1, 1.5), at(4.5, 1.5))
	home := w.Hosts[1].Body.At
	w.Hosts[1].Body.Home = &home
	send(w, errand("east", at(8, 1.5), "r1"))
	until(t, w, "r2 to make room", func() bool { return w.Hosts[1].Robot.Activity() == "making room for r1" })
	finish(t, w, "east")
	if r2 := w.Hosts[1].Base; travel.Apart(r2.At, home) > 0.01 || r2.Metres < 3 {
		t.Errorf("r2 is at %.2f after %.1f m", r2.At, r2.Metres)
	}
}

func TestARobotDoesNotStayInAPassage(t *testing.T) {
	w := crew(t, &twoRooms, at(1, 1.5), at(8, 2.5))
	send(w, errand("inside", at(4, 1.5), "r1"))
	finish(t, w, "inside")
	if x := w.Hosts[0].Base.At.X; x > 3 && x < 6 || w.Hosts[1].Base.Metres > 0 {
		t.Errorf("r1 stays at x = %.2f, and r2 has driven %.2f m", x, w.Hosts[1].Base.Metres)
	}
}

func TestAWithdrawnRobotNeverMovesAndTheWorkGoesRound(t *testing.T) {
	w := crew(t, &twoRooms, at(2, 1.5), at(4.5, 1.5), at(8.5, 0.5))
	w.Hosts[2].Body.Speed = 0.05 // so that r1 wins what lies beyond r2
	send(w)
	until(t, w, "the team", func() bool { return len(w.Hosts[0].Robot.Member.Status().Team) == 3 })
	w.Hosts[0].Order(team.Order{Command: team.Withdraw, Robot: "r2"}, nil)
	send(w, errand("anyones", at(6.8, 2.4)), errand("own", at(7.8, 2.4), "r1"))
	r1 := w.Hosts[0]
	until(t, w, "r1 to wait", func() bool { return r1.Robot.WaitsFor() == "r2" })
	until(t, w, "r3 to take over", func() bool { return len(w.Visits) > 0 && w.Finished() })
	if w.Visits[0].Robot != "r3" || w.Hosts[1].Base.Metres > 0 || !blocked(r1, "own") || !blocked(w.Hosts[2], "own") ||
		hindrance(r1) != "r1 is blocked by r2 (it cannot move)" {
		t.Fatalf("visits %v, hindrance %q\n%s", w.Visits, hindrance(r1), describe(w))
	}
	r1.Order(team.Order{Command: team.Rejoin, Robot: "r2"}, nil)
	finish(t, w, "own")
}

func TestAWedgedRobotHandsItsWorkOnAndIsNamedAsInTheWay(t *testing.T) {
	w := crew(t, &twoRooms, at(1, 1.5), at(4.5, 1.5))
	r1, r2 := w.Hosts[0], w.Hosts[1]
	r2.Base.Wedged = true
	send(w, errand("beyond", at(5.3, 1.5)))
	until(t, w, "r1 to give up", func() bool { return blocked(r1, "beyond") })
	if said := hindrance(r1); said != "r1 is blocked by r2 (it cannot move)" {
		t.Errorf("at %v r1 says %q", w.Now, said)
	}
	r2.Base.Wedged = false
	finish(t, w, "beyond")
}

func TestALoneRobotThatStallsAtACornerIsGivenItsWayInPieces(t *testing.T) {
	w := crew(t, &twoRooms, at(2.5, 2.6))
	w.Hosts[0].Base.Greedy = true
	send(w, errand("east", at(6.5, 2.6)), errand("beyond", at(8.5, 2.6)))
	until(t, w, "the first visit", func() bool { return visitsTo(w, "east") == 1 })
	if w.Now > time.Minute {
		t.Errorf("that took %v", w.Now)
	}
	until(t, w, "the last visit", func() bool {
		if w.Hosts[0].Base.At.X > 7 && w.Hosts[0].Robot.Course() != nil {
			t.Fatal("the next leg is not left to Nav2")
		}
		return visitsTo(w, "beyond") == 1
	})
}

func TestAWayThatTurnsBackIsGivenInPiecesThatDWBFollows(t *testing.T) {
	thinWall := layout{free: [][4]float64{{0, 0, 4, 5}, {4.2, 0, 8, 5}, {3.5, 2, 4.7, 2.9}}}
	var took [2]time.Duration
	for i, greedy := range []bool{false, true} {
		w := crew(t, &thinWall, at(3.4, 4.5), at(0.5, 0.5))
		w.Hosts[0].Base.Greedy, w.Hosts[0].Body.Speed = greedy, 1
		send(w, errand("behind", at(4.7, 4.5), "r1"))
		until(t, w, "the visit", func() bool { return visitsTo(w, "behind") == 1 })
		took[i] = w.Now
	}
	if took[1] != took[0] {
		t.Errorf("DWB takes %v, and a controller that just follows %v", took[1], took[0])
	}
}

func TestARobotGoesRoundAWedgedOne(t *testing.T) {
	w := crew(t, nil, at(-3, 0), at(0, 0))
	w.Hosts[1].Base.Wedged = true
	send(w, errand("beside", at(0.6, 0)))
	until(t, w, "the visit", func() bool { return visitsTo(w, "beside") == 1 })
}

// Its teammates want it out of the way, and win and lose its jobs, so that its goals keep changing.
func TestAWedgedRobotSaysSoAndLosesNoJob(t *testing.T) {
	w := crew(t, &twoRooms, at(1, 1.5), at(4.5, 1.5), at(8, 1.5))
	wedged := w.Hosts[1]
	wedged.Base.Wedged = true
	send(w, errand("own", at(7, 0.6), "r2"), errand("east", at(8, 2.4), "r1"), errand("west", at(1, 2.4), "r3"), errand("near", at(6.6, 1.5)))
	until(t, w, "r2 to say so", func() bool { return strings.HasPrefix(hindrance(wedged), "r2 does not move when Nav2 drives it") })
	if w.Now > 3*time.Minute {
		t.Errorf("that took %v", w.Now)
	}
	until(t, w, "r3 to take over", func() bool { return visitsTo(w, "near") == 1 })
	must(t, w, w.Run(10*time.Minute))
	until(t, w, "r1 to give up", func() bool { return blocked(w.Hosts[0], "east") && hindrance(wedged) != "" })
	wedged.Base.Wedged = false
	finish(t, w, "own", "east", "west")
}

func TestADeadRobotIsAnObstacleUntilItIsCleared(t *testing.T) {
	w := crew(t, &twoRooms, at(1, 1.5), at(4.5, 1.5), at(1, 0.5))
	r1, r2, r3 := w.Hosts[0], w.Hosts[1], w.Hosts[2]
	send(w)
	var refusal error
	must(t, w, w.Run(3*time.Second))
	r1.Order(team.Order{Command: team.Clear, Robot: "r2"}, func(a team.Answer) { refusal = a.Err })
	must(t, w, w.Run(time.Second))
	if refusal == nil {
		t.Error("a robot that is heard was cleared")
	}
	r2.Crash()
	r3.Crash()
	must(t, w, w.Run(15*time.Second))
	r3.Start() // it can learn of r2 only from r1
	send(w, errand("east", at(8, 1.5), "r3"))
	until(t, w, "r3 to give up", func() bool { return blocked(r3, "east") })
	if said := hindrance(r3); !strings.Contains(said, "r3 is blocked by r2 (silent") || !strings.Contains(said, "fleet clear r2") {
		t.Errorf("r3 says %q", said)
	}

	r2.Base.At = at(8.5, 0.5)
	r1.Order(team.Order{Command: team.Clear, Robot: "r2"}, nil)
	finish(t, w, "east")

	// Once it has been heard again, it counts again.
	r2.Start()
	must(t, w, w.Run(5*time.Second))
	r2.Crash()
	must(t, w, w.Run(15*time.Second))
	if body := bodyOf(r2, r1.Robot.Member.Traffic().Bodies()); body == nil || !body.Silent {
		t.Errorf("r1 takes r2 for %+v", body)
	}
}

func TestANewMapClosesAndOpensWays(t *testing.T) {
	remap := func(w *World, s layout) {
		floor, err := s.floor()
		must(t, w, err)
		w.Floor = floor
		for _, h := range w.Running() {
			h.Robot.SetFloor(floor)
		}
	}
	w := crew(t, &twoRooms, at(1, 1.5), at(4.5, 1.5), at(0.5, 0.5))
	r1 := w.Hosts[0]
	w.Trust() // the checkers do not know that a new map may take a leg away
	send(w)
	w.After(time.Second, w.Hosts[1].Crash)
	must(t, w, w.Run(15*time.Second))
	send(w, errand("east", at(8, 1.5), "r1"))
	until(t, w, "r1 to give up", func() bool { return blocked(r1, "east") })

	bypass := append([][4]float64{{2, 2.9, 3, 4}, {2, 3.2, 7, 4}, {6, 2.9, 7, 4}}, twoRooms.free...)
	remap(w, layout{free: bypass})
	until(t, w, "r1 to set off", func() bool { return r1.Base.Metres > 0.2 })
	remap(w, layout{free: [][4]float64{twoRooms.free[0], twoRooms.free[2], bypass[0]}})
	until(t, w, "r1 to give the target back", func() bool { return r1.Robot.Member.Status().Jobs[0].Reason == string(mission.Unreachable) })
	must(t, w, w.Run(time.Minute))
	if r1.Base.At.X > 3 {
		t.Errorf("r1 has driven through a wall, to %.2f", r1.Base.At)
	}
	remap(w, layout{free: bypass})
	finish(t, w, "east")
}

func TestARobotTakesItsHomeOnceThatIsFree(t *testing.T) {
	w := crew(t, nil, at(-3, 0), at(0, 0))
	r1, r2 := w.Hosts[0], w.Hosts[1]
	r1.Body.Home = new(at(0, 0))
	send(w)
	w.After(time.Second, r2.Crash)
	must(t, w, w.Run(15*time.Second))
	send(w, errand("a", at(-4, 0)))
	finish(t, w, "a")
	r2.Base.At = at(9, 9)
	r1.Order(team.Order{Command: team.Clear, Robot: "r2"}, nil)
	until(t, w, "r1 to be home", func() bool { return r1.Base.At == *r1.Body.Home })
}

func TestARobotDrivesRoundADeadOne(t *testing.T) {
	w := crew(t, nil, at(0, 0), at(10, 0))
	send(w, errand("far", at(20, 0), "r1"))
	w.After(3*time.Second, w.Hosts[1].Crash)
	finish(t, w, "far")
}

func TestTwoRobotsWithNoRoomToPassSaySo(t *testing.T) {
	w := crew(t, &layout{free: [][4]float64{{0, 0, 6, 0.9}}}, at(1, 0.45), at(4, 0.45))
	send(w, errand("end", at(5.6, 0.45), "r1"))
	until(t, w, "r1 to give up", func() bool { return blocked(w.Hosts[0], "end") })
	if said := hindrance(w.Hosts[0]); said != "r1 is blocked by r2 (there is no room to pass it)" || w.Now > time.Minute {
		t.Errorf("at %v r1 says %q", w.Now, said)
	}
}

func TestARobotThatAPersonDrivesIsAvoided(t *testing.T) {
	w := crew(t, nil, at(0, 0), at(5, -4))
	r1, r2, closest := w.Hosts[0], w.Hosts[1], 9.0
	send(w, errand("far", at(10, 0), "r1"))
	var push func()
	push = func() { // up to r1's path, to be there when r1 would
		r2.Base.At.Y = min(r2.Base.At.Y+0.04, 0)
		closest = min(closest, travel.Apart(r1.Base.At, r2.Base.At))
		w.After(100*time.Millisecond, push)
	}
	push()
	finish(t, w, "far")
	if closest < 2*travel.DefaultRobotRadius {
		t.Errorf("they came within %.2f m", closest)
	}
}

func TestRobotsOnOneSpotGetGoingAndComeBack(t *testing.T) {
	dock := at(0, 0)
	w := crew(t, nil, dock, dock, dock, dock, dock)
	var targets []mission.Job
	for i, h := range w.Hosts {
		h.Body.Home, targets = &dock, append(targets, errand(h.Body.Name, at(6, float64(i)), h.Body.Name))
	}
	send(w, targets...)
	finish(t, w, "r1", "r2", "r3", "r4", "r5")
	for _, h := range w.Hosts {
		if off := travel.Apart(h.Base.At, dock); off > 1.6 {
			t.Errorf("%s ends %.2f m from the dock", h.Body.Name, off)
		}
	}
}

func TestAWideRobotIsGivenItsRoom(t *testing.T) {
	w := crew(t, nil, at(0, 0), at(10, 0))
	w.Hosts[1].Base.Radius = 1
	send(w, errand("east", at(14, 0), "r1"), errand("west", at(-4, 0), "r2"))
	finish(t, w, "east", "west")
}

func TestTradingGivesTwinsToOneRobotWhereItMay(t *testing.T) {
	for _, needs := range [][]string{nil, {"r2"}} {
		w := crew(t, nil, at(0, 0), at(0, 1))
		w.Member.Search.Work = 1000
		north, south := errand("north", at(6, 0.5)), errand("south", at(6.1, 0.5), needs...)
		north.Stops[0].Dwell, south.Stops[0].Dwell = 5*mission.Second, 5*mission.Second
		send(w, north, south)
		finish(t, w, "north", "south")
		if first := w.First.Plan.Routes; len(first[0].Stops) != 1 || w.Visits[0].Robot != w.Visits[1].Robot {
			t.Errorf("the auction gave %v, and the visits are %v", first, w.Visits)
		}
	}
}

func TestAWaitIsNoStallAndNotFallingBehind(t *testing.T) {
	w := crew(t, &twoRooms, at(1, 1.5), at(4.4, 1.5), at(0.5, 0.5))
	w.Hosts[2].Body.Capabilities, w.Hosts[2].Body.Speed = []string{"r1"}, 0.1
	long := errand("long", at(4.5, 1.5), "r2")
	long.Stops[0].Dwell = 400 * mission.Second
	send(w, long, errand("east", at(8, 1.5), "r1"), errand("beyond", at(8, 2.5), "r1"))
	must(t, w, w.Run(390*time.Second))
	if doing := w.Hosts[0].Robot.Activity(); doing != "waiting for r2 to make way" || w.Hosts[0].Robot.Driver.Behind() {
		t.Errorf("r1 is %s", doing)
	}
	finish(t, w, "long", "east", "beyond")
}

// Forged notices may stop robots, as any robot may. But they must not panic or hang one.
func TestForgedNoticesDoNoLastingHarm(t *testing.T) {
	eachSeed(t, max(*seeds/20, 1), func(seed uint64, _ io.Writer) error {
		d := dice{rand.New(rand.NewPCG(seed, 4))}
		w := crew(t, []*layout{nil, &twoRooms}[seed%2], at(1.5, 1.5), at(7.5, 1.5), at(4.5, 1.5))
		w.Trust()
		w.Tap = func(from *Host, msg team.Message) {
			if beat, ok := msg.(*team.Heartbeat); ok && len(beat.Traffic) == 1 && d.oneIn(3) {
				forged := *beat
				forged.Traffic = slices.Clone(beat.Traffic)
				d.damage(reflect.ValueOf(&forged.Traffic[0]).Elem())
				team.Seal(&forged)
				to := w.Hosts[(from.index+1)%len(w.Hosts)]
				to.Robot.Member.Hear(to.uptime(), &forged)
			}
		}
		send(w, errand("east", at(8.3, 1.5), "r1"), errand("west", at(0.7, 1.5), "r2"))
		err := w.Run(30 * time.Second)
		w.Tap = nil
		return errors.Join(err, w.RunUntil(time.Hour, func() bool { return visitsTo(w, "east") > 0 && visitsTo(w, "west") > 0 }))
	})
}

func hindrance(h *Host) string { return strings.Join(h.Robot.Hindrances(), ". ") }

// bodyOf returns what a robot's traffic knows of another robot, or nil.
func bodyOf(other *Host, bodies []traffic.Body) *traffic.Body {
	if i := slices.IndexFunc(bodies, func(b traffic.Body) bool { return b.Name == other.Body.Name }); i >= 0 {
		return &bodies[i]
	}
	return nil
}

func TestTwoRobotsOfOneNameAreBothKeptClearOf(t *testing.T) {
	for _, inTheWay := range []int{1, 2} { // the older, or the younger
		w := crew(t, nil, at(0, 0), at(0, 8), at(3, 8))
		w.Member.TeamSize = 0
		w.Hosts[inTheWay].Base.At = at(5, 0)
		w.Hosts[2].Body.Name = "r2"
		for _, h := range w.Hosts {
			h.Start()
			must(t, w, w.Run(15*time.Second))
		}
		send(w, errand("east", at(10, 0)))
		until(t, w, "the visit", func() bool { return len(w.Visits) == 1 })
		if w.Contacts > 0 {
			t.Errorf("r1 has run into robot %d", inTheWay)
		}
	}
}
