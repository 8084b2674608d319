package planner

import (
	"math"
	"slices"

	"auction_routing/internal/mission"
)

// Insertion is a place for a job in a timetable. The job goes in as two runs of
// stops, such as a pickup and a dropoff, and other jobs' stops may lie between them.
type Insertion struct {
	first, second int // the rows that the runs follow

	Price mission.Cost // Never if there is no place
	Work  mission.Cost // how much longer the robot drives and dwells
	Delay mission.Cost // how much later its route ends
}

// Pricing says what an insertion costs: so many times each thing that it adds to a route.
type Pricing struct {
	Work, Delay, Arrivals mission.Cost
	// Late drops the job's own deadlines, and makes the price the time at which it is done.
	Late bool
}

// PricingFor returns the one by which a route's value under o grows.
func PricingFor(o mission.Objective) Pricing {
	switch o {
	case mission.Sum:
		return Pricing{Work: 1}
	case mission.Max:
		return Pricing{Delay: 1}
	default:
		return Pricing{Arrivals: 1}
	}
}

// Rounding is by how many microseconds a leg can undercut the triangle inequality.
const Rounding = 1

// cut returns how many stops of a job are in its first run. A sequence is cut
// where the robot may have longest to wait, or else in the middle.
func (t *Timetable) cut(lead int) int {
	stops := t.problem.Stops[lead:][:1+t.problem.Stops[lead].Left()]
	if stops[0].Unbroken {
		return len(stops)
	}
	if len(stops) <= 2 {
		return 1
	}
	cut, opens, longest := (len(stops)+1)/2, stops[0].Earliest, mission.Cost(0)
	for i := 1; i < len(stops); i++ {
		if wait := stops[i].Earliest - opens; wait > longest {
			cut, longest = i, wait
		}
		opens = max(opens, stops[i].Earliest)
	}
	return cut
}

// run is some stops of one job, made in a row.
type run struct {
	first, last Node
	length      mission.Length
	work        mission.Cost // driving and dwelling, from the first stop on
	dwell       mission.Cost
	soonest     mission.Cost // the earliest time at which the robot can leave the last
	latest      mission.Cost // the last time to come to the first that keeps all on time
}

func (r *run) leaves(comes mission.Cost) mission.Cost { return max(comes+r.work, r.soonest) }

// trial is a route as it would be with some of a job's stops, up to one node. Its
// totals are what it adds to the timetable's, up to the last row that it has rejoined.
type trial struct {
	leaves   mission.Cost
	further  mission.Length
	work     mission.Cost
	arrivals mission.Cost
}

// sidestep is the second run put alone into the leg that leaves one row.
type sidestep struct {
	in, out   Measured
	leastWork mission.Cost // that it adds here or after any later row, where it fits
}

// quest is the search for one job's place.
type quest struct {
	*Timetable
	Pricing
	lead     *Stop
	runs     [2]run
	room     mission.Load   // the most that may be aboard beside the job's load
	spare    mission.Length // of the robot's range
	leeway   mission.Cost   // by how much a row's latest may be passed before the job is all in
	rounding mission.Cost
	surveyed bool // sidesteps is filled in
	verifies bool // the rows alone cannot tell whether a place keeps the precedence of urgent stops
	best     Insertion
}

// Cheapest returns the best place for a job that the robot serves, if there is one
// at a price of at most limit. Of equals it takes the least work, and then the earliest.
// It takes time in proportion to the route's stops or, at worst, their square.
// The job overtakes nothing there, and is not overtaken.
func (t *Timetable) Cheapest(lead int, by Pricing, limit mission.Cost) Insertion {
	return t.cheapest(lead, by, limit, t.Overtaking && t.KeepsPrecedence())
}

