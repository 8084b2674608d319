package auction

import (
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/travel"
)

// lot is a job that this robot knows to be open. One that a robot has begun names that robot.
type lot struct {
	key ledger.Key
	planner.Job
}

// lots is robots past their pins, and the jobs that are left for them.
type lots struct {
	problem *planner.Problem // with this robot alone if it is to bid, else with the team
	keys    []ledger.Key     // per stop of problem
	index   map[ledger.Key]int
	pinned  []Stop
	lead    mission.Length      // to the last of pinned
	wait    mission.Cost        // on the way there
	begun   map[ledger.Key]bool // the jobs that the robot had begun before the auction
	eager   bool
	resting bool
	blocked bool
}

func newLots(floor travel.Floor, size int) *lots {
	return &lots{problem: &planner.Problem{Floor: floor, Lenient: true}, index: make(map[ledger.Key]int, size), begun: map[ledger.Key]bool{}}
}

// advance moves robot to the end of its stay at s. It returns how far that is, and how long the robot waits.
func advance(robot *planner.Robot, floor travel.Floor, s *planner.Stop) (length mission.Length, wait mission.Cost) {
	// A new map may show no way there. That is for the navigator to find out.
	if robot.Start != nil && s.Spot != nil && floor.Joined(robot.Start, s.Spot) {
		length = floor.Distance(robot.Start, s.Spot)
		robot.Start, robot.At = s.Spot, s.Spot.At
	}
	comes := robot.Busy + min(robot.Drive(length), mission.MaxLeg)
	robot.Busy, robot.Aboard = s.Begin(comes)+s.Dwell, max(robot.Aboard+s.Loads(), 0)
	if robot.Range != mission.NoWay {
		robot.Range = max(robot.Range-length, 0)
	}
	return length, s.Begin(comes) - comes
}

// bind leaves the stops of t from the given one on to one robot.
func (t *lot) bind(robot string, from int) { t.Robot, t.Begun, t.Made = robot, true, from }

func (l *lots) add(t lot) {
	for i := t.Made; i < len(t.Stops); i++ {
		l.index[t.key.Stop(i)] = len(l.keys)
		l.keys = append(l.keys, t.key.Stop(i))
	}
	l.problem.Add(&t.Job)
}

// fit returns as much of a route as a robot of the problem can drive, with the jobs that it has begun.
func (l *lots) fit(robot int, keys []ledger.Key) []int {
	var order []int
	for _, key := range keys {
		if t, ok := l.index[key]; ok {
			order = append(order, t)
		}
	}
	return l.problem.Fit(robot, order)
}

// stop returns s, whose key is given, as a turn lists it.
func (l *lots) stop(key ledger.Key, s *planner.Stop, begins mission.Cost) Stop {
	return Stop{Key: key, Arrival: begins, Priority: s.Priority, Late: lateness(s, begins), Begun: l.begun[key.Job()]}
}

// route returns the turn that announces the pins and then the given order.
func (l *lots) route(order []int) Turn {
	order = l.problem.Hasten(0, order)
	robot, route := &l.problem.Robots[0], l.problem.Route(0, order)
	finish := Finish{
		Cost: min(route.Cost, mission.Never), Wait: l.wait + route.Wait, Length: l.lead + route.Length,
		Bidding: robot.Start != nil && !robot.Full, Resting: l.resting, Eager: l.eager, Blocked: l.blocked,
		X: robot.At.X, Y: robot.At.Y, Busy: robot.Busy, Range: robot.Range, MaxDistance: robot.MaxDistance,
		HomeBy: robot.HomeBy, Endurance: robot.Endurance, Capacity: robot.Capacity, Aboard: min(robot.Aboard, mission.MaxLoad),
		Speed: robot.Speed, Overhead: robot.Overhead, Capabilities: robot.Capabilities,
	}
	if robot.Home != nil {
		finish.Home = []float64{robot.Home.X, robot.Home.Y}
	}
	stops := slices.Clone(l.pinned)
	for i, t := range order {
		stops = append(stops, l.stop(l.keys[t], &l.problem.Stops[t], route.Stops[i].Arrival))
	}
	return Turn{Kind: routeTurn, Finish: []Finish{finish}, Pinned: uint8(len(l.pinned)), Stops: stops}
}
