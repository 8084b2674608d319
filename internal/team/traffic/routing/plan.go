package routing

import (
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// LeastSpan is how many metres of a long route are planned at a time, unless the robot is fast.
const LeastSpan = 25

// Request asks for a route, or for a better or longer one.
type Request struct {
	Ground
	Hazards  []Hazard
	Occupied []Hazard // where it cannot end
	Within   float64  // metres from To that it may end instead

	From, To mission.Point
	After    float64     // metres that the robot has to drive to From
	Old      travel.Line // nil if it has no route
	Complete bool        // that leads all the way
	Span     float64
}

// Route is the answer to a Request.
type Route struct {
	Path     travel.Line // nil if the route is to stay as it is, or there is none
	Complete bool

	Stranded  bool                     // the map itself shows no way
	Barred    travel.Line              // the shortest path, if forbidden hazards bar every one
	Enclosure func(mission.Point) bool // see Scene.Enclosure
}

// Plan answers the request.
func (r *Request) Plan() Route {
	const leastGain = 0.3 // metres that a new route must save, or the robot would dither
	scene := NewScene(r.Ground, r.Hazards)
	to := NewScene(r.Ground, r.Occupied).Beside(r.To, r.From, r.Within)
	path, complete, gain := r.Old, r.Complete, leastGain
	if path == nil || complete && travel.Apart(path.End(), to) > r.Radius {
		path, complete, gain = travel.Line{r.From}, false, leastGain/3
	}
	fresh := !complete && path.Length() < r.Span/2
	if fresh {
		onward := travel.Way(r.Floor, path.End(), to)
		if onward == nil {
			return Route{Stranded: true}
		}
		path = path.Then(onward...)
		length := r.Span
		for length < min(path.Length(), 2*r.Span) && !scene.Vacant(path.At(length)) {
			length++
		}
		path, complete = path.Cut(0, length), length >= path.Length()
	}

	better := scene.Improve(path, r.After, gain)
	barred := better == nil && scene.Cost(path, r.After) == Forbidden
	if barred && !complete { // the way may lead round the part that was planned
		better, complete = scene.Improve(path.Then(travel.Way(r.Floor, path.End(), to)...).Then(to), r.After, gain), true
		barred = better == nil
	}
	switch {
	case barred:
		walls := slices.DeleteFunc(slices.Clone(r.Hazards), func(h Hazard) bool { return h.Toll != Forbidden })
		return Route{Barred: path, Enclosure: NewScene(r.Ground, walls).Enclosure(r.From)}
	case better != nil:
		return Route{Path: better, Complete: complete}
	case fresh:
		return Route{Path: path, Complete: complete}
	}
	return Route{}
}
