package mission

import "slices"

// Plan says who visits what, in which order.
type Plan struct {
	Routes     []Route      // one per robot, by name
	Unassigned []Unassigned // by id
}

// Route is one robot's share of a plan.
type Route struct {
	Robot  string
	Stops  []PlannedStop
	Cost   Cost   // until the last dwell is over, or the robot is home
	Wait   Cost   // how much of that it waits for stops to open, or for its turn at one
	Length Length // the way home included
}

// PlannedStop is a job's stop on a route.
type PlannedStop struct {
	Job     string
	Index   int // among the job's stops
	Kind    Kind
	Place   string // empty if the stop names none
	Arrival Cost   // when the visit begins, from the start of the plan
	Late    bool   // it misses its deadline, as its robot must wait for others; see Plan.Queued
}

// Unassigned is a job that no robot has, and why.
type Unassigned struct {
	Job    string
	Reason Reason
}

// Reason says why a job has no owner. Programs may compare these strings.
type Reason string

// The reasons for a job to be unassigned.
const (
	OffMap         Reason = "off_map"
	InObstacle     Reason = "in_obstacle"
	InUnknownSpace Reason = "in_unknown_space"
	Unreachable    Reason = "unreachable"
	NoCapableRobot Reason = "no_capable_robot"
	OutOfRange     Reason = "out_of_range"
	NoRobot        Reason = "no_robot"
	TooFar         Reason = "too_far"
	NextTrip       Reason = "next_trip"
	RobotsFailed   Reason = "robots_failed"
	Blocked        Reason = "blocked"
	Closed         Reason = "closed"
	NoSuchRobot    Reason = "no_such_robot"
	OverCapacity   Reason = "over_capacity"
	TooLate        Reason = "too_late"
	PastHomeBy     Reason = "past_home_by"
	LeftOut        Reason = "left_out"
	NotDue         Reason = "not_due"
	LoadStranded   Reason = "load_stranded"
)

// Explain returns r in words.
func (r Reason) Explain() string {
	switch r {
	case OffMap:
		return "it lies outside the map"
	case InObstacle:
		return "it lies in an obstacle, or too near one for the robot to fit"
	case InUnknownSpace:
		return "it lies in unknown space; allow_unknown lets robots go there"
	case Unreachable:
		return "no path leads to it"
	case NoCapableRobot:
		return "no robot has all the capabilities that it requires"
	case OutOfRange:
		return "no robot has enough of its max_distance, or of its battery, left for it"
	case NoRobot:
		return "no robot that could take it is free to bid"
	case TooFar:
		return "the drive there would take over 347 days; check its coordinates and the robots' speed"
	case NextTrip:
		return "it waits for a robot's next trip, as it does not fit within max_distance, or the charge, on this one"
	case RobotsFailed:
		return "every robot that could take it has tried and failed"
	case Blocked:
		return "its way is blocked, by an obstacle or by a robot that cannot make room"
	case Closed:
		return "it lies in or behind an area that is closed"
	case NoSuchRobot:
		return "the robot that it names is not in the team"
	case OverCapacity:
		return "no robot has the capacity for its load"
	case TooLate:
		return "no robot can be there by its latest time"
	case PastHomeBy:
		return "no robot can do it and still be home by its home_by"
	case LeftOut:
		return "a robot could do it, but not together with its other jobs"
	case NotDue:
		return "it is a patrol whose next round is not due yet"
	case LoadStranded:
		return "its load is aboard a robot that cannot deliver it; see `fleet settle`"
	}
	return string(r)
}

// Costs returns those of the routes, the longest first. Under Max, plans compare as these lists do.
func (p *Plan) Costs() []Cost {
	costs := make([]Cost, len(p.Routes))
	for i := range p.Routes {
		costs[i] = p.Routes[i].Cost
	}
	slices.Sort(costs)
	slices.Reverse(costs)
	return costs
}

// Value returns the cost of p under o, in seconds. Waiting counts under Max and Ave, and not under Sum.
func (p *Plan) Value(o Objective) float64 {
	var sum, longest Cost
	var arrivals, visits float64 // the total of arrivals can pass an int64
	for _, r := range p.Routes {
		sum += r.Cost - r.Wait
		longest = max(longest, r.Cost)
		for _, s := range r.Stops {
			arrivals += float64(s.Arrival)
			visits++
		}
	}
	switch o {
	case Sum:
		return sum.Seconds()
	case Max:
		return longest.Seconds()
	default:
		return arrivals / max(visits, 1) / float64(Second)
	}
}
