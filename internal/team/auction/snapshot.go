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
// afterwards, so jobs may come and go without upsetting the rounds. Bids name
// jobs by key: a robot that has not heard of one merely does not bid on it.
type snapshot struct {
	team              []string
	me                int
	objective         mission.Objective
	rule              mission.Rule
	roundsPerExchange int

	floor       travel.Floor
	body        mission.Robot
	self        Self
	aboard      mission.Load
	width       float64       // below which jobs are twins; zero if none are
	robot       planner.Robot // body on floor; set by firstTurn, off the event loop, as it is slow
	jobs        []lot
	clock       ledger.Time
	claim       Claim
	eager       bool
	dismissed   bool
	blocked     bool // other robots keep it from some places
	offer       *offer
	pins        []ledger.Key // its leg; firstTurn may add a job of starved
	starved     []ledger.Key
	interrupted bool         // it drives a leg, but does not pin it
	underWay    bool         // see Agent.underWay
	route       []ledger.Key // what it holds from the last plan
}

// firstTurn claims as much of the robot's route as it can still drive.
func (s *snapshot) firstTurn() Turn {
	slices.SortFunc(s.jobs, func(a, b lot) int { return strings.Compare(a.ID, b.ID) })
	s.robot = planner.PlaceRobot(s.body, s.floor)
	s.robot.Aboard, s.robot.Endurance, s.robot.Full = s.aboard, s.self.Endurance, s.self.Full
	if s.robot.Range != mission.NoWay {
		s.robot.Range = max(s.robot.Range-s.self.Driven, 0)
	}
	l := s.layOut(s.pins, nil, s.claim.Bidding)
	if i := slices.IndexFunc(s.starved, l.mayGoFirst); i >= 0 {
		s.pins = append(s.pins, s.starved[i])
		l = s.layOut(s.pins, nil, s.claim.Bidding)
	}
	turn := l.route(l.fit(0, s.route))
	return Turn{Kind: claimTurn, Claim: []Claim{s.claim}, Pinned: turn.Pinned, Stops: turn.Stops}
}

// mayGoFirst reports whether the robot can make a stop before all else, and still finish what it has begun.
func (l *lots) mayGoFirst(key ledger.Key) bool {
	lead, known := l.index[key]
	if !known || !l.problem.Stops[lead].Leads() {
		return false
	}
	order := l.problem.Fit(0, l.problem.StopsOf(lead))
	return len(order) > 0 && order[0] == lead
}

// layOut moves the robot past its pins, and offers it the jobs that no other has taken.
func (s *snapshot) layOut(pins []ledger.Key, taken map[ledger.Key]int, bids bool) *lots {
	l := newLots(s.floor, len(s.jobs))
	l.eager, l.blocked, l.resting = s.eager, s.blocked, s.self.Charging
	for _, t := range s.jobs {
		if t.Begun && t.Robot == s.body.Name {
			l.begun[t.key] = true
		}
	}
	robot, made := s.robot, map[ledger.Key]int{}
	for i, key := range pins {
		stop := s.find(key).Stop(key.Index())
		if i == 0 && s.self.Staying {
			stop.Earliest, stop.Latest, stop.Dwell = 0, 0, s.self.Stays
		}
		if i == 0 && s.underWay {
			robot.Overhead = 0
		}
		length, wait := advance(&robot, s.floor, &stop)
		robot.Overhead = s.robot.Overhead
		l.lead, l.wait, made[key.Job()] = l.lead+length, l.wait+wait, key.Index()+1
		l.pinned = append(l.pinned, l.stop(key, &stop, robot.Busy-stop.Dwell))
	}
	finishes := false // some job that it has begun, or is about to
	for _, t := range s.jobs {
		if made[t.key] > 0 {
			t.bind(robot.Name, made[t.key])
		}
		if owner, gone := taken[t.key]; !gone || owner == s.me {
			finishes = finishes || t.Begun && t.Robot == robot.Name && t.Made < len(t.Stops)
			l.add(t)
		}
	}
	if !bids || robot.Full {
		robot.Full, l.resting = true, !s.dismissed
		if !finishes || !s.claim.Bidding {
			robot.Start, robot.End = nil, nil
		}
	}
	l.problem.Robots = []planner.Robot{robot}
	l.problem.Hurry()
	return l
}

// find returns the job that has a stop with the given key, or nil.
func (s *snapshot) find(key ledger.Key) *lot {
	if i := slices.IndexFunc(s.jobs, func(t lot) bool { return t.key == key.Job() && key.Index() < len(t.Stops) }); i >= 0 {
		return &s.jobs[i]
	}
	return nil
}

func (s *snapshot) byKey() map[ledger.Key]*lot {
	lots := make(map[ledger.Key]*lot, len(s.jobs))
	for i := range s.jobs {
		lots[s.jobs[i].key] = &s.jobs[i]
	}
	return lots
}
