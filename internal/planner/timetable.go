package planner

import (
	"math"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// Node is a place on a route: first come a problem's stops, then the start and the end of each robot.
type Node = int32

// Spot returns where a node lies. It is nil for the end of an open route.
func (p *Problem) Spot(n Node) *travel.Spot {
	switch i := int(n) - len(p.Stops); {
	case i < 0:
		return p.Stops[n].Spot
	case i%2 == 0:
		return p.Robots[i/2].Start
	default:
		return p.Robots[i/2].End
	}
}

// Distance returns the length of the way between two nodes.
func (p *Problem) Distance(a, b Node) mission.Length {
	from, to := p.Spot(a), p.Spot(b)
	if from == nil || to == nil {
		return 0
	}
	return p.Floor.Distance(from, to)
}

// Timetable is one robot's route with its times and loads, which say where a job
// fits and at what price. The auction and the search price all jobs by it.
//
// It takes any route. A limit that the route already breaks is held where it
// stands: a stop that is late may not get later.
type Timetable struct {
	problem   *Problem
	index     int
	robot     *Robot
	distance  func(a, b Node) mission.Length
	rows      []row      // the start, the stops and the end
	sidesteps []sidestep // room for Cheapest
	level     *Timetable // and for CheapestOvertaking

	Whole    Measured
	Wait     mission.Cost // of Whole's time
	Overtook bool         // somewhere a stop comes before one of higher priority
	// Overtaking means that such a stop takes more than time that would be spent waiting. Taking a job out can bring that about.
	Overtaking bool
	Priced     int64 // counts the places that it has looked at
}

// row is one node of a timetable.
type row struct {
	node          Node
	priority      int32
	continues     bool // nothing may come between the row before and this
	opens, closes mission.Cost
	overtakenBy   mission.Cost // see Stop
	dwell         mission.Cost
	loads         mission.Load
	leg           mission.Length // to the next row
	drive         mission.Cost
	comes, leaves mission.Cost
	latest        mission.Cost // the last time to come that keeps this row and all later ones within their limits
	laterWait     mission.Cost // here and at later rows
	aboard        mission.Load // as it leaves
}

func (r *row) begins() mission.Cost { return r.leaves - r.dwell }

// NewTimetable returns that of robot r making the given stops. distance is p.For(r).Distance, or a quicker equal.
func NewTimetable(p *Problem, r int, order []int, distance func(a, b Node) mission.Length) *Timetable {
	p = p.For(r)
	t := &Timetable{problem: p, index: r, robot: &p.Robots[r], distance: distance}
	start := Node(len(p.Stops) + 2*r)
	t.rows = append(t.rows, row{node: start, priority: math.MaxInt32, closes: mission.Never})
	for _, stop := range order {
		t.rows = append(t.rows, t.rowOf(Node(stop)))
	}
	t.rows = append(t.rows, row{node: start + 1, priority: math.MinInt32, closes: t.robot.ends()})
	for i := range len(t.rows) - 1 {
		t.link(i)
	}
	t.schedule()
	return t
}

func (t *Timetable) rowOf(stop Node) row {
	s := &t.problem.Stops[stop]
	return row{
		node: stop, priority: s.Priority, continues: s.continues(), opens: s.Earliest, closes: s.Deadline(),
		overtakenBy: s.overtakenBy(), dwell: s.Dwell, loads: s.Loads(),
	}
}

// link measures the leg that leaves row i.
func (t *Timetable) link(i int) {
	r := &t.rows[i]
	r.leg = t.distance(r.node, t.rows[i+1].node)
	r.drive = min(t.robot.Drive(r.leg), mission.MaxLeg+1)
}

// schedule works out the times and loads forwards, and then the time to spare backwards.
func (t *Timetable) schedule() {
	rows, last := t.rows, len(t.rows)-1
	rows[0].comes, rows[0].leaves, rows[0].aboard = t.robot.Busy, t.robot.Busy, t.robot.Aboard
	t.Whole, t.Overtook, t.Overtaking = Measured{Stops: last - 1}, false, false
	for i := 1; i <= last; i++ {
		before, r := &rows[i-1], &rows[i]
		r.comes = before.leaves + before.drive
		r.leaves, r.aboard = max(r.comes, r.opens)+r.dwell, before.aboard+r.loads
		t.Whole.Length += before.leg
		t.Whole.Arrivals += r.begins()
	}
	t.Whole.Time = rows[last].comes
	t.Whole.Arrivals -= t.Whole.Time // the end is no stop

	end := &rows[last]
	end.latest, end.laterWait = end.closes, 0
	if last > 1 {
		end.latest = max(end.closes, end.comes)
	}
	for i := last - 1; i >= 0; i-- {
		r, next := &rows[i], &rows[i+1]
		limit := next.latest
		if next.priority > r.priority {
			t.Overtook, t.Overtaking = true, t.Overtaking || next.comes > next.overtakenBy
			limit = min(limit, max(next.overtakenBy, next.comes))
		}
		r.latest = min(max(r.closes, r.begins()), limit-r.drive-r.dwell)
		r.laterWait = next.laterWait + r.begins() - r.comes
	}
	t.Wait = rows[0].laterWait
}

// Stop returns the i-th stop of the route.
func (t *Timetable) Stop(i int) int { return int(t.rows[i+1].node) }

// Order appends the route's stops to a list.
func (t *Timetable) Order(list []int) []int {
	for i := range t.Whole.Stops {
		list = append(list, t.Stop(i))
	}
	return list
}

// CopyTo makes other, which may be a zero Timetable, equal to t.
func (t *Timetable) CopyTo(other *Timetable) {
	rows, room, level := other.rows[:0], other.sidesteps, other.level
	*other = *t
	rows = append(rows, t.rows...)
	other.rows, other.sidesteps, other.level = rows, room, level
}

// Insert adds a job at a place that Cheapest has found for it.
func (t *Timetable) Insert(lead int, at Insertion) {
	stops, cut := 1+t.problem.Stops[lead].Left(), t.cut(lead)
	for k := stops - 1; k >= 0; k-- {
		i := at.second
		if k < cut {
			i = at.first
		}
		t.rows = slices.Insert(t.rows, i+1, t.rowOf(Node(lead+k)))
		t.link(i)
		t.link(i + 1)
	}
	t.schedule()
}

// Remove takes out the stops for which gone holds. They must be whole jobs.
func (t *Timetable) Remove(gone func(stop int) bool) {
	kept, last, broken := 0, len(t.rows)-1, false
	for i := 1; i <= last; i++ {
		if i < last && gone(int(t.rows[i].node)) {
			broken = true
			continue
		}
		kept++
		t.rows[kept] = t.rows[i]
		if broken {
			t.link(kept - 1)
		}
		broken = false
	}
	t.rows = t.rows[:kept+1]
	t.schedule()
}

// Gap is a leg of a route, into which stops could go.
type Gap struct {
	From, To Node
	Leaves   mission.Cost
	Drive    mission.Cost
	Later    int // how many stops follow
}

// Gaps returns the legs that begin or end at a stop for which touches holds, or all if that is nil.
func (t *Timetable) Gaps(touches func(Node) bool) (gaps []Gap) {
	for i, r := range t.rows[:len(t.rows)-1] {
		if next := t.rows[i+1].node; touches == nil || touches(r.node) || touches(next) {
			gaps = append(gaps, Gap{r.node, next, r.leaves, r.drive, t.Whole.Stops - i})
		}
	}
	return gaps
}
