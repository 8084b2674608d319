package replay

import (
	"encoding/json"
	"fmt"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/view/palette"
)

// Update is what web/run.js reads: a whole run, or what has been added to it.
// Robots, targets, ways and auctions are named by their indices, in the order in which they were first sent.
type Update struct {
	Whole    *heading          `json:"whole,omitempty"` // unless nil, this replaces all that was sent before
	Duration float64           `json:"duration"`        // the time at which the run ends
	Settings []Setting         `json:"settings,omitempty"`
	Floor    *Floor            `json:"floor,omitempty"`
	Site     *Site             `json:"site,omitempty"`
	Robots   []robotData       `json:"robots"` // all of them
	Notices  []timed[Notice]   `json:"notices,omitempty"`
	Targets  []targetData      `json:"targets,omitempty"` // the stops of jobs
	Changes  []changeData      `json:"changes,omitempty"`
	Bound    float64           `json:"bound,omitempty"` // of the last plan that was sent before
	Plans    []planData        `json:"plans,omitempty"`
	Auctions [][][4]float64    `json:"auctions,omitempty"` // of each round: its number, target, buyer and bid
	Ways     map[int][]float64 `json:"ways,omitempty"`     // they may come later than their plans
}

type heading struct {
	Title   string  `json:"title"`
	Start   float64 `json:"start"`
	Date    float64 `json:"date,omitempty"` // Unix time at time zero
	Dropped int     `json:"dropped"`        // plans
}

type robotData struct {
	Name       string             `json:"name,omitempty"`
	Colour     string             `json:"colour,omitempty"`
	Track      [][3]float64       `json:"track,omitempty"` // time, x and y
	Conditions []timed[Condition] `json:"conditions,omitempty"`
}

type targetData struct {
	ID    string       `json:"id"`
	Job   string       `json:"job,omitempty"` // its id, if that is another
	Place string       `json:"place,omitempty"`
	X     float64      `json:"x"`
	Y     float64      `json:"y"`
	Kind  mission.Kind `json:"kind,omitempty"`  // unless it is a visit
	Index int          `json:"index,omitempty"` // among its job's stops, which are in a row
	Every float64      `json:"every,omitempty"`
}

type changeData struct {
	time          float64
	target, robot int
	standing      standing
}

// MarshalJSON writes a list without its empty tail, since changes are many.
func (c changeData) MarshalJSON() ([]byte, error) {
	fields := []any{c.time, c.target, c.standing.state, c.robot, c.standing.reason, c.standing.late, c.standing.earlier}
	for last := len(fields) - 1; fields[last] == "" || fields[last] == false; last-- {
		fields = fields[:last]
	}
	return json.Marshal(fields)
}

type planData struct {
	Time      float64           `json:"time"`
	Objective mission.Objective `json:"objective"`
	Cost      float64           `json:"cost"`
	Bound     float64           `json:"bound"`
	Auction   *int              `json:"auction,omitempty"`
	Routes    []routeData       `json:"routes,omitempty"`
}

type routeData struct {
	Robot    int       `json:"robot"`
	Targets  []int     `json:"targets"`
	Arrivals []float64 `json:"arrivals"`
	Ways     []int     `json:"ways"` // to each target, and then home
}

const nobody = -1

// Feed remembers what one page has been sent of a run. Its zero value has been sent nothing.
type Feed struct {
	revision int
	settings []Setting
	floor    *Floor
	site     *Site
	bound    float64

	robots   map[*robot]*robotFeed
	targets  map[*job]int // the index of its first stop
	auctions map[*sold]int
	ways     map[*way]int
	awaited  []*way // that are not surveyed yet

	notices, stops, changes, plans, samples int // how many
}

type robotFeed struct {
	index, conditions int
	trackedTo         float64
}

// Snapshot returns the whole run.
func (r *Recorder) Snapshot() *Update { return new(Feed).Next(r) }

