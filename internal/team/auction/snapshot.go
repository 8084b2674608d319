package auction

import (
	"slices"
	"strings"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/travel"
)

// snapshot is what a robot knows as it enters an auction. Nothing in it changes
// afterwards, so targets may come and go without upsetting the rounds. Bids name
// targets by key: a robot that has not heard of one merely does not bid on it.
type snapshot struct {
	team              []string
	me                int
	objective         mission.Objective
	rule              mission.Rule
	roundsPerExchange int

	floor     travel.Floor
	body      mission.Robot
	driven    mission.Length
	width     float64       // below which targets are twins; zero if none are
	robot     planner.Robot // body on floor; set by firstTurn, off the event loop, as it is slow
	targets   []lot
	claim     Claim
	eager     bool
	dismissed bool
	blocked   bool // other robots keep it from some places
	offer     *offer
	pins      []ledger.Key // its leg; firstTurn may add a target of starved
	starved   []ledger.Key
	route     []ledger.Key // what it holds from the last plan
}

// firstTurn claims as much of the robot's route as it can still drive.
func (s *snapshot) firstTurn() Turn {
	slices.SortFunc(s.targets, func(a, b lot) int { return strings.Compare(a.ID, b.ID) })
	s.robot = planner.PlaceRobot(s.body, s.floor)
	if s.robot.Range != mission.NoWay {
		s.robot.Range = max(s.robot.Range-s.driven, 0)
	}
	l := s.layOut(s.pins, nil, s.claim.Bidding)
	if i := slices.IndexFunc(s.starved, func(key ledger.Key) bool { return len(l.fit(0, []ledger.Key{key})) > 0 }); i >= 0 {
		s.pins = append(s.pins, s.starved[i])
		l = s.layOut(s.pins, nil, s.claim.Bidding)
	}
	turn := l.route(l.fit(0, s.route))
	return Turn{Kind: claimTurn, Claim: []Claim{s.claim}, Pinned: turn.Pinned, Stops: turn.Stops}
}

// layOut moves the robot past its pins, and offers it the targets that are not taken.
func (s *snapshot) layOut(pins []ledger.Key, taken map[ledger.Key]bool, bids bool) *lots {
	l := &lots{problem: &planner.Problem{Floor: s.floor}, index: make(map[ledger.Key]int, len(s.targets)), eager: s.eager, blocked: s.blocked}
	robot := s.robot
	for _, key := range pins {
		t := s.find(key)
		l.lead += advance(&robot, s.floor, &t.Target)
		l.pinned = append(l.pinned, Stop{key, robot.Busy - t.Dwell, t.Priority})
	}
	if !bids {
		robot.Start, robot.End, l.resting = nil, nil, !s.dismissed
	}
	l.problem.Robots = []planner.Robot{robot}
	for _, t := range s.targets {
		if !taken[t.key] && !slices.Contains(pins, t.key) {
			l.add(t)
		}
	}
	return l
}

// find returns the target with the given key, or nil.
func (s *snapshot) find(key ledger.Key) *lot {
	if i := slices.IndexFunc(s.targets, func(t lot) bool { return t.key == key }); i >= 0 {
		return &s.targets[i]
	}
	return nil
}
