package auction

import (
	"cmp"
	"slices"
	"strings"

	"auction_routing/internal/ledger"
	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
	"auction_routing/internal/travel"
)

// entry is what a robot knows as it enters an auction. Nothing in it changes
// afterwards, so targets may come and go without upsetting the rounds. Bids name
// targets by key: a robot that has not heard of one merely does not bid on it.
type entry struct {
	team      []string
	me        int
	objective mission.Objective
	rule      mission.Rule
	lookahead int

	floor   travel.Floor
	body    mission.Robot
	driven  mission.Length
	robot   planner.Robot // body on floor; placing it is slow, so enter does that
	targets []lot
	claim   Claim
	eager   bool
	offer   *proposal
	pins    []ledger.Key
	route   []ledger.Key // what it holds from the last plan
}

// lot is a target that this robot knows to be for sale.
type lot struct {
	key ledger.Key
	planner.Target
}

// lots is this robot, past its pins, and the targets left for it to bid on.
type lots struct {
	problem *planner.Problem // with this robot alone
	keys    []ledger.Key     // per target of problem
	index   map[ledger.Key]int
	pinned  []Stop
	lead    mission.Length // to the last of pinned
	eager   bool
}

// enter returns the robot's first turn, which claims as much of its route as it can still drive.
func (e *entry) enter() Turn {
	slices.SortFunc(e.targets, func(a, b lot) int { return strings.Compare(a.ID, b.ID) })
	if e.robot = planner.PlaceRobot(e.body, e.floor); e.robot.Range != mission.NoWay {
		e.robot.Range = max(e.robot.Range-e.driven, 0)
	}
	l := e.layOut(e.pins, nil, e.claim.Bidding)
	turn := l.route(l.fit(0, e.route))
	return Turn{Kind: claimTurn, Claim: []Claim{e.claim}, Pinned: turn.Pinned, Stops: turn.Stops}
}

// layOut moves the robot past its pins, and offers it the targets that are not taken.
func (e *entry) layOut(pins []ledger.Key, taken map[ledger.Key]bool, bids bool) *lots {
	l := &lots{problem: &planner.Problem{Floor: e.floor}, index: make(map[ledger.Key]int, len(e.targets)), eager: e.eager}
	robot := e.robot
	for _, key := range pins {
		t := e.find(key)
		l.lead += advance(&robot, e.floor, &t.Target)
		l.pinned = append(l.pinned, Stop{key, robot.Busy - t.Dwell, t.Priority})
	}
	if !bids {
		robot.Start, robot.End = nil, nil
	}
	l.problem.Robots = []planner.Robot{robot}
	for _, t := range e.targets {
		if !taken[t.key] && !slices.Contains(pins, t.key) {
			l.add(t)
		}
	}
	return l
}

// find returns the target with the given key, or nil.
func (e *entry) find(key ledger.Key) *lot {
	if i := slices.IndexFunc(e.targets, func(t lot) bool { return t.key == key }); i >= 0 {
		return &e.targets[i]
	}
	return nil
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
		Cost: min(route.Cost, mission.Never), Length: l.lead + route.Length, Bidding: robot.Start != nil, Eager: l.eager,
		X: robot.At.X, Y: robot.At.Y,
		Busy: robot.Busy, Range: robot.Range, Speed: robot.Speed, Capabilities: robot.Capabilities,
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

func (f *Finish) robot(name string) mission.Robot {
	r := mission.Robot{Name: name, At: mission.Point{X: f.X, Y: f.Y}, Speed: f.Speed, Capabilities: f.Capabilities}
	if len(f.Home) == 2 {
		r.Home = &mission.Point{X: f.Home[0], Y: f.Home[1]}
	}
	return r
}