func (t *Timetable) cheapest(lead int, by Pricing, limit mission.Cost, verifies bool) Insertion {
	q := quest{Timetable: t, Pricing: by, lead: &t.problem.Stops[lead], room: math.MaxInt64, spare: mission.NoWay, verifies: verifies}
	q.best = Insertion{first: -1, Price: limit, Work: mission.Never}
	stops, cut := 1+q.lead.Left(), t.cut(lead)
	q.runs[0] = q.newRun(Node(lead), Node(lead+cut-1))
	if cut < stops {
		q.runs[1] = q.newRun(Node(lead+cut), Node(lead+stops-1))
	}
	if load := q.lead.Loads(); load > 0 {
		q.room = t.robot.Capacity - load
	}
	if t.robot.Range != mission.NoWay {
		q.spare = t.robot.Range - t.Whole.Length
	}
	q.rounding = Rounding * mission.Cost(stops)
	q.leeway = q.rounding
	if t.Overtook { // a second run right before an overtaken stop frees that from being on the dot
		q.leeway = mission.Never
	}

	first := &q.runs[0]
	for i := 0; i < len(t.rows)-1 && t.rows[i].leaves <= first.latest; i++ {
		if t.rows[i].aboard <= q.room && first.soonest <= t.rows[i+1].latest+q.leeway && !t.rows[i+1].continues {
			q.tryFrom(i, cut == stops)
		}
	}
	if q.best.first < 0 {
		return Insertion{Price: mission.Never}
	}
	return q.best
}

func (q *quest) newRun(first, last Node) run {
	r := run{first: first, last: last, latest: mission.MaxLeg * mission.MaxStops}
	for n := first; n <= last; n++ {
		s := &q.problem.Stops[n]
		if n > first {
			leg := q.leg(n-1, n)
			r.length, r.work, r.soonest = r.length+leg.Length, r.work+leg.Time, r.soonest+leg.Time
			if leg.Time == mission.Never {
				return run{latest: -1}
			}
		}
		if due := s.Deadline(); due != mission.Never && !q.Late {
			r.latest = min(r.latest, due-r.work)
			if s.Begin(r.soonest) > due {
				return run{latest: -1}
			}
		}
		r.work, r.dwell, r.soonest = r.work+s.Dwell, r.dwell+s.Dwell, s.Begin(r.soonest)+s.Dwell
	}
	return r
}

func (t *Timetable) leg(from, to Node) Measured {
	t.Priced++
	return t.robot.Leg(t.distance(from, to))
}

// tryFrom tries all places whose first run follows row i.
func (q *quest) tryFrom(i int, only bool) {
	rows, first, second := q.rows, &q.runs[0], &q.runs[1]
	w := trial{leaves: rows[i].leaves}
	if !q.enter(&w, first, q.leg(first.first, rows[i].node), rows[i].priority) {
		return
	}
	onward := q.leg(first.last, rows[i+1].node)
	if only {
		q.close(w, onward, i, i)
		return
	}
	if w.leaves > second.latest || w.leaves+onward.Time > rows[i+1].latest+q.leeway || q.dearer(w.work+onward.Time-rows[i].drive+second.dwell, 0) {
		return
	}
	steps := q.survey(i)
	if whole := w; q.enter(&whole, second, q.leg(first.last, second.first), q.lead.Priority) {
		q.close(whole, steps[i].out, i, i)
	}

	comes := w.rejoin(onward, &rows[i])
	if rows[i+1].priority > q.lead.Priority && comes > rows[i+1].overtakenBy {
		return
	}
	for j := i + 1; j < len(rows)-1; j++ {
		r := &rows[j]
		begins := max(comes, r.opens)
		q.Priced++
		if r.aboard > q.room || comes > r.latest+q.leeway || begins > max(r.closes, r.begins()) {
			return
		}
		w.leaves, w.arrivals = begins+r.dwell, w.arrivals+begins-r.begins()
		if steps[j].leastWork == mission.Never || q.dearer(w.work+steps[j].leastWork, w.arrivals) {
			return
		}
		if whole := w; q.enter(&whole, second, steps[j].in, r.priority) {
			q.close(whole, steps[j].out, i, j)
		}
		comes = w.leaves + r.drive
		if next := &rows[j+1]; next.priority > r.priority && comes > max(next.overtakenBy, next.comes) {
			return
		}
	}
}

