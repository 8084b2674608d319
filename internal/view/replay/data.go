package replay

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
	"auction_routing/internal/view/palette"
	"auction_routing/internal/view/report"
)

// data is a run as web/run.js reads it. Robots, targets, legs and auctions are
// named by their indices here, and a line of points is x, y, x, y and so on.
type data struct {
	Duration float64        `json:"duration"`
	Floor    *floor         `json:"floor"`
	Robots   []robotData    `json:"robots"`
	Targets  []targetData   `json:"targets"`
	Endings  []ending       `json:"endings,omitempty"`
	Plans    []planData     `json:"plans,omitempty"`
	Auctions [][][4]float64 `json:"auctions,omitempty"` // of each round: its number, target, buyer and bid
	Legs     [][]float64    `json:"legs"`
	Dropped  int            `json:"dropped"` // plans
}

type robotData struct {
	Name   string       `json:"name"`
	Colour string       `json:"colour"`
	Home   []float64    `json:"home,omitempty"`
	Crash  *float64     `json:"crash,omitempty"`
	Track  [][3]float64 `json:"track"`           // time, x and y
	Waits  [][2]float64 `json:"waits,omitempty"` // time, and the robot that it waits for from then on
}

type targetData struct {
	ID       string       `json:"id"`
	X        float64      `json:"x"`
	Y        float64      `json:"y"`
	Kind     mission.Kind `json:"kind,omitempty"`  // unless it is a visit
	Index    int          `json:"index,omitempty"` // among its job's stops, which are in a row
	Earliest float64      `json:"earliest,omitempty"`
	Latest   float64      `json:"latest,omitempty"`
	Every    float64      `json:"every,omitempty"`
}

type planData struct {
	Time       float64                `json:"time"`
	Cost       float64                `json:"cost"`
	Bound      float64                `json:"bound"`
	Verdict    string                 `json:"verdict"`
	Auction    *int                   `json:"auction,omitempty"`
	Routes     []routeData            `json:"routes,omitempty"`
	Unassigned map[int]mission.Reason `json:"unassigned"`
}

type routeData struct {
	Robot   int   `json:"robot"`
	Targets []int `json:"targets"`
	Legs    []int `json:"legs"` // to each target, and then home
}

// rounded keeps millimetres and milliseconds.
func rounded(v float64) float64 {
	if r := math.Round(v*1000) / 1000; !math.IsInf(r, 0) {
		return r
	}
	return v
}

func line(points ...mission.Point) []float64 {
	flat := make([]float64, 0, 2*len(points))
	for _, p := range points {
		flat = append(flat, rounded(p.X), rounded(p.Y))
	}
	return flat
}

func (r *Recorder) data(grid *mission.Grid) (*data, error) {
	floor, err := floorOf(grid)
	if err != nil {
		return nil, err
	}
	d := &data{Duration: 1, Floor: floor, Targets: []targetData{}, Dropped: r.dropped}
	for i := range r.problem.Robots {
		robot := r.robotData(i)
		d.Robots, d.Duration = append(d.Robots, robot), max(d.Duration, robot.Track[len(robot.Track)-1][0], r.crashes[i])
	}
	for _, t := range r.problem.Stops {
		stop := targetData{t.Label(t.Index), rounded(t.At.X), rounded(t.At.Y), "", t.Index, t.Earliest.Seconds(), t.Latest.Seconds(), t.Every.Seconds()}
		if t.Delivery {
			stop.Kind = t.Kind(t.Index)
		}
		d.Targets = append(d.Targets, stop)
	}
	d.Endings = slices.SortedStableFunc(slices.Values(r.endings), func(a, b ending) int { return cmp.Compare(a.Time, b.Time) })
	for _, e := range d.Endings {
		d.Duration = max(d.Duration, e.Time)
	}

	legs, auctions := newLegs(r.problem.Floor, r.limits.corners), map[*sold]int{}
	for _, p := range r.plans {
		plan := r.planData(p, legs)
		if p.sold != nil {
			if _, seen := auctions[p.sold]; !seen {
				auctions[p.sold], d.Auctions = len(d.Auctions), append(d.Auctions, r.rounds(p.sold))
			}
			plan.Auction = new(auctions[p.sold])
		}
		d.Plans, d.Duration = append(d.Plans, plan), max(d.Duration, plan.Time)
	}
	d.Legs = legs.lines
	return d, nil
}

