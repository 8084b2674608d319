package display

import (
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/team"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/view/palette"
	"auction_routing/internal/wire"
)

// looks tells the states apart by shape as well as colour. An assigned target has its owner's colour.
var looks = []struct {
	state string
	shape int32
	size  float64
	color msg.ColorRGBA
}{
	{team.Pending, msg.MarkerSphereList, 0.25, msg.ColorRGBA{R: 1, G: 1, B: 1, A: 1}},
	{team.Assigned, msg.MarkerSphereList, 0.25, msg.ColorRGBA{A: 1}},
	{team.Unassigned, msg.MarkerCubeList, 0.25, msg.ColorRGBA{R: 0.9, G: 0.6, A: 1}},
	{ledger.Done.String(), msg.MarkerSphereList, 0.12, msg.ColorRGBA{R: 0.5, G: 0.5, B: 0.5, A: 1}},
	{ledger.Failed.String(), msg.MarkerCubeList, 0.25, msg.ColorRGBA{R: 0.5, A: 1}},
}

var lateColor = msg.ColorRGBA{R: 0.9, A: 0.5}

// Markers shows the whole team's jobs by state and routes by robot, and who waits
// for whom, so one display is enough.
func Markers(s *wire.Status, jobs *wire.JobStatusArray, traffic *Traffic) *msg.MarkerArray {
	header := msg.Header{FrameID: s.Header.FrameID} // without a stamp, RViz needs no TF for that time
	scene := newScene(s, jobs)
	all := slices.Concat([]msg.Marker{{Action: msg.MarkerDeleteAll}}, scene.stops(), scene.routes(), scene.lateOnes(), scene.loads(), scene.closures(), scene.site(), traffic.markers())
	for i := range all {
		all[i].Header, all[i].ID, all[i].Pose.Orientation = header, int32(i), msg.FromYaw(0)
	}
	return &msg.MarkerArray{Markers: all}
}

// scene is a status with what is needed to draw it.
type scene struct {
	*wire.Status
	aboard []wire.Load
	places wire.Site
	jobs   map[string]*wire.JobStatus
	colors map[string]msg.ColorRGBA // by robot
}

func newScene(s *wire.Status, jobs *wire.JobStatusArray) *scene {
	c := &scene{s, jobs.Loads, jobs.Site, jobs.ByID(), map[string]msg.ColorRGBA{}}
	for i, r := range s.Routes {
		c.colors[r.Robot] = msg.NewColor(palette.Robot(i))
	}
	return c
}

// ahead returns the places and names of the stops that a job has left, or of its last.
func (c *scene) ahead(t *wire.TargetStatus) (places []msg.Point, labels []string) {
	j := c.jobs[t.ID]
	if j == nil || len(j.Stops) == 0 {
		return []msg.Point{t.Position}, []string{t.ID}
	}
	job := mission.Job{ID: j.ID, Delivery: j.Delivery, Stops: make([]mission.Stop, len(j.Stops))}
	for i := min(int(j.StopsMade), len(j.Stops)-1); i < len(j.Stops); i++ {
		places, labels = append(places, j.Stops[i]), append(labels, job.Label(i))
	}
	return places, labels
}

func label(ns, text string, at msg.Point, above float64, color msg.ColorRGBA) msg.Marker {
	pose := msg.Pose{Position: msg.Point{X: at.X, Y: at.Y + above, Z: 0.3}}
	return msg.Marker{NS: ns, Type: msg.MarkerText, Text: text, Pose: pose, Color: color, Scale: msg.Vector3{Z: 0.25}}
}

func (c *scene) stops() (markers []msg.Marker) {
	const mostLabels = 100
	for _, look := range looks {
		m := msg.Marker{NS: look.state, Type: look.shape, Color: look.color, Scale: msg.Vector3{X: look.size, Y: look.size, Z: look.size}}
		for _, t := range c.Targets {
			if t.Reason == string(mission.NotDue) {
				t.State = ledger.Done.String()
			}
			if t.State != look.state {
				continue
			}
			shade := look.color
			if own, ok := c.colors[t.Robot]; ok && t.State == team.Assigned {
				shade = own
			}
			places, labels := c.ahead(&t)
			for i, at := range places {
				m.Points, m.Colors = append(m.Points, at), append(m.Colors, shade)
				if len(c.Targets) <= mostLabels {
					markers = append(markers, label("labels", labels[i], at, 0.3, shade))
				}
			}
		}
		if len(m.Points) > 0 {
			markers = append(markers, m)
		}
	}
	return markers
}

func (c *scene) routes() (markers []msg.Marker) {
	open := map[string][]msg.Point{}
	for _, t := range c.Targets {
		if t.State == team.Assigned {
			open[t.ID], _ = c.ahead(&t)
		}
	}
	for _, r := range c.Routes {
		m := msg.Marker{NS: "route " + r.Robot, Type: msg.MarkerLineStrip, Color: c.colors[r.Robot], Scale: msg.Vector3{X: 0.02}}
		for i, index := range r.Indices(func(id string) int { return len(open[id]) }) {
			if index >= 0 {
				m.Points = append(m.Points, open[r.Targets[i]][index])
			}
		}
		if len(m.Points) > 1 {
			markers = append(markers, m)
		}
	}
	return markers
}

// lateOnes puts a red halo round the jobs that are late or overdue.
func (c *scene) lateOnes() []msg.Marker {
	m := msg.Marker{NS: "late", Type: msg.MarkerSphereList, Color: lateColor, Scale: msg.Vector3{X: 0.5, Y: 0.5, Z: 0.05}}
	for _, t := range c.Targets {
		if j := c.jobs[t.ID]; j != nil && (j.Late || j.Overdue) {
			m.Points = append(m.Points, t.Position)
		}
	}
	if m.Points == nil {
		return nil
	}
	return []msg.Marker{m}
}

// loads names each load that needs an operator, where it lies.
func (c *scene) loads() (markers []msg.Marker) {
	for _, load := range c.aboard {
		if load.Stranded != "" && load.Located {
			markers = append(markers, label("loads", load.ID+" aboard "+load.Robot, load.Position, -0.4, msg.ColorRGBA{R: 0.9, A: 1}))
		}
	}
	return markers
}

// closures outlines each closure, and names it.
func (c *scene) closures() (markers []msg.Marker) {
	color := msg.ColorRGBA{R: 0.5, G: 0.07, B: 0.22, A: 1}
	for _, closure := range c.Closures {
		if !closure.Begun(c.Header.Stamp) {
			continue
		}
		area, text := closure.Corners(), "closed: "+closure.ID
		if closure.ID == "" { // it may be as thin as a door
			area, text = area.Grown(0.05), "closed"
		}
		outline := msg.Marker{NS: "closures", Type: msg.MarkerLineStrip, Color: color, Scale: msg.Vector3{X: 0.05}}
		for _, corner := range area.Outline() {
			outline.Points = append(outline.Points, msg.Point{X: corner.X, Y: corner.Y})
		}
		markers = append(markers, outline, label("closures", text, msg.Point{X: area.Centre().X, Y: area.Centre().Y}, 0, color))
	}
	return markers
}

// site names the places, the chargers and the parking spots.
func (c *scene) site() (markers []msg.Marker) {
	color := msg.ColorRGBA{R: 0.3, G: 0.6, B: 0.8, A: 1}
	for i, list := range c.places.Lists() {
		prefix := [...]string{"", "charger ", "parking "}[i]
		for _, p := range *list {
			markers = append(markers, label("site", prefix+p.Name, p.Position, -0.3, color))
		}
	}
	return markers
}
