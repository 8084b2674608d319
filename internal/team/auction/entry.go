package auction

import (
	"slices"
	"strings"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/travel"
)

// entry is what a robot knows as it enters an auction. Nothing in it changes
// afterwards, so targets may come and go without upsetting the rounds. Bids name
// targets by key: a robot that has not heard of one merely does not bid on it.
type entry struct {
	team              []string
	me                int
	objective         mission.Objective
	rule              mission.Rule
	roundsPerExchange int

	floor     travel.Floor
	body      mission.Robot
	driven    mission.Length
	robot     planner.Robot // body on floor; set by firstTurn, off the event loop, as it is slow
	targets   []lot
	claim     Claim
	eager     bool
	dismissed bool
	offer     *offer
	pins      []ledger.Key
	route     []ledger.Key // what it holds from the last plan
}

// firstTurn claims as much of the robot's route as it can still drive.
func (e *entry) firstTurn() Turn {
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
		robot.Start, robot.End, l.resting = nil, nil, !e.dismissed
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
