package auction

import (
	"math"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// BusyStop is a place where a teammate is to stay for long. A stop there counts as opening only after that,
// so that a robot does other work first, rather than queue.
type BusyStop struct {
	At  mission.Point
	For mission.Cost
}

// busyFor returns for how long a teammate keeps the robot from a place.
func (s *Self) busyFor(at mission.Point) (time mission.Cost) {
	for _, b := range s.BusyStops {
		if math.Hypot(b.At.X-at.X, b.At.Y-at.Y) < s.Apart {
			time = max(time, b.For)
		}
	}
	return time
}

// legIsBusy reports whether the robot's leg leads to a busy stop.
func (a *Agent) legIsBusy() bool {
	self, leg := &a.body.self, a.allocation.leg
	if self.BusyStops == nil || leg == 0 || self.Staying {
		return false
	}
	r, open := a.jobs.Open(leg)
	return open && self.busyFor(r.StopAt(leg.Index()).At()) > 0
}

// avoidQueue asks for an auction when the robot's leg turns out to lead to a busy stop, once for each leg.
func (a *Agent) avoidQueue() {
	if own := &a.allocation; own.busyLeg != own.leg && a.legIsBusy() && a.jobs.CountOpen() > 1 {
		own.busyLeg = own.leg
		a.Replan()
	}
}

// Closing is an area that is about to be closed. Its times count from now.
type Closing struct {
	Pieces      []travel.Area
	From, Until mission.Cost
}

// Covers reports whether a place lies in the area.
func (c *Closing) Covers(at mission.Point) bool {
	return slices.ContainsFunc(c.Pieces, func(piece travel.Area) bool { return piece.Distance(at) == 0 })
}

// postpone has the stops of a job open only once teammates have left them.
// A stop that the robot cannot make before its area closes opens when that does.
func (s *Self) postpone(job *mission.Job) {
	for i := range job.Stops {
		stop := &job.Stops[i]
		stop.Earliest = max(stop.Earliest, s.busyFor(stop.At))
		for _, c := range s.Closing {
			soonest := max(stop.Earliest, s.Robot.Drive(mission.LengthOf(travel.Apart(s.Robot.At, stop.At))))
			if c.Covers(stop.At) && soonest+stop.Dwell > c.From {
				stop.Earliest = max(stop.Earliest, c.Until)
			}
		}
	}
}
