package mission

// Plan says who visits what, in which order.
type Plan struct {
	Routes     []Route      // one per robot, by name
	Unassigned []Unassigned // by id
}

// Route is one robot's share of a plan.
type Route struct {
	Robot  string
	Stops  []Stop
	Cost   Cost   // until the last dwell is over, or the robot is home
	Length Length // the way home included
}

// Stop is one visit on a route.
type Stop struct {
	Target  string
	Arrival Cost // from the start of the plan
}

// Unassigned is a target that no robot has, and why.
type Unassigned struct {
	Target string
	Reason Reason
}

// Reason says why a target has no owner. Programs may compare these strings.
type Reason string

// The reasons for a target to be unassigned.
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
		return "no robot has enough of its max_distance left for it"
	case NoRobot:
		return "no robot that could take it is free to bid"
	case TooFar:
		return "the drive there would take over 347 days; check its coordinates and the robots' speed"
	case NextTrip:
		return "it waits for a robot's next trip, as it does not fit within max_distance on this one"
	case RobotsFailed:
		return "every robot that could take it has tried and failed"
	case Blocked:
		return "another robot is in the way, and cannot make room"
	}
	return string(r)
}

// Value returns the cost of p under o, in seconds.
func (p *Plan) Value(o Objective) float64 {
	var sum, longest Cost
	var arrivals, visits float64 // the total of arrivals can pass an int64
	for _, r := range p.Routes {
		sum += r.Cost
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
