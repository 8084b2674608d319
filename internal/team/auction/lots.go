package auction

import (
	"cmp"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/travel"
)

// lot is a target that this robot knows to be for sale.
type lot struct {
	key ledger.Key
	planner.Target
}

// lots is robots past their pins, and the targets that are left for them.
type lots struct {
	problem *planner.Problem // with this robot alone if it is to bid, else with the team
	keys    []ledger.Key     // per target of problem
	index   map[ledger.Key]int
	pinned  []Stop
	lead    mission.Length // to the last of pinned
	eager   bool
	resting bool
	blocked bool
}

// advance moves robot to the end of its stay at t, and returns how far that is.
func advance(robot *planner.Robot, floor travel.Floor, t *planner.Target) (length mission.Length) {
	// A new map may show no way there. That is for the navigator to find out.
	if robot.Start != nil && t.Spot != nil && floor.Joined(robot.Start, t.Spot) {
		length = floor.Distance(robot.Start, t.Spot)
		robot.Start, robot.At = t.Spot, t.Spot.At
	}
	robot.Busy += min(robot.Drive(length), mission.MaxLeg) + t.Dwell
	if robot.Range != mission.NoWay {
		robot.Range = max(robot.Range-length, 0)
	}
	return length
}

func (l *lots) add(t lot) {
	l.index[t.key] = len(l.keys)
	l.keys = append(l.keys, t.key)
	l.problem.Targets = append(l.problem.Targets, t.Target)
}

// indices returns those of the keys that are lots, as targets of the problem.
func (l *lots) indices(keys []ledger.Key) []int {
	var order []int
	for _, key := range keys {
		if t, ok := l.index[key]; ok {
			order = append(order, t)
		}
	}
	return order
}

// fit returns as much of a route as a robot of the problem can drive.
func (l *lots) fit(robot int, keys []ledger.Key) []int {
	order := slices.DeleteFunc(l.indices(keys), func(t int) bool { return !l.problem.Serves(robot, t) })
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Compare(l.problem.Targets[b].Priority, l.problem.Targets[a].Priority)
	})
	for !l.problem.Allows(robot, order) {
		order = order[:len(order)-1]
	}
	return order
}

// route returns the turn that announces the pins and then the given order.
func (l *lots) route(order []int) Turn {
	robot, route := &l.problem.Robots[0], l.problem.Route(0, order)
	finish := Finish{
		Cost: min(route.Cost, mission.Never), Length: l.lead + route.Length, Bidding: robot.Start != nil, Resting: l.resting, Eager: l.eager, Blocked: l.blocked,
		X: robot.At.X, Y: robot.At.Y,
		Busy: robot.Busy, Range: robot.Range, MaxDistance: robot.MaxDistance, Speed: robot.Speed, Capabilities: robot.Capabilities,
	}
	if robot.Home != nil {
		finish.Home = []float64{robot.Home.X, robot.Home.Y}
	}
	stops := slices.Clone(l.pinned)
	for i, t := range order {
		stops = append(stops, Stop{l.keys[t], route.Stops[i].Arrival, l.problem.Targets[t].Priority})
	}
	return Turn{Kind: routeTurn, Finish: []Finish{finish}, Pinned: uint8(len(l.pinned)), Stops: stops}
}
