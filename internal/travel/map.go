package travel

import (
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"auction_routing/internal/mission"
)

// Options say how a robot may use a map. Zero means none, not the default.
type Options struct {
	RobotRadius  float64       // metres kept from obstacles, keepout zones and blocked unknown space
	Tolerance    float64       // metres that Locate may move a point out of the inflated zone
	AllowUnknown bool          // unknown cells are free
	Keepout      *mission.Grid // optional, with its own origin and resolution; 100 blocks
}

// Defaults for Options, in metres.
const (
	DefaultRobotRadius = 0.22
	DefaultTolerance   = 0.5
)

// Limits of a Map.
const (
	MaxTolerance  = 50 // metres
	MaxSide       = 3000 * mission.Metre
	MaxCorners    = 250_000   // of the inflated obstacles
	MaxSightLines = 4_000_000 // between corners
)

// Validate names the first thing that is wrong with o.
func (o Options) Validate() error {
	if !(o.RobotRadius >= 0 && o.RobotRadius <= mission.MaxRadius) {
		return fmt.Errorf("robot_radius is %v, outside 0 to %v m", o.RobotRadius, mission.MaxRadius)
	}
	if !(o.Tolerance >= 0 && o.Tolerance <= MaxTolerance) {
		return fmt.Errorf("the tolerance is %v, outside 0 to %v m", o.Tolerance, MaxTolerance)
	}
	if o.Keepout != nil {
		if err := o.Keepout.Validate(); err != nil {
			return fmt.Errorf("the keepout mask: %w", err)
		}
	}
	return nil
}

func tooIntricate(what string) error {
	return fmt.Errorf("the map is too intricate: it has %s; clean it of specks, crop it or use a coarser resolution", what)
}

// Map is a floor with obstacles. Its paths are the shortest, at any angle,
// through the cells in which the robot fits. Every result depends on the map and
// the points alone, not on the processor or on what was asked before.
type Map struct {
	raster    *raster
	graph     *graph
	radius    float64
	tolerance int64
	lattice   func() *Lattice
	resized   sync.Map // by radius; see ForRadius

	lastID atomic.Uint64
	views  keeper[sighting]
	fields keeper[fine]
	pairs  pairTable
	scouts sync.Pool
}

// NewMap inflates a grid and arcs its corners. It keeps no reference to the grids.
func NewMap(grid *mission.Grid, opts Options) (*Map, error) {
	if grid == nil {
		return nil, errors.New("there is no map")
	}
	if err := errors.Join(grid.Validate(), opts.Validate()); err != nil {
		return nil, err
	}
	if side := mission.Length(int64(max(grid.Width, grid.Height)) * cellOf(grid)); side > MaxSide {
		return nil, fmt.Errorf("the map is %v m across, past the limit of %v m", side.Metres(), MaxSide.Metres())
	}
	settings := Map{radius: opts.RobotRadius, tolerance: int64(mission.LengthOf(opts.Tolerance))}
	return settings.derive(newRaster(grid, opts))
}

// ForRadius returns the floor as a robot of another size has it. The floor must have no closed areas.
func ForRadius(floor Floor, radius float64) (Floor, error) {
	m, mapped := floor.(*Map)
	if !mapped || m.radius == radius {
		return floor, nil
	}
	if known, ok := m.resized.Load(radius); ok {
		return known.(*Map), nil
	}
	settings := Map{radius: radius, tolerance: m.tolerance}
	other, err := settings.derive(m.raster.reinflated(int64(mission.LengthOf(radius))))
	if err != nil {
		return nil, err
	}
	known, _ := m.resized.LoadOrStore(radius, other)
	return known.(*Map), nil
}

// derive returns the map of another raster, with the settings of m.
func (m *Map) derive(r *raster) (*Map, error) {
	boxes, err := newMesh(r)
	if err != nil {
		return nil, err
	}
	g, err := newGraph(boxes, r.cell)
	if err != nil {
		return nil, err
	}
	floor := &Map{
		raster: r, graph: g, radius: m.radius, tolerance: m.tolerance,
		views:  keeper[sighting]{itemBytes: 16, room: viewBytes},
		fields: keeper[fine]{itemBytes: 8, room: fieldBytes},
	}
	floor.scouts.New = func() any { return newScout(g) }
	floor.lattice = sync.OnceValue(func() *Lattice { return newLattice(floor) })
	return floor, nil
}

