package search

import (
	"math"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
)

// dispatcher is one thread of a search in which the clock, loads or the sizes of robots matter. Few
// splices would keep to those, so it only rebuilds, on the planner's timetables.
type dispatcher struct {
	atlas
	dice
	budget budget
	report func(score)

	tables []planner.Timetable // per robot, as drafted
	saved  []planner.Timetable // of the routes that the draft has touched, as they were before
	owner  []int32             // per lead, its robot or nobody
	leads  []node              // per stop
	jobs   []node              // the leads that may move
	unsold []node
	draft  draft

	// absences counts, per lead, how often the job has been left out. A plan that
	// leaves out other jobs instead is a step towards one that has room for all.
	absences []float64
	softness float64
	pivot    float64
	best     candidate
}

func newDispatcher(m *model, seed uint64, thread int, limit budget, report func(score)) *dispatcher {
	d := &dispatcher{
		atlas: newAtlas(m), dice: newDice(seed, thread), budget: limit, report: report,
		tables: make([]planner.Timetable, len(m.robots)), saved: make([]planner.Timetable, len(m.robots)),
		owner: make([]int32, m.targets), absences: make([]float64, m.targets),
	}
	for t := range int(m.targets) {
		d.leads = append(d.leads, node(m.problem.Lead(t)))
	}
	d.adopt(m.start)
	for _, t := range m.wanted {
		if d.leads[t] == t && !m.problem.Stops[t].Begun && (d.owner[t] != nobody || m.problem.Possible(int(t))) {
			d.jobs = append(d.jobs, t)
		}
	}
	d.adopt(m.start)
	return d
}

func (d *dispatcher) adopt(routes planner.Routes) {
	for t := range d.owner {
		d.owner[t] = nobody
	}
	for r, order := range routes {
		distance := d.distance
		if !d.problem.OneSize() {
			distance = d.problem.For(r).Distance
		}
		d.tables[r] = *planner.NewTimetable(d.problem, r, order, distance)
		for _, t := range order {
			d.owner[t] = int32(r)
		}
	}
	d.unsold = slices.DeleteFunc(append(d.unsold[:0], d.jobs...), func(t node) bool { return d.owner[t] != nobody })
}

func (d *dispatcher) export() planner.Routes {
	routes := make(planner.Routes, len(d.tables))
	for r := range routes {
		routes[r] = d.tables[r].Order(nil)
	}
	d.ticks += int64(d.targets)
	return routes
}

func (d *dispatcher) score() score {
	var t tally
	for r := range d.tables {
		whole := &d.tables[r].Whole
		t.add(&load{Stops: whole.Stops, Time: float64(whole.Time), Arrivals: float64(whole.Arrivals)}, float64(d.tables[r].Wait))
	}
	return t.score(d.objective, d.lossOf(d.unsold))
}

// run spends the budget and returns the best plan.
func (d *dispatcher) run() planner.Routes {
	if len(d.jobs) == 0 {
		return d.start
	}
	d.budget.limit(3000 * math.Pow(float64(len(d.wanted)), 2.5))
	d.best = candidate{d.export(), d.score()}
	leg := d.typicalLeg()
	d.makeRoom(leg)
	d.adopt(d.best.routes)
	d.cool(leg)
	return d.best.routes
}

// batch is how many rebuilds pass between two looks at the budget.
const batch = 16

// makeRoom looks for a plan that serves every job, for most of the budget at most.
func (d *dispatcher) makeRoom(leg float64) {
	const until, temperature, fine = 0.8, 2, 2 // a share of the budget, and typical legs
	for len(d.unsold) > 0 && d.budget.spent(d.ticks) < until {
		d.soften(leg)
		for i := 0; i < batch && len(d.unsold) > 0; i++ {
			d.step(leg*temperature, d.fines(leg, fine))
		}
	}
}

// cool anneals for the rest of the budget. If all jobs fit, it may at first leave some
// out for a while: a plan with no room to spare could otherwise hardly change its shape.
func (d *dispatcher) cool(leg float64) {
	const looseUntil, fine = 0.7, 5
	temperature, softness, began := span{3, 0.3}, span{4, 0.3}, d.budget.spent(d.ticks)
	clear(d.absences)
	loose := len(d.unsold) == 0
	for now := began; now < 1; now = d.budget.spent(d.ticks) {
		progress := (now - began) / (1 - began)
		if loose && progress >= looseUntil {
			loose = false
			if len(d.unsold) > 0 {
				d.adopt(d.best.routes)
			}
		}
		var fines func(node) float64
		if loose {
			fines = d.fines(leg, fine)
		}
		d.soften(leg * softness.at(progress))
		for range batch {
			d.step(leg*temperature.at(progress), fines)
		}
	}
}

// fines returns what it costs to leave each job out: so many legs, and more the more urgent it is, and the more often that has happened.
func (d *dispatcher) fines(leg, legs float64) func(lead node) float64 {
	const perAbsence, perPriority, mostPriorities = 0.05, 4, 10
	return func(lead node) float64 {
		urgency := float64(d.tiers-1-int(d.tier[lead])) * min(1, mostPriorities/float64(d.tiers))
		return leg * (legs + perAbsence*d.absences[lead]) * math.Pow(perPriority, urgency)
	}
}

func (d *dispatcher) step(temperature float64, fines func(node) float64) {
	d.rebuild(temperature*d.exponential(), fines)
	for _, t := range d.unsold {
		d.absences[t]++
	}
}

// typicalLeg returns the energy of a mean leg of the current plan.
func (d *dispatcher) typicalLeg() float64 {
	var driving, stops, weighted float64
	for r := range d.tables {
		whole := &d.tables[r].Whole
		driving += float64(whole.Length) * d.robots[r].pace
		stops, weighted = stops+float64(whole.Stops), weighted+float64(whole.Stops*whole.Stops)
	}
	if driving == 0 || stops == 0 {
		return float64(mission.Second)
	}
	if d.objective == mission.Ave {
		return driving / stops * max(delayedShare*weighted/stops, 1)
	}
	return driving / stops
}

// soften sets how the energy under Max grows with a route's cost; see energy.
func (d *dispatcher) soften(softness float64) {
	d.softness, d.pivot = softness, d.score().value
}

// term returns the energy of a route that is so much work, and ends and arrives so.
func (d *dispatcher) term(work, end, arrivals mission.Cost) float64 {
	switch d.objective {
	case mission.Sum:
		return float64(work)
	case mission.Ave:
		return float64(arrivals) + leastSlope*float64(work)
	default:
		const workSlope = 0.2 // short routes leave the most room
		return workSlope*float64(work) + d.softness*exp((float64(end)-d.pivot)/d.softness)
	}
}

func (d *dispatcher) energy(t *planner.Timetable) float64 {
	return d.term(t.Whole.Time-t.Wait, t.Whole.Time, t.Whole.Arrivals)
}

// record remembers the current plan if it is the best so far.
func (d *dispatcher) record() {
	if now := d.score(); now.beats(d.best.score) {
		d.best = candidate{d.export(), now}
		d.report(now)
	}
}
