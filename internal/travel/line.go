package travel

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"auction_routing/internal/mission"
)

// Line is a path, as its corners. It has at least one, and is never changed once
// made. Places on it are given in metres from its start.
type Line []mission.Point

// Apart returns the distance between two points, in metres.
func Apart(a, b mission.Point) float64 {
	d := r2.Sub(a, b)
	return math.Sqrt(d.X*d.X + d.Y*d.Y)
}

// Direction returns the unit vector from a to b, or zero if they are one point.
func Direction(a, b mission.Point) r2.Vec {
	if d := Apart(a, b); d > 0 {
		return r2.Scale(1/d, r2.Sub(b, a))
	}
	return r2.Vec{}
}

// Between returns the point that lies a share of the way from a to b.
func Between(a, b mission.Point, share float64) mission.Point {
	return r2.Add(a, r2.Scale(share, r2.Sub(b, a)))
}

// Foot returns the point from a to b that is nearest to p, and its share of the way.
func Foot(a, b, p mission.Point) (mission.Point, float64) {
	along, share := r2.Sub(b, a), 0.0
	if square := r2.Dot(along, along); square > 0 {
		share = min(max(r2.Dot(r2.Sub(p, a), along)/square, 0), 1)
	}
	return Between(a, b, share), share
}

// Length returns the line's length in metres.
func (l Line) Length() float64 { return Metres(l) }

// End returns the last corner.
func (l Line) End() mission.Point { return l[len(l)-1] }

// find returns a place on the line, and the index of the first corner beyond it.
func (l Line) find(s float64) (mission.Point, int) {
	for i := 1; i < len(l); i++ {
		step := Apart(l[i-1], l[i])
		if s < step {
			return Between(l[i-1], l[i], max(s, 0)/step), i
		}
		s -= step
	}
	return l.End(), len(l)
}

// At returns a place on the line, or the end that it lies beyond.
func (l Line) At(s float64) mission.Point {
	p, _ := l.find(s)
	return p
}

// Cut returns the part between two places.
func (l Line) Cut(from, to float64) Line {
	first, i := l.find(from)
	last, j := l.find(max(to, from))
	return append(make(Line, 0, j-i+2), first).extend(l[i:j]...).extend(last)
}

// From returns the part from a place on.
func (l Line) From(s float64) Line { return l.Cut(s, math.Inf(1)) }

// Reversed returns the line from its end to its start.
func (l Line) Reversed() Line {
	back := slices.Clone(l)
	slices.Reverse(back)
	return back
}

// Then returns the line with further corners.
func (l Line) Then(corners ...mission.Point) Line {
	return append(make(Line, 0, len(l)+len(corners)), l...).extend(corners...)
}

// extend drops a corner that repeats the last, since that would have no direction.
func (l Line) extend(corners ...mission.Point) Line {
	const same = 1e-7 // metres
	for _, p := range corners {
		if Apart(l.End(), p) > same {
			l = append(l, p)
		}
	}
	return l
}

// Nearest returns the place that is nearest to p, and how near. Of equals it is the first.
func (l Line) Nearest(p mission.Point) (s, distance float64) {
	distance = Apart(l[0], p)
	passed := 0.0
	for i := 1; i < len(l); i++ {
		foot, share := Foot(l[i-1], l[i], p)
		step := Apart(l[i-1], l[i])
		if d := Apart(foot, p); d < distance {
			s, distance = passed+share*step, d
		}
		passed += step
	}
	return s, distance
}

// Passed is Nearest for a robot at p that has set off along the line. The line may double back
// and pass the robot again, and nearer, so only its start is looked at.
func (l Line) Passed(p mission.Point) (s, distance float64) {
	return l.Cut(0, 2*Apart(l[0], p)).Nearest(p)
}

// TurnsBack reports whether a robot that drives the line and then the next makes a turn too sharp to take without a stop.
func (l Line) TurnsBack(next Line) bool {
	const glance, sharpest = 0.3, -0.3 // metres, and the cosine of a turn
	return r2.Dot(Direction(l.At(l.Length()-glance), l.End()), Direction(next[0], next.At(glance))) < sharpest
}

// NextTurn returns the first place after a given one where the line turns back, or else its length.
func (l Line) NextTurn(after float64) (s float64) {
	for i := 1; i < len(l); i++ {
		s += Apart(l[i-1], l[i])
		if s > after && l[:i+1].TurnsBack(l[i:]) {
			break
		}
	}
	return s
}

// Distance returns how near the line comes to p.
func (l Line) Distance(p mission.Point) float64 {
	least := r2.Norm2(r2.Sub(l[0], p))
	for i := 1; i < len(l); i++ {
		foot, _ := Foot(l[i-1], l[i], p)
		least = min(least, r2.Norm2(r2.Sub(foot, p)))
	}
	return math.Sqrt(least)
}

// Gap returns how near two lines come to each other.
func (l Line) Gap(o Line) float64 {
	side := func(a, b, p mission.Point) float64 { return r2.Cross(r2.Sub(b, a), r2.Sub(p, a)) }
	for i := 1; i < len(l); i++ {
		for j := 1; j < len(o); j++ {
			a, b, c, d := l[i-1], l[i], o[j-1], o[j]
			if side(a, b, c)*side(a, b, d) < 0 && side(c, d, a)*side(c, d, b) < 0 {
				return 0
			}
		}
	}
	gap := math.Inf(1)
	for _, p := range l {
		gap = min(gap, o.Distance(p))
	}
	for _, p := range o {
		gap = min(gap, l.Distance(p))
	}
	return gap
}

// Stride is the resolution of Clear and Within, in metres.
const Stride = 0.02

// Clear returns how far the line leads before it comes within apart of another,
// or infinity if it never does. A line that starts too near may lead away.
func (l Line) Clear(of Line, apart float64) float64 {
	const leastSlope = 0.01
	length, d := l.Length(), of.Distance(l[0])
	for s := 0.0; s < length; {
		step := max(d-apart, Stride)
		next := of.Distance(l.At(s + step))
		if next < apart && next < d+leastSlope*min(step, length-s) {
			return s
		}
		s, d = s+step, next
	}
	return math.Inf(1)
}

// Within returns the first part of the line that lies within apart of another.
// Both ends are infinite if there is none.
func (l Line) Within(of Line, apart float64) (from, to float64) {
	length := l.Length()
	cross := func(s float64, inwards bool) float64 {
		for ; ; s = min(s, length) {
			depth := apart - of.Distance(l.At(s))
			switch {
			case depth > 0 == inwards:
				return s
			case s >= length:
				return math.Inf(1)
			}
			s += max(math.Abs(depth), Stride)
		}
	}
	from = cross(0, true)
	if math.IsInf(from, 1) {
		return from, from
	}
	return from, min(cross(from, false), length)
}
