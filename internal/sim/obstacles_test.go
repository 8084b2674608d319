package sim

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot"
	"auction_routing/internal/standin"
	"auction_routing/internal/team"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/team/traffic"
	"auction_routing/internal/travel"
)

// twoDoors are two rooms of 5 by 9 m. The wall between them has a door at y = 1.5, and one at y = 7.5.
var twoDoors = layout{free: [][4]float64{{0, 0, 5, 9}, {4.9, 1, 5.3, 2}, {4.9, 7, 5.3, 8}, {5.2, 0, 10.2, 9}}}

func box(left, bottom, right, top float64) standin.Obstacle {
	return standin.Obstacle{Area: travel.Box(at(left, bottom), at(right, top))}
}

var nearDoor, farDoor = box(5.05, 1, 5.15, 2), box(5.05, 7, 5.15, 8)

// building is crew, with robots that see, and keep their berth as nodes do.
func building(t *testing.T, s *layout, obstacles []standin.Obstacle, places ...mission.Point) *World {
	t.Helper()
	w := crew(t, s, places...)
	w.Sees, w.Obstacles, w.Traffic.Berth = true, obstacles, traffic.DefaultBerth
	return w
}

func closures(h *Host) int { return len(h.Robot.Member.Ledger().Closures()) }

func visited(w *World, count int) func() bool { return func() bool { return len(w.Visits) >= count } }

// neverClosed runs until there has been a visit, and fails on any closure.
func neverClosed(t *testing.T, w *World) {
	t.Helper()
	must(t, w, w.RunUntil(5*time.Minute, func() bool { return len(w.Visits) > 0 || closures(w.Hosts[0]) > 0 }))
	if closures(w.Hosts[0]) > 0 {
		t.Fatalf("at %v there is a closure: %v", w.Now, w.Hosts[0].Robot.Member.Ledger().Closures())
	}
}

func TestABoxCostsLittleMoreThanTheClearRun(t *testing.T) {
	for _, s := range []*layout{nil, &hall} {
		for _, speed := range []float64{0.26, 1} {
			for _, obstacle := range []standin.Obstacle{box(4.7, 2.7, 5.3, 3.3), box(4.5, 2.5, 5.5, 3.5), box(4, 2.9, 4.5, 3.8)} {
				for robots := 1; robots <= 2; robots++ {
					took := func(obstacles ...standin.Obstacle) float64 {
						w := building(t, s, obstacles, []mission.Point{at(1, 3), at(1, 5.4)}[:robots]...)
						w.Hosts[0].Body.Speed = speed
						send(w, errand("beyond", at(9, 3), "r1"))
						neverClosed(t, w)
						return (w.Visits[0].At - w.Agreed).Seconds()
					}
					if ratio := took(obstacle) / took(); ratio > 1.3 {
						t.Errorf("%d robots at %v m/s, with a map: %v: the box %v costs %.2f times the clear run", robots, speed, s != nil, obstacle.Area, ratio)
					}
				}
			}
		}
	}
}

func TestACartThatNarrowsACorridorIsPassed(t *testing.T) {
	corridor := layout{free: [][4]float64{{0, 0, 12, 1.6}}}
	w := building(t, &corridor, []standin.Obstacle{box(6, 0, 7.2, 0.9)}, at(2, 0.5), at(0.5, 1))
	send(w, errand("beyond", at(11, 0.5), "r1"))
	neverClosed(t, w)
}

func TestTheSecondRobotNeverGoesToAShutDoor(t *testing.T) {
	w := building(t, &twoDoors, []standin.Obstacle{nearDoor}, at(1, 1.5), at(0.7, 0.6))
	send(w, errand("first", at(9, 1.5), "r1"))
	until(t, w, "the first visit", visited(w, 1))
	if closures(w.Hosts[1]) == 0 || w.Visits[0].At > 45*time.Second {
		t.Fatalf("after %v the teammate knows of %d closures", w.Now, closures(w.Hosts[1]))
	}
	send(w, errand("second", at(8, 0.6), "r2"))
	until(t, w, "the second visit", func() bool {
		if second := w.Hosts[1].Base.At; second.X < 5 && nearDoor.Area.Distance(second) < 2.5 {
			t.Fatalf("the second robot has come to %.1f", second)
		}
		return len(w.Visits) == 2
	})
}

// Nav2 forgets the door as the robot turns away from it.
func TestALoneRobotRemembersAShutDoor(t *testing.T) {
	w := building(t, &twoDoors, []standin.Obstacle{nearDoor}, at(1, 1.5))
	send(w, errand("beyond", at(9, 1.5)))
	must(t, w, w.RunUntil(time.Minute, visited(w, 1)))
}

