package robot

import (
	"time"

	"auction_routing/internal/robot/base"
	"auction_routing/internal/robot/dock"
	"auction_routing/internal/robot/driver"
	"auction_routing/internal/team/traffic"
	"auction_routing/internal/travel"
)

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

// steer has traffic say how much of its leg the robot may drive. It returns the leg that the driver gets.
func (r *Robot) steer(out *Output) *driver.Leg {
	leg := r.legs.leg
	if r.onDock() || r.step == Dock || r.step == Undock {
		leg = nil
	}
	r.course = nil
	if r.Member.Traffic() != nil {
		r.stepTraffic(out)
	}
	if r.course == nil && r.step == Watch {
		r.course = &travel.Course{}
	}

	switch c := r.course; {
	case c == nil || r.onDock():
	case (r.homing() || r.legs.errand.purpose == toLook) && r.stranded() && !r.barred():
		r.endErrand(&driver.End{Verdict: driver.Failed, Why: "the map shows no way"}, out)
		return nil
	case c.Aside:
		if c.Way != nil {
			r.home.leave()
		}
		if leg == nil {
			return &driver.Leg{Key: MakeRoom.key(), At: r.in.At, NoWork: true}
		}
	case c.Arrives && leg != nil && leg.NoWork: // teammates may be parked on the very spot
		beside := *leg
		beside.At = c.Way.End()
		return &beside
	}
	return leg
}

func (r *Robot) stepTraffic(out *Output) {
	in := traffic.Input{
		At: r.in.At, Located: r.in.Lost == "", Trip: r.trip(), Hold: r.hold(), Stays: r.stays(),
		Date: r.Member.Clock().Sub(0).Duration(), AtHome: r.atBase(), Parks: r.hadWork && r.step != Watch,
		Quiet: r.Driver.Stopped() && r.Docker.Moving() == dock.None, Reached: r.Driver.Reached(),
		Wedged: r.Driver.Wedged(), OnCourse: r.Driver.OnCourse(), NeedsCourse: r.needsCourse(),
	}
	r.clocks.read(&r.in)
	in.Time, in.Haste = r.clocks.slower, r.clocks.haste
	if r.docks() {
		in.Dock = r.docking.state()
	}
	in.Chargers = r.bases.approaches
	if r.awaited() {
		in.Occupies = new(r.announced.Base())
	}
	steered, messages := r.Member.Steer(r.Traffic, in)
	out.Messages, r.course = append(out.Messages, messages...), steered.Course
	r.standstill = r.Member.Traffic().Standstill()
	if steered.Reblocked {
		r.surroundings.block(r.Member.Traffic().Blocked())
	}
	for _, task := range steered.Tasks {
		out.start(func() Result { return Result{traffic: task()} })
	}
	if r.bases.Kind == base.Parking && r.Member.Traffic().EndedInGap() { // it would get no work there
		r.bases.Failed(r.in.Time)
	}
	if r.home.is == beside && r.bases.Kind != base.Nowhere && r.Member.Traffic().Vacant(r.bases.At) {
		r.home.leave()
	}
}

// atBase reports whether the robot stands where it belongs. One that has given up on its way there does not.
func (r *Robot) atBase() bool {
	gaveUp := r.home.is == content && r.hadWork && travel.Apart(r.in.At, r.bases.At) > dockReach
	return r.bases.Kind != base.Nowhere && r.home.is != away && !r.bases.noWayHome && !gaveUp
}

// needsCourse reports whether a robot that is alone must be given its way all the same. Nav2's planner knows nothing of closures,
// and another stack has no planner but ours. The robot then keeps to that for the whole leg, so that no two steer by turns.
func (r *Robot) needsCourse() bool {
	key, s := r.legs.errand.key(), &r.surroundings
	if r.Driver.Stalled() || s.Team != s.Map || r.Driver.Follows && s.Own != s.Map {
		r.ownWay = key
	}
	return key != 0 && r.ownWay == key
}

// stranded reports whether traffic finds no way on the robot's own floor.
func (r *Robot) stranded() bool {
	t := r.Member.Traffic()
	return r.course != nil && t != nil && t.Stranded()
}

// trip returns where traffic is to take the robot in its step, or nil.
func (r *Robot) trip() *traffic.Trip {
	switch e := &r.legs.errand; {
	case r.step == Dock || r.step == Undock:
		return &traffic.Trip{Key: r.step.key(), To: r.docking.moveTo, Docks: true}
	case r.step == Watch || e.purpose == noErrand:
		return nil
	case e.base.Kind == base.Charger && (e.base.Name != "" || r.battery.charging()): // it needs that very spot, and queues for it
		return &traffic.Trip{Key: e.key(), To: e.place(), Priority: base.Need(&r.announced), Charges: true}
	default:
		return &traffic.Trip{Key: e.key(), To: e.place(), Priority: e.Job.Priority, Dwells: e.Dwell > 0 || r.Driver.Works, Home: e.purpose == toBase}
	}
}

func (r *Robot) hold() traffic.Hold {
	// Nav2 may not start before a robot has left its dock, where its lidar is off.
	lidarOff := r.docking.reckons && r.onDock()
	noNav2 := !r.Driver.Follows && !r.in.NavReady && !lidarOff
	// Others wait for a robot that charges before them. One that merely stands on its dock they drive round.
	inQueue := r.legs.errand.purpose == noErrand && r.docking.move == dock.None && r.awaited()
	unable := noNav2 || r.Driver.Trouble() != "" || r.onDock() && r.docking.move == dock.None && !inQueue
	switch {
	case r.stopping || r.Member.Paused() || r.Member.Dismissed() || r.Driver.Yielding() || unable:
		return traffic.Fixed
	case r.Driver.Staying() || inQueue:
		return traffic.Staying
	}
	return traffic.NotHeld
}

// Course returns what traffic lets the robot drive, or nil if it may drive as it likes.
func (r *Robot) Course() *travel.Course { return r.course }

// WaitsFor returns the teammate that the robot stands still for, if any.
func (r *Robot) WaitsFor() string {
	if queue := r.standstill.Queue; queue != nil && r.standstill.Queues {
		return queue[len(queue)-1]
	}
	return r.standstill.WaitsFor
}

// Parked reports whether traffic is done with the robot: it neither makes room nor leaves a passage.
func (r *Robot) Parked() bool { return r.Member.Traffic() == nil || r.Member.Traffic().Parked() }