// Locate implements Floor. A point in the inflated zone moves to the nearest
// centre of a free cell within the tolerance, and never through a wall.
func (m *Map) Locate(p mission.Point) (*Spot, mission.Reason) {
	if mission.ValidatePoint(p) != nil {
		return nil, mission.OffMap
	}
	r := m.raster
	pos := micrometres(p).minus(r.origin)
	if near, free := r.freeNear(p); free {
		if near != pos {
			p = r.point(near)
		}
		return m.spot(p, near), ""
	}
	switch {
	case !r.contains(pos):
		return nil, mission.OffMap
	case r.at(pos) == unknown:
		return nil, mission.InUnknownSpace
	case r.at(pos) == margin:
		if near, found := r.nearestFree(pos, m.tolerance); found {
			return m.spot(r.point(near), near), ""
		}
	}
	return nil, mission.InObstacle
}

// Foothold implements Floor.
func (m *Map) Foothold(p mission.Point) *Spot {
	spot, reason := m.Locate(p)
	r := m.raster
	if reason != mission.InObstacle || !r.zoned {
		return spot
	}
	pos, within := micrometres(p).minus(r.origin), 2*m.tolerance
	if r.at(pos) == obstacle {
		return nil
	} else if r.at(pos) == closed {
		within = maxMoveCells * r.cell
	}
	if near, found := r.nearestFree(pos, within); found {
		return m.spot(r.point(near), near)
	}
	return nil
}

func (m *Map) spot(at mission.Point, pos vec) *Spot {
	s := newSpot(at)
	_, row := m.raster.cellAt(pos)
	s.id, s.pos, s.box = m.lastID.Add(1), pos, m.graph.boxAt(row, pos.x)
	return s
}

// Joined implements Floor.
func (m *Map) Joined(a, b *Spot) bool { return m.graph.regions[a.box] == m.graph.regions[b.box] }

// Distance implements Floor.
func (m *Map) Distance(a, b *Spot) mission.Length {
	switch {
	case a.box == b.box:
		return Straight(a, b)
	case !m.Joined(a, b):
		return mission.NoWay
	}
	return m.pairs.get(a, b, m.measure)
}

func (m *Map) measure(a, b *Spot) mission.Length {
	if m.graph.inSight(a, b) {
		return Straight(a, b)
	}
	if b.field.Load() != nil || a.field.Load() == nil && a.scouted.Load() < b.scouted.Load() {
		a, b = b, a // both ends give the same length
	}
	if a.field.Load() == nil {
		if length := m.scout(a, b); length != unreached {
			return length.roundUp()
		}
		a.scouted.Store(0)
	}
	_, length := lastBend(m.field(a), m.view(b))
	return length.roundUp()
}

// scout measures without a field, until that has cost a so much that a field is likely to pay. Then it returns unreached.
func (m *Map) scout(a, b *Spot) fine {
	const share = 16 // of the arcs
	most := len(m.graph.arcs)/share - int(a.scouted.Load())
	if most <= 0 {
		return unreached
	}
	s, _ := m.scouts.Get().(*scout)
	defer m.scouts.Put(s)
	length, looks := s.measure(a.pos, b.pos, m.view(a), m.view(b), most)
	a.scouted.Add(int64(looks))
	b.scouted.Add(int64(looks))
	return length
}

func (m *Map) view(s *Spot) []sighting {
	return m.views.get(&s.view, func() []sighting { return m.graph.viewFrom(s.pos, s.box) })
}

func (m *Map) field(s *Spot) []fine {
	return m.fields.get(&s.field, func() []fine { return m.graph.fieldFrom(s.pos, m.view(s)) })
}

// Path implements Floor. The way back is the same path reversed.
func (m *Map) Path(a, b *Spot) []mission.Point {
	switch {
	case !m.Joined(a, b):
		return nil
	case m.graph.inSight(a, b):
		return []mission.Point{a.At, b.At}
	case a.pos.below(b.pos):
		path := m.Path(b, a)
		slices.Reverse(path)
		return path
	}
	path, last := []mission.Point{a.At}, a.pos
	field := m.field(b)
	for corner, _ := lastBend(field, m.view(a)); corner != none; {
		here, next := m.graph.corners[corner].pos, b.pos
		corner = m.graph.bendBefore(field, corner)
		if corner != none {
			next = m.graph.corners[corner].pos
		}
		if !here.minus(last).parallel(next.minus(here)) {
			path, last = append(path, m.raster.point(here)), here
		}
	}
	return append(path, b.At)
}