func (r *Recorder) robotData(i int) robotData {
	robot, c := &r.problem.Robots[i], palette.Robot(i)
	d := robotData{Name: robot.Name, Colour: fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B), Waits: r.waits[i]}
	if robot.Home != nil {
		d.Home = line(*robot.Home)
	}
	if at, ok := r.crashes[i]; ok {
		d.Crash = &at
	}
	for _, s := range r.tracks[i].finished() {
		d.Track = append(d.Track, [3]float64{rounded(s.time), rounded(s.at.X), rounded(s.at.Y)})
	}
	return d
}

func (r *Recorder) planData(p *adoption, legs *legs) planData {
	d := planData{
		Time: rounded(p.time), Cost: rounded(p.Value()), Bound: rounded(p.LowerBound), Verdict: p.Verdict(),
		Unassigned: map[int]mission.Reason{},
	}
	for i := range p.Routes {
		d.Routes = append(d.Routes, r.routeData(&p.Routes[i], p.starts[i], legs))
	}
	for _, u := range p.Unassigned {
		if lead, ok := r.targets[u.Target]; ok {
			for _, t := range r.problem.StopsOf(lead) {
				d.Unassigned[t] = u.Reason
			}
		}
	}
	return d
}

func (r *Recorder) routeData(route *report.Route, start mission.Point, legs *legs) routeData {
	d := routeData{Robot: r.robots[route.Robot], Targets: []int{}, Legs: []int{}}
	from, _ := r.problem.Floor.Locate(start)
	stops := func(id string) int {
		if lead, ok := r.targets[id]; ok {
			return 1 + r.problem.Stops[lead].Left()
		}
		return 0
	}
	for i, index := range route.Indices(stops) {
		if index >= 0 {
			t := r.targets[route.Targets[i]] + index
			to := r.problem.Stops[t].Spot
			d.Targets, d.Legs, from = append(d.Targets, t), append(d.Legs, legs.between(from, to)), to
		}
	}
	if home := r.problem.Robots[d.Robot].End; home != nil && route.Cost > 0 {
		d.Legs = append(d.Legs, legs.between(from, home))
	}
	return d
}

func (r *Recorder) rounds(s *sold) [][4]float64 {
	rounds := [][4]float64{}
	for _, sale := range s.rounds {
		t, isTarget := r.targets[sale.Target]
		if buyer, isRobot := r.robots[sale.Buyer]; isTarget && isRobot {
			rounds = append(rounds, [4]float64{float64(sale.Round), float64(t), float64(buyer), rounded(sale.Bid)})
		}
	}
	return rounds
}

// legs holds each planned way once, since successive plans share most of theirs.
type legs struct {
	floor travel.Floor
	room  int // corners
	index map[[2]mission.Point]int
	lines [][]float64
}

// noLeg is the empty line, for a way that does not exist or finds no room.
const noLeg = 0

func newLegs(floor travel.Floor, room int) *legs {
	return &legs{floor, room, map[[2]mission.Point]int{}, [][]float64{{}}}
}

func (l *legs) between(from, to *travel.Spot) int {
	if from == nil || to == nil {
		return noLeg
	}
	ends := [2]mission.Point{from.At, to.At}
	if _, seen := l.index[ends]; !seen && l.room > 0 {
		corners := l.floor.Path(from, to)
		l.index[ends], l.lines, l.room = len(l.lines), append(l.lines, line(corners...)), l.room-len(corners)
	}
	return l.index[ends]
}
