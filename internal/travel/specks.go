package travel

// A SLAM map has unknown cells in the middle of floor that has been seen, where no ray happened to pass.
// With a robot's radius round it, one such speck shuts a door.

// Limits on a speck, in micrometres. A larger patch may hide something.
const (
	speckSide = 250_000 // it has at most the area of this square
	speckSpan = 500_000 // and is no longer or wider than this
)

// clearSpecks makes free each small patch of unknown cells, unless that would join floor on its two sides, as in a wall.
func (r *raster) clearSpecks() {
	most := int(speckSide * speckSide / (r.cell * r.cell))
	seen, large := make([]bool, len(r.cells)), make([]bool, len(r.cells))
	var patch []int
	for i, t := range r.cells {
		if t != unknown || seen[i] || most == 0 {
			continue
		}
		// Most of unknown space is told at once from the cell before.
		if i%r.width > 0 && r.cells[i-1] == unknown && large[i-1] {
			seen[i], large[i] = true, true
			continue
		}
		var small bool
		patch, small = r.patchAt(patch[:0], i, most, seen, large)
		for _, cell := range patch {
			large[cell] = !small
		}
		if small && r.isSpeck(patch) {
			for _, cell := range patch {
				r.cells[cell] = free
			}
		}
	}
	r.clearBumps(large)
}

// clearBumps makes free the single cells that stick out of unseen space into the floor. They are specks that happen to touch it.
func (r *raster) clearBumps(large []bool) {
	const mostly = 5 // of its eight neighbours
	var bumps []int
	for i := 1; i < len(large)-1; i++ {
		if !large[i] || r.cells[i-1] != free && r.cells[i+1] != free {
			continue
		}
		floor := 0
		r.neighbours(i, func(next int) {
			if r.cells[next] == free {
				floor++
			}
		})
		if floor >= mostly && r.isSpeck([]int{i}) {
			bumps = append(bumps, i)
		}
	}
	for _, i := range bumps {
		r.cells[i] = free
	}
}

// neighbours yields the cells that touch a cell, at a side or a corner.
func (r *raster) neighbours(cell int, yield func(int)) {
	x, y := cell%r.width, cell/r.width
	for v := max(y-1, 0); v <= min(y+1, r.height-1); v++ {
		for u := max(x-1, 0); u <= min(x+1, r.width-1); u++ {
			yield(v*r.width + u)
		}
	}
}

// patchAt appends the unknown cells that hang together with one, and marks them as seen.
// It stops, and returns false, once there are too many or it meets a large patch.
func (r *raster) patchAt(patch []int, cell, most int, seen, large []bool) (_ []int, small bool) {
	patch, seen[cell], small = append(patch, cell), true, true
	for i := 0; i < len(patch) && small; i++ {
		r.neighbours(patch[i], func(next int) {
			if r.cells[next] == unknown && !seen[next] {
				patch, seen[next] = append(patch, next), true
			}
			small = small && !large[next] && len(patch) <= most
		})
	}
	return patch, small
}

// isSpeck reports whether a patch is short, and has one piece of floor round it. A pocket that it shuts in does not count.
func (r *raster) isSpeck(patch []int) bool {
	left, right, bottom, top := r.width, 0, r.height, 0
	round := map[int]bool{} // the free cells that touch it, and whether each is of a piece yet
	for _, cell := range patch {
		x, y := cell%r.width, cell/r.width
		left, right, bottom, top = min(left, x), max(right, x), min(bottom, y), max(top, y)
		r.neighbours(cell, func(next int) {
			if r.cells[next] == free {
				round[next] = false
			}
		})
	}
	pieces := 0
	for cell := range round {
		if !round[cell] && r.leadsOn(cell, round) {
			pieces++
		}
	}
	return pieces == 1 && int64(max(right-left, top-bottom)+1)*r.cell <= speckSpan
}

// leadsOn marks the piece of round that a cell belongs to, and reports whether more floor lies beyond that.
func (r *raster) leadsOn(cell int, round map[int]bool) (on bool) {
	round[cell] = true
	r.neighbours(cell, func(next int) {
		byCorner := next%r.width != cell%r.width && next/r.width != cell/r.width // that way it would slip through a slanting wall
		if marked, touches := round[next]; !byCorner && !marked && r.cells[next] == free {
			on = !touches || r.leadsOn(next, round) || on
		}
	})
	return on
}
