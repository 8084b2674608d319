package jam

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/traffic/routing"
	"auction_routing/internal/travel"
)

// roadmap is a graph on the floor, with the robots' starts and goals.
//
// Most vertices are so far apart that a robot fits on each. But robots may start closer together than that, and at a door an edge
// may pass close by a third vertex. So an edge knows which vertices it covers, and is free only while no robot is on those.
type roadmap struct {
	scene    *routing.Scene
	apart    float64 // metres
	slack    float64
	vertices []vertex
	shared   int // the first so many vertices are for all; each of the others is the start or the goal of one robot
	starts   []int
	goals    []*goal // nil for a robot that has none
}

type vertex struct {
	at      mission.Point
	edges   []*edge
	nearest int // of the shared vertices
	robot   int // whose start or goal it is, or nobody
}

const nobody = -1

type edge struct {
	from, to int
	path     travel.Line
	length   float64
	covers   []int // nil until it is needed
}

// goal is where a robot must get to.
type goal struct {
	vertex         int
	metres         []float64 // to there, from each vertex
	settle, dwells bool
	exit           bool     // the robot drives on from there, and off the roadmap
	deadEnd        *deadEnd // that it lies in, if any
}

// draw returns the roadmap for one attempt.
func (j *Jam) draw(a attempt, ways []travel.Line, rng *rand.Rand) *roadmap {
	const few = 8 // robots
	ground, slack := j.Ground, j.Slack
	if a.snug {
		ground.Berth, slack = 0, 0
	}
	m := &roadmap{scene: routing.NewScene(ground, j.Walls), apart: j.Apart, slack: slack}
	region := flood(m.scene, j.Robots, a.nodes*(few+len(j.Robots))/few)
	for _, p := range region.scatter(a.spacing*(j.Apart+slack), travel.Cell{X: int(rng.Int32()), Y: int(rng.Int32())}) {
		m.vertices = append(m.vertices, vertex{at: p, nearest: len(m.vertices), robot: nobody})
	}
	m.shared = len(m.vertices)
	for _, b := range region.borders() {
		m.join(b)
	}
	for i, r := range j.Robots {
		m.starts = append(m.starts, m.attach(i, r.At))
	}
	for i, r := range j.Robots {
		m.goals = append(m.goals, m.aim(i, r, ways[i], region))
	}
	for i, g := range m.goals {
		if g == nil {
			continue
		}
		g.metres, g.deadEnd = m.metresTo(g.vertex, i), m.deadEndAround(g.vertex)
		if g.metres[m.starts[i]] == forbidden {
			m.goals[i] = nil
		}
	}
	return m
}

// fairDetour is how many times as long a way through a third vertex may be, for an edge to be left out.
const fairDetour = 1.3

// join adds the edges across a border, unless the way through a third vertex is about as good.
func (m *roadmap) join(b border) {
	from, to := b.a.vertex, b.b.vertex
	detour := fairDetour
	if !m.scene.Floor.InSight(m.vertices[from].at, m.vertices[to].at) {
		detour = 2 // to cut a corner gains little, and covers the vertex there
	}
	if m.linked(from, to, detour*b.cost) {
		return
	}
	path := m.scene.Smooth(b.path())
	m.link(from, to, path)
	m.link(to, from, path.Reversed())
}

// linked reports whether two edges lead from one vertex to another within so many metres.
func (m *roadmap) linked(from, to int, metres float64) bool {
	return slices.ContainsFunc(m.vertices[from].edges, func(first *edge) bool {
		return slices.ContainsFunc(m.vertices[first.to].edges, func(second *edge) bool { return second.to == to && first.length+second.length < metres })
	})
}

func (m *roadmap) link(from, to int, path travel.Line) {
	if path != nil {
		m.vertices[from].edges = append(m.vertices[from].edges, &edge{from: from, to: to, path: path, length: path.Length()})
	}
}