func TestWorkBehindAShutDoorGoesToTheRobotThatIsNowNearest(t *testing.T) {
	w := building(t, &twoDoors, []standin.Obstacle{nearDoor}, at(2, 1.5), at(9.5, 8.5))
	send(w, errand("beyond", at(6.5, 1.5)))
	until(t, w, "a plan", func() bool { return w.Hosts[0].job("beyond").Robot == "r1" })
	until(t, w, "the visit", visited(w, 1))
	if w.Visits[0].Robot != "r2" {
		t.Errorf("%s went all the way round", w.Visits[0].Robot)
	}
}

func TestAJobBehindTwoShutDoorsIsNamedAndDoneOnceEitherOpens(t *testing.T) {
	for robots := 1; robots <= 2; robots++ {
		for _, stays := range []standin.Obstacle{nearDoor, farDoor} {
			w := building(t, &twoDoors, []standin.Obstacle{nearDoor, farDoor}, []mission.Point{at(1, 1.5), at(0.7, 4.5)}[:robots]...)
			r1 := w.Hosts[0]
			send(w, errand("beyond", at(9, 1.5)))
			must(t, w, w.RunUntil(time.Minute, func() bool { return hindrance(r1) != "" }))
			if want := regexp.MustCompile(`^r1 has no way to "beyond": the way is blocked at \(5\.[01], 1\.[45]\) and \(5\.[01], 7\.[45]\)$`); !want.MatchString(hindrance(r1)) {
				t.Errorf("it says %q, want %q", hindrance(r1), want)
			}
			must(t, w, w.Run(20*time.Minute))
			if job := r1.job("beyond"); job.State != team.Unassigned || job.Reason != string(mission.Blocked) || r1.Base.Metres > 120 {
				t.Fatalf("after %.0f m the job is %s: %s", r1.Base.Metres, job.State, job.Reason)
			}
			w.Obstacles = []standin.Obstacle{stays}
			must(t, w, w.RunUntil(7*time.Minute, visited(w, 1)))
		}
	}
}

func TestALoadStaysWithItsRobotWhileTheDropoffIsShutOff(t *testing.T) {
	shut := nearDoor
	shut.Until = 3 * time.Minute
	w := building(t, &twoDoors, []standin.Obstacle{shut, farDoor}, at(1, 1.5), at(0.7, 4.5))
	for _, h := range w.Hosts {
		h.Body.Capacity = mission.Unit
	}
	send(w, mission.Job{ID: "parcel", Delivery: true, Load: mission.Unit, Stops: []mission.Stop{{At: at(2, 1.5)}, {At: at(9, 1.5)}}})
	must(t, w, w.Run(2*time.Minute))
	if s := w.Hosts[1].Robot.Member.Status(); len(s.Loads) != 1 || s.Loads[0].Stranded != "" || s.Jobs[0].Reason != string(mission.Blocked) {
		t.Fatalf("the loads are %+v, and the job is %s", s.Loads, s.Jobs[0].Reason)
	}
	must(t, w, w.RunUntil(5*time.Minute, visited(w, 2)))
}

func TestATargetUnderACartWaitsForItToGo(t *testing.T) {
	for _, s := range []*layout{nil, &twoDoors} {
		cart := box(2.5, 5.5, 3.5, 6.5)
		cart.Until = 2 * time.Minute
		w := building(t, s, []standin.Obstacle{cart}, at(1, 1.5), at(0.7, 0.6))
		send(w, errand("covered", at(3, 6), "r1"))
		must(t, w, w.RunUntil(90*time.Second, func() bool { return strings.Contains(hindrance(w.Hosts[0]), `no way to "covered"`) }))
		must(t, w, w.RunUntil(4*time.Minute, visited(w, 1)))
	}
}

func TestSomebodyWhoPassesLeavesNoClosure(t *testing.T) {
	var steps []standin.Obstacle // through the door towards the robot, and then aside
	for i := range 24 {
		x, y := 6-0.25*math.Min(float64(i), 9), 1.5+0.25*math.Max(float64(i-9), 0)
		step := box(x-0.2, y-0.2, x+0.2, y+0.2)
		step.From, step.Until = time.Duration(i+6)*time.Second/2, time.Duration(i+7)*time.Second/2
		steps = append(steps, step)
	}
	w := building(t, &twoDoors, steps, at(1, 1.5), at(0.7, 4.5))
	send(w, errand("beyond", at(9, 1.5), "r1"))
	until(t, w, "a watch", func() bool { return w.Hosts[0].Robot.Doing() == robot.Watch })
	neverClosed(t, w)
	if metres := w.Hosts[0].Base.Metres; metres > 10 {
		t.Errorf("it drove %.1f m", metres)
	}
}