// Next returns what the page lacks. The result shares nothing that the Recorder will change.
func (f *Feed) Next(r *Recorder) *Update {
	u := &Update{Duration: r.end, Robots: make([]robotData, len(r.robots))}
	// A page does not thin its tracks, so it too must start afresh at times.
	if f.robots == nil || f.revision != r.revision || f.samples > 2*r.limits.samples {
		f.reset(r, u)
	}
	if !slices.Equal(f.settings, r.Settings) {
		f.settings, u.Settings = r.Settings, r.Settings
	}
	if f.floor != r.floor {
		f.floor, u.Floor = r.floor, r.floor
	}
	if f.site != r.site {
		f.site, u.Site = r.site, r.site
	}
	for i, robot := range r.robots {
		f.addRobot(u, &u.Robots[i], robot)
	}
	u.Notices, f.notices = slices.Clone(r.notices[f.notices:]), len(r.notices)
	for _, c := range r.changes[f.changes:] {
		u.Changes = append(u.Changes, changeData{c.time, f.target(u, c.stop), f.robot(c.robot), c.standing})
	}
	f.changes = len(r.changes)
	if f.plans > 0 && r.plans[f.plans-1].bound != f.bound {
		f.bound = r.plans[f.plans-1].bound
		u.Bound = rounded(f.bound)
	}
	for _, p := range r.plans[f.plans:] {
		u.Plans, f.bound = append(u.Plans, f.plan(u, p)), p.bound
	}
	f.plans = len(r.plans)
	u.Ways = map[int][]float64{}
	f.awaited = slices.DeleteFunc(f.awaited, func(w *way) bool {
		if w.surveyed {
			u.Ways[f.ways[w]] = w.line
		}
		return w.surveyed
	})
	return u
}

func (f *Feed) reset(r *Recorder, u *Update) {
	*f = Feed{revision: r.revision, robots: map[*robot]*robotFeed{}, targets: map[*job]int{}, auctions: map[*sold]int{}, ways: map[*way]int{}}
	u.Whole = &heading{Title: r.Title, Start: r.start, Dropped: r.dropped}
	if !r.date.IsZero() {
		u.Whole.Date = float64(r.date.UnixMilli()) / 1000
	}
	for i, robot := range r.robots {
		c := palette.Robot(i)
		f.robots[robot] = &robotFeed{index: i, trackedTo: -1}
		u.Robots[i] = robotData{Name: robot.name, Colour: fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B)}
	}
}

func (f *Feed) addRobot(u *Update, d *robotData, robot *robot) {
	sent, samples := f.robots[robot], robot.track.samples
	if u.Whole != nil {
		samples = robot.track.finished()
	}
	first := len(samples)
	for first > 0 && samples[first-1].time > sent.trackedTo {
		first--
	}
	for _, s := range samples[first:] {
		d.Track, sent.trackedTo = append(d.Track, [3]float64{rounded(s.time), rounded(s.at.X), rounded(s.at.Y)}), s.time
		u.Duration = max(u.Duration, rounded(s.time))
	}
	f.samples += len(d.Track)
	d.Conditions, sent.conditions = slices.Clone(robot.conditions[sent.conditions:]), len(robot.conditions)
}

func (f *Feed) robot(r *robot) int {
	if r == nil {
		return nobody
	}
	return f.robots[r].index
}

// target returns a stop's index, and sends its job's stops if they are new.
func (f *Feed) target(u *Update, s *stop) int {
	j := s.job
	if _, sent := f.targets[j]; !sent {
		f.targets[j], f.stops = f.stops, f.stops+len(j.Stops)
		for i, stop := range j.Stops {
			t := targetData{ID: j.Label(i), Place: stop.Place, X: rounded(stop.At.X), Y: rounded(stop.At.Y), Index: i, Every: j.Every.Seconds()}
			if len(j.Stops) > 1 {
				t.Job = j.ID
			}
			if j.Delivery {
				t.Kind = j.Kind(i)
			}
			u.Targets = append(u.Targets, t)
		}
	}
	return f.targets[j] + s.index
}

func (f *Feed) plan(u *Update, p *adoption) planData {
	d := planData{Time: p.time, Objective: p.objective, Cost: rounded(p.cost), Bound: rounded(p.bound)}
	for _, route := range p.routes {
		r := routeData{Robot: f.robot(route.robot), Targets: []int{}, Arrivals: []float64{}, Ways: []int{}}
		for i, s := range route.stops {
			r.Targets, r.Arrivals = append(r.Targets, f.target(u, s)), append(r.Arrivals, rounded(route.arrivals[i]))
		}
		for _, w := range route.ways {
			if _, sent := f.ways[w]; !sent {
				f.ways[w], f.awaited = len(f.ways), append(f.awaited, w)
			}
			r.Ways = append(r.Ways, f.ways[w])
		}
		d.Routes = append(d.Routes, r)
	}
	if p.sold != nil {
		d.Auction = new(f.auction(u, p.sold))
	}
	return d
}

func (f *Feed) auction(u *Update, s *sold) int {
	if _, sent := f.auctions[s]; !sent {
		rounds := make([][4]float64, len(s.sales))
		for i, sale := range s.sales {
			rounds[i] = [4]float64{float64(sale.Round), float64(f.target(u, s.stops[i])), float64(f.robot(s.buyers[i])), rounded(sale.Bid)}
		}
		f.auctions[s], u.Auctions = len(f.auctions), append(u.Auctions, rounds)
	}
	return f.auctions[s]
}
