package travel

import (
	"math"
	"slices"

	"auction_routing/internal/mission"
)

// terrain is what a cell means to a robot.
type terrain uint8

const (
	free   terrain = iota
	margin         // within the robot's radius of a solid cell
	closed         // in a keepout zone or a closed area: a robot could drive there, but must not
	obstacle
	unknown
)

func (t terrain) solid() bool { return t >= closed }

// raster is a grid with its keepout mask applied and its obstacles inflated.
type raster struct {
	width, height int
	cell          int64 // the side of a cell, in micrometres
	origin        vec   // in the map frame
	cells         []terrain
	zoned         bool // it may have closed cells
}

func newRaster(grid *mission.Grid, opts Options) *raster {
	r := &raster{
		width: grid.Width, height: grid.Height,
		cell: cellOf(grid), origin: micrometres(grid.Origin),
		cells: make([]terrain, len(grid.Cells)),
	}
	for i, value := range grid.Cells {
		switch {
		case value >= mission.Occupied:
			r.cells[i] = obstacle
		case value < mission.Free && !opts.AllowUnknown:
			r.cells[i] = unknown
		}
	}
	r.clearSpecks()
	if opts.Keepout != nil {
		r.keepOut(opts.Keepout)
	}
	r.inflate(int64(mission.LengthOf(opts.RobotRadius)))
	return r
}

func cellOf(grid *mission.Grid) int64 { return int64(mission.LengthOf(float64(grid.Resolution))) }

func micrometres(p mission.Point) vec {
	return vec{int64(mission.LengthOf(p.X)), int64(mission.LengthOf(p.Y))}
}

// point converts v to the map frame.
func (r *raster) point(v vec) mission.Point {
	return mission.Point{X: mission.Length(r.origin.x + v.x).Metres(), Y: mission.Length(r.origin.y + v.y).Metres()}
}

func (r *raster) row(y int) []terrain { return r.cells[y*r.width : (y+1)*r.width] }

func (r *raster) centre(x, y int) vec {
	return vec{int64(x)*r.cell + r.cell/2, int64(y)*r.cell + r.cell/2}
}

func (r *raster) contains(v vec) bool {
	return v.x >= 0 && v.y >= 0 && v.x < int64(r.width)*r.cell && v.y < int64(r.height)*r.cell
}

func (r *raster) cellAt(v vec) (x, y int) { return int(v.x / r.cell), int(v.y / r.cell) }

func (r *raster) at(v vec) terrain {
	x, y := r.cellAt(v)
	return r.row(y)[x]
}

// freeNear returns p on the raster, if it is free. Paths run along the edges of blocked
// cells, and so do robots that follow them: a micrometre either way must not count.
func (r *raster) freeNear(p mission.Point) (vec, bool) {
	pos := micrometres(p).minus(r.origin)
	for _, dy := range [...]int64{0, -1, 1} {
		for _, dx := range [...]int64{0, -1, 1} {
			if near := (vec{pos.x + dx, pos.y + dy}); r.contains(near) && r.at(near) == free {
				return near, true
			}
		}
	}
	return pos, false
}

// keepOut blocks the cells whose centres the mask covers, as Nav2's filter does.
func (r *raster) keepOut(mask *mission.Grid) {
	shift, cell := micrometres(mask.Origin).minus(r.origin), cellOf(mask)
	for y := range r.height {
		for x := range r.width {
			v := r.centre(x, y).minus(shift)
			if v.x < 0 || v.y < 0 || v.x >= int64(mask.Width)*cell || v.y >= int64(mask.Height)*cell {
				continue
			}
			if mask.Cells[int(v.y/cell)*mask.Width+int(v.x/cell)] >= mission.Occupied {
				r.row(y)[x] = max(r.row(y)[x], closed)
			}
		}
	}
	r.zoned = true
}

// closing returns a copy of r in which the robot keeps its radius, and pad more, from some areas.
func (r *raster) closing(areas []Area, radius, pad float64) *raster {
	c := *r
	c.cells, c.zoned = slices.Clone(r.cells), true
	// Paths run along the edges of cells, up to half a diagonal nearer to an area than the centres are.
	halfDiagonal := mission.Length(r.cell).Metres() / math.Sqrt2
	reach := radius + max(pad, halfDiagonal)
	for _, area := range areas {
		low, high := area.Bounds()
		left, bottom := r.cellAt(micrometres(mission.Point{X: low.X - reach, Y: low.Y - reach}).minus(r.origin))
		right, top := r.cellAt(micrometres(mission.Point{X: high.X + reach, Y: high.Y + reach}).minus(r.origin))
		for y := max(bottom, 0); y <= min(top, r.height-1); y++ {
			for x := max(left, 0); x <= min(right, r.width-1); x++ {
				switch cell, distance := &c.row(y)[x], area.Distance(r.point(r.centre(x, y))); {
				case distance <= halfDiagonal:
					*cell = max(*cell, closed)
				case distance <= reach:
					*cell = max(*cell, margin)
				}
			}
		}
	}
	return &c
}

