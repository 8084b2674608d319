package travel

import "auction_routing/internal/mission"

// Shows implements Floor.
func (Open) Shows(mission.Point, float64) bool { return false }

// Visible implements Floor.
func (Open) Visible(_, _ mission.Point) bool { return true }

// Shows implements Floor.
func (m *Map) Shows(p mission.Point, within float64) bool {
	r := m.raster
	v := micrometres(p).minus(r.origin)
	if !r.contains(v) || r.at(v).solid() {
		return true
	}
	reach := int64(mission.LengthOf(within))
	cells := int(reach/r.cell) + 1
	cx, cy := r.cellAt(v)
	for y := max(cy-cells, 0); y <= min(cy+cells, r.height-1); y++ {
		for x := max(cx-cells, 0); x <= min(cx+cells, r.width-1); x++ {
			d := r.centre(x, y).minus(v)
			dx, dy := max(abs(d.x)-r.cell/2, 0), max(abs(d.y)-r.cell/2, 0)
			if r.row(y)[x].solid() && dx*dx+dy*dy < reach*reach {
				return true
			}
		}
	}
	return false
}

// Visible implements Floor.
func (m *Map) Visible(a, b mission.Point) bool {
	r := m.raster
	from, to := micrometres(a).minus(r.origin), micrometres(b).minus(r.origin)
	return r.contains(from) && r.contains(to) && !r.between(from, to, obstacle)
}
