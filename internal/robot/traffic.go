package robot

import (
	"time"

	"auction_routing/internal/robot/dock"
	"auction_routing/internal/robot/driver"
	"auction_routing/internal/team/traffic"
	"auction_routing/internal/travel"
)

// asideKey is the key of the leg on which a robot without one makes room.
const asideKey = 2

// clocks compares the robot's clock with the wall clock, on which the network runs.
type clocks struct {
	slower time.Duration // keeps step with whichever is slower at the time
	haste  float64       // the robot's seconds per wall second, lately

	wall, time time.Duration // at the last reading
	wallMark   time.Duration // at the last measure of haste, like timeMark
	timeMark   time.Duration
}

func (c *clocks) read(in *Input) {
	const period = 500 * time.Millisecond
	if c.wall == 0 {
		c.time, c.timeMark = in.Time, in.Time
	}
	c.slower += min(in.Wall-c.wall, in.Time-c.time)
	c.wall, c.time = in.Wall, in.Time
	if span := in.Wall - c.wallMark; span >= period {
		const most = 1000
		c.haste, c.wallMark, c.timeMark = min(float64(in.Time-c.timeMark)/float64(span), most), in.Wall, in.Time
	}
}

// steer has traffic say how much of a leg the robot may drive. It returns the leg that the driver gets.
func (r *Robot) steer(leg *driver.Leg, out *Output) *driver.Leg {
	if r.Member.Traffic() == nil {
		return leg
	}
	r.clocks.read(&r.in)
	steered, messages := r.Member.Steer(r.Traffic, traffic.Input{
		Time: r.clocks.slower, Haste: r.clocks.haste, At: r.in.At, Located: r.in.Lost == "", Trip: r.trip(), Hold: r.hold(), Stays: r.stays(),
		Home: r.base(), AtHome: r.base() != nil && !r.away, Dock: r.dockState(), Parks: r.started,
		Quiet: r.Driver.Stopped() && r.Docker.Moving() == dock.None, Reached: r.Driver.Reached(),
		Wedged: r.Driver.Wedged(), NeedsCourse: r.Driver.Stalled(), Snags: r.Driver.Snags(),
	})
	out.Messages, r.course = append(out.Messages, messages...), steered.Course
	if task := steered.Task; task != nil {
		out.Tasks = append(out.Tasks, func() Result { return Result{traffic: new(task())} })
	}

	if r.beside && !r.away && r.base() != nil && r.Member.Traffic().Vacant(*r.base()) {
		r.away, r.beside = true, false
	}

	switch c := r.course; {
	case c == nil || r.onDock():
	case r.homing && r.stranded():
		r.endLeg(&driver.End{Key: uint64(homeKey), Verdict: driver.Failed, Why: "the map shows no way"}, out)
		return nil
	case c.Aside:
		r.away = r.away || c.Way != nil
		if leg == nil {
			return &driver.Leg{Key: asideKey, At: r.in.At, Home: true}
		}
	case c.Arrives && leg != nil && leg.Home: // teammates may be parked on the very spot
		beside := *leg
		beside.At, r.beside = c.Way.End(), travel.Apart(c.Way.End(), leg.At) > r.Driver.Tolerance
		return &beside
	}
	return leg
}

func (r *Robot) stranded() bool { return r.course != nil && r.Member.Traffic().Stranded() }

func (r *Robot) trip() *traffic.Trip {
	if r.move != dock.None || r.goal.Key == 0 {
		return r.dockingTrip()
	}
	trip := traffic.Trip{Key: uint64(r.goal.Key), To: r.goal.At, Home: r.goal.Key == homeKey}
	if r.goal.Spot != nil {
		trip.To = r.goal.Spot.At
	}
	return &trip
}

func (r *Robot) hold() traffic.Hold {
	unable := !r.Driver.Follows && !r.in.NavReady || r.Driver.Trouble() != "" || r.onDock() && r.move == dock.None
	switch {
	case r.stopping || r.Member.Paused() || r.Member.Dismissed() || r.Driver.Yielding() || unable:
		return traffic.Fixed
	case r.Driver.Staying():
		return traffic.Staying
	}
	return traffic.NotHeld
}

// Course returns what traffic lets the robot drive, or nil if it may drive as it likes.
func (r *Robot) Course() *travel.Course { return r.course }

// WaitsFor returns the teammate that the robot stands still for, if any.
func (r *Robot) WaitsFor() string {
	if t := r.Member.Traffic(); t != nil {
		return t.WaitsFor()
	}
	return ""
}

// Parked reports whether traffic is done with the robot: it neither makes room nor leaves a passage.
func (r *Robot) Parked() bool { return r.Member.Traffic() == nil || r.Member.Traffic().Parked() }

// shutOut reports whether other robots keep this one from its home.
func (r *Robot) shutOut() bool {
	t := r.Member.Traffic()
	if t == nil || t.BlockedBy() == "" || r.base() == nil {
		return false
	}
	home, _ := r.floor.Locate(*r.base())
	return home != nil && t.Blocked(home.At)
}