// inflate turns into margin each free cell whose centre is within radius of a
// solid cell's. Its time does not depend on the radius.
func (r *raster) inflate(radius int64) {
	if radius < r.cell {
		return
	}
	spans := discSpans(radius, r.cell)
	gaps := r.columnGaps(uint16(len(spans) - 1))
	for y := range r.height {
		row, gap := r.row(y), gaps[y*r.width:(y+1)*r.width]
		fromLeft, fromRight := 0, 0
		for left := range row {
			right := len(row) - 1 - left
			fromLeft = max(fromLeft-1, spans[gap[left]])
			if fromLeft > 0 {
				row[left] = max(row[left], margin)
			}
			fromRight = max(fromRight-1, spans[gap[right]])
			if fromRight > 0 {
				row[right] = max(row[right], margin)
			}
		}
	}
}

// reinflated returns a copy of r whose margins are those of another radius.
func (r *raster) reinflated(radius int64) *raster {
	c := *r
	c.cells = slices.Clone(r.cells)
	for i, t := range c.cells {
		if t == margin {
			c.cells[i] = free
		}
	}
	c.inflate(radius)
	return &c
}

// discSpans returns how many cells a disc covers in each row, counted from its
// centre to one side. The last row is the first that it misses.
func discSpans(radius, cell int64) []int {
	rows := radius / cell
	spans := make([]int, rows+2)
	x := rows
	for y := range rows + 1 {
		for (x*x+y*y)*cell*cell > radius*radius {
			x--
		}
		spans[y] = int(x) + 1
	}
	return spans
}

// columnGaps returns for each cell the number of rows to the nearest solid cell
// in its column, or limit if that is less.
func (r *raster) columnGaps(limit uint16) []uint16 {
	gaps := make([]uint16, len(r.cells))
	for i, t := range r.cells {
		switch {
		case t.solid():
		case i < r.width:
			gaps[i] = limit
		default:
			gaps[i] = min(gaps[i-r.width]+1, limit)
		}
	}
	for i := len(gaps) - r.width - 1; i >= 0; i-- {
		gaps[i] = min(gaps[i], gaps[i+r.width]+1)
	}
	return gaps
}

// maxMoveCells bounds the search of nearestFree on very fine maps.
const maxMoveCells = 256

// nearestFree returns the nearest centre of a free cell that is within
// tolerance of v, with nothing solid in between. From a closed cell the way may
// lead through others. It searches ring by ring.
func (r *raster) nearestFree(v vec, tolerance int64) (best vec, found bool) {
	barrier := closed
	if r.at(v) == closed {
		barrier = obstacle
	}
	cx, cy := r.cellAt(v)
	bound := tolerance*tolerance + 1
	for ring := 1; ring <= maxMoveCells; ring++ {
		if nearest := int64(ring-1) * r.cell; nearest*nearest >= bound {
			break
		}
		for y := max(cy-ring, 0); y <= min(cy+ring, r.height-1); y++ {
			step := 2 * ring
			if y == cy-ring || y == cy+ring {
				step = 1
			}
			for x := cx - ring; x <= cx+ring; x += step {
				if x < 0 || x >= r.width || r.row(y)[x] != free {
					continue
				}
				to := r.centre(x, y)
				d := to.minus(v)
				if square := d.x*d.x + d.y*d.y; square < bound && !r.between(v, to, barrier) {
					best, bound, found = to, square, true
				}
			}
		}
	}
	return best, found
}

// between reports whether the line from v to end meets a cell that is as bad as barrier, or worse.
// It steps along one axis at a time, so no diagonal wall lets it by.
func (r *raster) between(v, end vec, barrier terrain) bool {
	x, y := r.cellAt(v)
	endX, endY := r.cellAt(end)
	d := end.minus(v)
	stepX, toEdgeX := r.firstEdge(v.x, d.x)
	stepY, toEdgeY := r.firstEdge(v.y, d.y)
	for x != endX || y != endY {
		if y == endY || x != endX && toEdgeX*abs(d.y) < toEdgeY*abs(d.x) {
			x, toEdgeX = x+stepX, toEdgeX+r.cell
		} else {
			y, toEdgeY = y+stepY, toEdgeY+r.cell
		}
		if r.row(y)[x] >= barrier {
			return true
		}
	}
	return false
}

// firstEdge returns the sign of a heading along one axis, and the distance that
// way to the edge of the cell.
func (r *raster) firstEdge(from, heading int64) (step int, distance int64) {
	if heading < 0 {
		return -1, from % r.cell
	}
	return 1, r.cell - from%r.cell
}
