package planner

import "auction_routing/internal/mission"

// Time is microseconds: exact wherever robots must agree, and floating point in
// the search, which scales whole pieces of a route from one robot's pace to another's.
type Time interface{ mission.Cost | float64 }

// Segment is what a piece of a route adds up to. Route, Exact, and the bidder and the search
// of targets all join segments. Where the clock or a load matters, the last two ask a [Timetable].
type Segment[T Time] struct {
	Stops    int
	Length   mission.Length
	Time     T // from its start to its end
	Arrivals T // the sum, over its stops, of the time from its start to the arrival there
}

// Leg returns a drive with no stop.
func Leg[T Time](length mission.Length, time T) Segment[T] {
	return Segment[T]{Length: length, Time: time}
}

// Stay returns a stop, from the arrival to the departure.
func Stay[T Time](dwell T) Segment[T] { return Segment[T]{Stops: 1, Time: dwell} }

// Then returns s followed by next.
func (s Segment[T]) Then(next Segment[T]) Segment[T] {
	return Segment[T]{s.Stops + next.Stops, s.Length + next.Length, s.Time + next.Time, s.Arrivals + next.Arrivals + T(next.Stops)*s.Time}
}

// Detour returns what a route gains by one more stop, which lies the time in from the one
// before it. The robot drives so much further, and longer, than on the leg that is replaced.
// Joined to the end of the route, it gives the new stops, length and time.
func Detour[T Time](in, dwell T, further mission.Length, longer T) Segment[T] {
	return Segment[T]{1, further, longer + dwell, in}
}

// Without takes a detour off a route again, but for its arrivals.
func (s Segment[T]) Without(detour Segment[T]) Segment[T] {
	return Segment[T]{s.Stops - detour.Stops, s.Length - detour.Length, s.Time - detour.Time, s.Arrivals}
}

// ArrivalsAdded returns what a detour adds to a route's Arrivals, if it starts at
// the time leave and so many stops come later.
func (s Segment[T]) ArrivalsAdded(leave T, later int) T {
	return leave + s.Arrivals + T(later)*s.Time
}

// Fits reports whether a whole route is within a robot's range. One with no stop always is.
func (s Segment[T]) Fits(reach mission.Length) bool { return s.Length <= reach || s.Stops == 0 }

// Value returns what a whole route counts for: its arrivals under Ave, and else its time.
func (s Segment[T]) Value(ave bool) T {
	if ave {
		return s.Arrivals
	}
	return s.Time
}

// Measured is a segment in whole microseconds.
type Measured = Segment[mission.Cost]

// Departure returns the start of any route of r: the time until it is free.
func (r *Robot) Departure() Measured { return Leg(0, r.Busy) }

// Leg returns r's drive over the given length.
func (r *Robot) Leg(length mission.Length) Measured { return Leg(length, r.Drive(length)) }
