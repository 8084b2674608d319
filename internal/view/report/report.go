// Package report presents a plan to people, as a table, and to programs, as JSON.
package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"auction_routing/internal/mission"
)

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
	Targets  []string  `json:"targets"` // the id of each stop's job
	Arrivals []float64 `json:"arrivals"`
	Stops    []Stop    `json:"stops" ros:"-"` // the same, with what is done there
	Wait     float64   `json:"wait" ros:"-"`  // of the cost
	Cost     float64   `json:"cost"`
	Length   float64   `json:"length"` // metres
}

// Stop is one stop of a route.
type Stop struct {
	ID      string       `json:"id"` // of its job
	Kind    mission.Kind `json:"kind"`
	Arrival float64      `json:"arrival"`
	Late    bool         `json:"late,omitempty"` // as its robot must wait its turn at a stop
	Place   string       `json:"place,omitempty"`
}

// Indices returns which of its job's stops each stop of the route is, given how many each job has.
// A route lacks the stops that were made before the plan, and never later ones.
func (r *Route) Indices(stops func(id string) int) []int {
	indices, later := make([]int, len(r.Targets)), map[string]int{}
	for i, id := range slices.Backward(r.Targets) {
		later[id]++
		indices[i] = stops(id) - later[id]
	}
	return indices
}

// Unassigned is a job that no robot has, and why.
type Unassigned struct {
	Target string         `json:"target"`
	Reason mission.Reason `json:"reason"`
	For    []string       `json:"left_out_for,omitempty"` // the ids of jobs without which a robot would have room for it
}

// Explain returns the reason in words.
func (u *Unassigned) Explain() string {
	const most = 5
	switch {
	case u.For == nil:
		return u.Reason.Explain()
	case len(u.For) > most:
		return fmt.Sprintf("a robot could do it, but not together with %s and %d more", strings.Join(u.For[:most], ", "), len(u.For)-most)
	}
	return "a robot could do it, but not together with " + strings.Join(u.For, ", ")
}

// MayServeMore reports whether another plan might serve more, or more urgent, jobs. The lower bound holds only for those that this one serves.
func (r *Report) MayServeMore() bool {
	return r.Rule != Exact && slices.ContainsFunc(r.Unassigned, func(u Unassigned) bool { return u.Reason == mission.LeftOut || u.Reason == mission.NextTrip })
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
		n := len(route.Stops)
		targets, arrivals, stops := make([]string, n), make([]float64, n), make([]Stop, n)
		for j, stop := range route.Stops {
			targets[j], arrivals[j] = stop.Job, stop.Arrival.Seconds()
			stops[j] = Stop{stop.Job, cmp.Or(stop.Kind, mission.Visit), arrivals[j], stop.Late, stop.Place}
		}
		r.Routes[i] = Route{route.Robot, targets, arrivals, stops, route.Wait.Seconds(), route.Cost.Seconds(), route.Length.Metres()}
	}
	for i, u := range plan.Unassigned {
		r.Unassigned[i] = Unassigned{Target: u.Job, Reason: u.Reason}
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