// dearer reports whether a place that adds at least so much cannot be the best.
func (q *quest) dearer(work, arrivals mission.Cost) bool {
	work -= q.rounding
	return !q.Late && q.Work*work+q.Delay*max(work-q.Wait, -q.rounding)+q.Arrivals*arrivals > q.best.Price
}

// survey measures, once, the second run's sidesteps from row i on.
func (q *quest) survey(i int) []sidestep {
	if q.surveyed {
		return q.sidesteps
	}
	rows, second := q.rows, &q.runs[1]
	q.surveyed, q.sidesteps = true, slices.Grow(q.sidesteps[:0], len(rows))[:len(rows)-1]
	least, never := mission.Never, Leg(0, mission.Never)
	for j := len(rows) - 2; j >= i; j-- {
		r, next, step := &rows[j], &rows[j+1], &q.sidesteps[j]
		step.in, step.out = never, never
		if r.leaves <= second.latest && second.soonest <= next.latest && !next.continues {
			step.in, step.out = q.leg(second.first, r.node), q.leg(second.last, next.node)
			comes := r.leaves + step.in.Time
			if comes-q.rounding <= second.latest && second.leaves(comes)+step.out.Time-q.rounding <= next.latest {
				least = min(least, step.in.Time+second.work+step.out.Time-r.drive)
			}
		}
		step.leastWork = least
	}
	return q.sidesteps
}

// enter drives w along a leg, from a node of the given priority, and through a run. It reports whether that is in time.
func (q *quest) enter(w *trial, r *run, leg Measured, priority int32) bool {
	comes := w.leaves + leg.Time
	if comes > r.latest || q.lead.Priority > priority && comes > q.problem.Stops[r.first].overtakenBy() {
		return false
	}
	w.leaves, w.further, w.work = r.leaves(comes), w.further+leg.Length+r.length, w.work+leg.Time+r.work
	for n := r.first; q.Arrivals != 0 && n <= r.last; n++ {
		s := &q.problem.Stops[n]
		w.arrivals += s.Begin(comes)
		if n < r.last {
			comes = s.Begin(comes) + s.Dwell + q.leg(n, n+1).Time
		}
	}
	return true
}

// rejoin drives w back to the route, in place of the leg that leaves a row, and returns when it gets there.
func (w *trial) rejoin(leg Measured, instead *row) mission.Cost {
	w.further, w.work = w.further+leg.Length-instead.leg, w.work+leg.Time-instead.drive
	return w.leaves + leg.Time
}

// close ends a trial that has all the job's stops by a leg to the row after j, and keeps it if it is the best so far.
func (q *quest) close(w trial, leg Measured, i, j int) {
	next := &q.rows[j+1]
	comes := w.rejoin(leg, &q.rows[j])
	if comes > next.latest || comes >= mission.Never || w.further > q.spare || next.priority > q.lead.Priority && comes > next.overtakenBy {
		return
	}
	push := comes - next.comes
	found := Insertion{first: i, second: j, Work: w.work, Delay: push - min(max(push, 0), next.laterWait), Price: w.leaves}
	if !q.Late {
		found.Price = q.Work*found.Work + q.Delay*found.Delay
		if q.Arrivals != 0 {
			found.Price += q.Arrivals * (w.arrivals + q.pushed(j+1, comes))
		}
	}
	better := found.Price < q.best.Price || found.Price == q.best.Price && found.Work < q.best.Work
	if better && (!q.verifies || q.allowsPrecedence(q.orderWith(int(q.runs[0].first), found))) {
		q.best = found
	}
}

// pushed returns what the arrivals from row i on gain if the robot comes there at another time.
func (t *Timetable) pushed(i int, comes mission.Cost) (total mission.Cost) {
	push := comes - t.rows[i].comes
	for ; push != 0 && i < len(t.rows)-1; i++ {
		r := &t.rows[i]
		if r.laterWait == 0 && push > 0 {
			return total + push*mission.Cost(len(t.rows)-1-i)
		}
		push = max(r.comes+push, r.opens) - r.begins()
		total += push
	}
	return total
}