// attach adds a vertex for one robot, with edges to and from the nearest shared ones.
func (m *roadmap) attach(robot int, at mission.Point) int {
	const links = 4
	v, reach := len(m.vertices), 2.5*(m.apart+m.slack)
	m.vertices = append(m.vertices, vertex{at: at, nearest: v, robot: robot})
	var near []int
	for u := range m.shared {
		if travel.Apart(at, m.vertices[u].at) < reach {
			near = append(near, u)
		}
	}
	slices.SortFunc(near, func(a, b int) int {
		return cmp.Compare(travel.Apart(at, m.vertices[a].at), travel.Apart(at, m.vertices[b].at))
	})
	for _, u := range near {
		if len(m.vertices[v].edges) == links {
			break
		}
		// The nearest vertex may lie just behind the robot, so those beside that get edges in any case.
		if metres := travel.Apart(at, m.vertices[u].at); metres > 1.5*(m.apart+m.slack) && m.linked(v, u, 2*metres) {
			continue
		}
		if out := m.scene.Path(at, m.vertices[u].at, reach); out != nil {
			m.link(v, u, out)
			m.link(u, v, m.scene.Path(m.vertices[u].at, at, reach))
			m.vertices[v].nearest = m.vertices[v].edges[0].to
		}
	}
	return v
}

// aim returns a robot's goal: the end of its way, or else the place where that leaves the region. It is nil if it has no way.
func (m *roadmap) aim(robot int, r Robot, way travel.Line, region *region) *goal {
	if way == nil {
		return nil
	}
	g := &goal{vertex: m.starts[robot], settle: r.Settle, dwells: r.Dwells}
	switch last, leaves := region.exit(way); {
	case way.Length() < travel.Stride:
	case last == nil || m.shared == 0:
		return nil
	case leaves || travel.Apart(way.End(), *r.Goal) > travel.Stride:
		g = &goal{vertex: last.vertex, exit: true}
	default:
		g.vertex = m.attach(robot, way.End())
		m.link(m.starts[robot], g.vertex, m.scene.Path(r.At, way.End(), m.apart))
	}
	return g
}

// dropGoals leaves the first robot its goal, and the others only the homes that it would take from them for good.
// It reports whether that has changed anything.
func (m *roadmap) dropGoals() (changed bool) {
	for i, g := range m.goals {
		if i > 0 && g != nil && (!g.settle || g.vertex != m.starts[i] || m.goals[0] == nil || !m.goals[0].settle) {
			m.goals[i], changed = nil, true
		}
	}
	return changed
}

// open reports whether a robot may drive to a vertex.
func (m *roadmap) open(v, robot int) bool { return v < m.shared || m.vertices[v].robot == robot }

// metresTo returns the length of a robot's way to a vertex from each of the others, by Bellman and Ford.
func (m *roadmap) metresTo(to, robot int) []float64 {
	metres := slices.Repeat([]float64{forbidden}, len(m.vertices))
	metres[to] = 0
	for changed := true; changed; {
		changed = false
		for v := range m.vertices {
			for _, e := range m.vertices[v].edges {
				if through := e.length + metres[e.to]; through < metres[v] && m.open(e.to, robot) {
					metres[v], changed = through, true
				}
			}
		}
	}
	return metres
}

// covered returns the vertices that must be empty for a robot to drive along an edge.
func (m *roadmap) covered(e *edge) []int {
	if e.covers != nil {
		return e.covers
	}
	e.covers = []int{e.to}
	for v := range m.vertices {
		apart, at := m.apart+m.slack, m.vertices[v].at
		if v >= m.shared && v < m.shared+len(m.starts) { // a robot that has not moved is exactly there
			apart = m.apart
		}
		if v != e.from && v != e.to && e.path.Distance(at) < apart && e.path.Clear(travel.Line{at}, apart) < routing.Forbidden {
			e.covers = append(e.covers, v)
		}
	}
	return e.covers
}