func TestATeammateInADoorIsNoClosure(t *testing.T) {
	w := building(t, &twoRooms, nil, at(1, 1.5), at(4, 1.5))
	work := errand("work", at(3.5, 1.5), "r2")
	work.Stops[0].Dwell = 40 * mission.Second
	send(w, work, errand("beyond", at(8, 1.5), "r1"))
	neverClosed(t, w)
	finish(t, w, "work", "beyond")
}

func TestARobotFeelsItsWayRoundAGlassDoor(t *testing.T) {
	glass := nearDoor
	glass.Invisible = true
	w := building(t, &twoDoors, []standin.Obstacle{glass}, at(1, 1.5), at(0.7, 4.5))
	send(w, errand("beyond", at(9, 1.5), "r1"))
	must(t, w, w.RunUntil(2*time.Minute, visited(w, 1)))
	if closures(w.Hosts[1]) == 0 {
		t.Error("the team does not know of the door")
	}
}

func TestARobotThatIsCutOffFromItsHomeWorksOnAndGoesHomeLater(t *testing.T) {
	shut := nearDoor
	shut.From, shut.Until = 20*time.Second, 5*time.Minute
	w := building(t, &twoDoors, []standin.Obstacle{shut, farDoor}, at(3, 1.5))
	r1 := w.Hosts[0]
	r1.Body.Home = new(r1.Body.At)
	first := errand("first", at(9, 1.5))
	first.Stops[0].Dwell = 15 * mission.Second
	send(w, first)
	must(t, w, w.RunUntil(2*time.Minute, func() bool { return strings.HasPrefix(hindrance(r1), "r1 has no way to its home") }))
	send(w, errand("second", at(9, 5)))
	must(t, w, w.RunUntil(time.Minute, visited(w, 2)))
	must(t, w, w.RunUntil(10*time.Minute, func() bool { return travel.Apart(r1.Base.At, r1.Body.At) < 0.1 }))
}

func TestClosuresOutlastARestartButNotTheDay(t *testing.T) {
	w := building(t, &twoDoors, []standin.Obstacle{nearDoor}, at(1, 1.5))
	r1 := w.Hosts[0]
	send(w, errand("beyond", at(9, 5)))
	until(t, w, "the visit", visited(w, 1))
	must(t, w, w.Run(time.Second))
	before := r1.Robot.Member.Ledger().Closures()
	r1.Crash()
	r1.Start()
	must(t, w, w.Run(30*time.Minute))
	if after := r1.Robot.Member.Ledger().Closures(); len(before) == 0 || len(after) != len(before) || !slices.Equal(after[0].Area, before[0].Area) {
		t.Errorf("the closures %v have become %v", before, after)
	}
	must(t, w, w.RunUntil(time.Hour, func() bool { return closures(r1) == 0 }))
}

func TestALoneRobotFeelsItsWayRoundAGlassDoorToo(t *testing.T) {
	glass := nearDoor
	glass.Invisible = true
	w := building(t, &twoDoors, []standin.Obstacle{glass}, at(1, 1.5))
	send(w, errand("beyond", at(9, 1.5)))
	must(t, w, w.RunUntil(3*time.Minute, visited(w, 1)))
}

func TestSettlingALoadThatIsShutOffFreesItsRobot(t *testing.T) {
	w := building(t, &twoDoors, []standin.Obstacle{nearDoor, farDoor}, at(1, 1.5))
	r1 := w.Hosts[0]
	r1.Body.Capacity = mission.Unit
	delivery := func(id string, to mission.Point) mission.Job {
		return mission.Job{ID: id, Delivery: true, Load: mission.Unit, Stops: []mission.Stop{{At: at(2, 1.5)}, {At: to}}}
	}
	send(w, delivery("beyond", at(9, 1.5)))
	until(t, w, "the problem", func() bool { return hindrance(r1) != "" })
	give(t, r1, sending(delivery("here", at(2, 6))))
	give(t, r1, team.Order{Command: team.Settle, IDs: []string{"beyond"}, Settlement: ledger.LoadRemoved})
	must(t, w, w.RunUntil(time.Minute, func() bool { return visitsTo(w, "here") == 2 }))
}
