package travel

import (
	"math"
	"slices"
)

// scout finds the way between two places by A*. For places that lie close, that is far less work than a field.
type scout struct {
	*graph
	goal    vec
	reached []fine // by corner, from the start
	left    []fine // by corner, straight to the goal; unreached if that is out of sight
	touched []int32
	open    queue
	best    fine
}

func newScout(g *graph) *scout {
	unknown := slices.Repeat([]fine{unreached}, len(g.corners))
	return &scout{graph: g, reached: unknown, left: slices.Clone(unknown)}
}

// measure returns exactly what a field would for two eyes that do not see each other,
// and how many arcs it has looked at. It gives up, with unreached, after most of them.
func (s *scout) measure(from, to vec, fromView, toView []sighting, most int) (length fine, looks int) {
	s.goal, s.best, s.open, s.touched = to, unreached, s.open[:0], s.touched[:0]
	for _, seen := range toView {
		s.left[seen.corner] = seen.length
	}
	for _, seen := range fromView { // a single bend often settles it, and spares the queue
		s.best = min(s.best, seen.length+s.left[seen.corner])
	}
	for _, seen := range fromView {
		s.reach(seen.corner, none, seen.length)
	}
	for looks = len(fromView); len(s.open) > 0 && s.open[0].length < s.best; {
		if looks > most {
			s.best = unreached
			break
		}
		looks += s.expand(s.open.pop(), from)
	}
	for _, seen := range toView {
		s.left[seen.corner] = unreached
	}
	for _, corner := range s.touched {
		s.reached[corner] = unreached
	}
	return s.best, looks
}

func (s *scout) expand(v visit, eye vec) (looks int) {
	length := s.reached[v.corner]
	if v.length > length+s.atLeast(v.corner) {
		return 0
	}
	if v.from != none {
		eye = s.corners[v.from].pos
	}
	arcs, maxLean := s.onward(v.corner, eye)
	for _, l := range arcs {
		if l.lean > maxLean {
			break
		}
		s.reach(l.to, v.corner, length+l.length)
		looks++
	}
	return looks + 1
}

func (s *scout) reach(corner, from int32, length fine) {
	if length >= s.reached[corner] {
		return
	}
	if whole := length + s.atLeast(corner); whole < s.best {
		s.reached[corner], s.touched = length, append(s.touched, corner)
		s.best = min(s.best, length+s.left[corner])
		s.open.push(visit{whole, corner, from})
	}
}

// atLeast returns a little less than the straight line from a corner to the goal, so that rounding never changes the result.
func (s *scout) atLeast(corner int32) fine {
	const scale = (1 << fineBits) * (1 - 1e-6)
	d := s.corners[corner].pos.minus(s.goal)
	return fine(math.Sqrt(float64(d.x*d.x)+float64(d.y*d.y)) * scale)
}
