// Package report presents a plan to people, as a table, and to programs, as JSON.
package report

import "auction_routing/internal/mission"

// Report is a plan, how it was made and how good it is. Costs are seconds. It
// has no MarshalJSON, so a struct that embeds it adds keys to the same object.
type Report struct {
	Objective  mission.Objective `json:"objective"`
	Rule       mission.Rule      `json:"rule"`
	Routes     []Route           `json:"routes"`
	Unassigned []Unassigned      `json:"unassigned"`
	Sum        float64           `json:"sum"`
	Max        float64           `json:"max"`
	Ave        float64           `json:"ave"`
	LowerBound float64           `json:"lower_bound"` // on the objective
}

// Route is one robot's share of the plan.
type Route struct {
	Robot    string    `json:"robot"`
	Targets  []string  `json:"targets"`
	Arrivals []float64 `json:"arrivals"` // one per target
	Cost     float64   `json:"cost"`
	Length   float64   `json:"length"` // metres
}

// Unassigned is a target that no robot has, and why.
type Unassigned struct {
	Target string         `json:"target"`
	Reason mission.Reason `json:"reason"`
}

// Exact stands in for the rule of a plan that came from the exact solver.
const Exact mission.Rule = "exact"

// New describes plan. No list in the result is nil, so none marshals as null.
func New(plan mission.Plan, objective mission.Objective, rule mission.Rule, lowerBound float64) Report {
	r := Report{
		Objective:  objective,
		Rule:       rule,
		Routes:     make([]Route, len(plan.Routes)),
		Unassigned: make([]Unassigned, len(plan.Unassigned)),
		Sum:        plan.Value(mission.Sum),
		Max:        plan.Value(mission.Max),
		Ave:        plan.Value(mission.Ave),
		LowerBound: lowerBound,
	}
	for i, route := range plan.Routes {
		targets, arrivals := make([]string, len(route.Stops)), make([]float64, len(route.Stops))
		for j, stop := range route.Stops {
			targets[j], arrivals[j] = stop.Target, stop.Arrival.Seconds()
		}
		r.Routes[i] = Route{route.Robot, targets, arrivals, route.Cost.Seconds(), route.Length.Metres()}
	}
	for i, u := range plan.Unassigned {
		r.Unassigned[i] = Unassigned(u)
	}
	return r
}

// Value returns the plan's cost under its objective.
func (r *Report) Value() float64 {
	switch r.Objective {
	case mission.Sum:
		return r.Sum
	case mission.Max:
		return r.Max
	default:
		return r.Ave
	}
}
