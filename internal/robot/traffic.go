package robot

import (
	"fmt"
	"time"

	"auction_routing/internal/robot/driver"
	"auction_routing/internal/team/traffic"
	"auction_routing/internal/travel"
)

// asideKey is the key of the leg on which a robot without one makes room.
const asideKey = 2

// pace compares the robot's clock with the wall clock, on which the network runs.
type pace struct {
	slower time.Duration // keeps step with whichever is slower at the time
	haste  float64       // the robot's seconds per wall second, lately

	wall, time time.Duration // at the last reading
	wallMark   time.Duration // at the last measure of haste, like timeMark
	timeMark   time.Duration
}

func (p *pace) read(in *Input) {
	const period = 500 * time.Millisecond
	if p.wall == 0 {
		p.time, p.timeMark = in.Time, in.Time
	}
	p.slower += min(in.Wall-p.wall, in.Time-p.time)
	p.wall, p.time = in.Wall, in.Time
	if span := in.Wall - p.wallMark; span >= period {
		const most = 1000
		p.haste, p.wallMark, p.timeMark = min(float64(in.Time-p.timeMark)/float64(span), most), in.Wall, in.Time
	}
}

// steer has traffic say how much of a leg the robot may drive. It returns the leg that the driver gets.
func (r *Robot) steer(leg *driver.Leg, out *Output) *driver.Leg {
	if r.Member.Traffic() == nil {
		return leg
	}
	r.pace.read(&r.in)
	steered, messages := r.Member.Steer(r.Traffic, traffic.Input{
		Time: r.pace.slower, Haste: r.pace.haste, At: r.in.At, Located: r.in.Lost == "", Trip: r.trip(), Hold: r.hold(), Stays: r.Driver.Stays(),
		Home: r.dock(), AtHome: r.dock() != nil && !r.away, Parks: r.started,
		Quiet: r.Driver.Stopped(), Reached: r.Driver.Reached(), Snags: r.Driver.Snags(),
	})
	out.Messages, r.course = append(out.Messages, messages...), (*driver.Course)(steered.Course)
	if job := steered.Job; job != nil {
		out.Jobs = append(out.Jobs, func() Result { return Result{traffic: new(job())} })
	}
	if hindrance := r.describeHindrance(); hindrance != r.hindrance {
		r.hindrance, out.Changed = hindrance, true
		if hindrance != "" {
			out.Notes.Warnf("%s", hindrance)
		}
	}

	if r.beside && !r.away && r.dock() != nil && r.Member.Traffic().Vacant(*r.dock()) {
		r.away, r.beside = true, false
	}

	switch c := r.course; {
	case c == nil:
	case r.homing && r.stranded():
		out.Notes = append(out.Notes, r.endLeg(&driver.End{Key: uint64(homeKey), Verdict: driver.Failed, Why: "the map shows no way"})...)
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
	if r.goal.Key == 0 {
		return nil
	}
	trip := traffic.Trip{Key: uint64(r.goal.Key), To: r.goal.Target.At, Home: r.goal.Key == homeKey}
	if r.goal.Spot != nil {
		trip.To = r.goal.Spot.At
	}
	return &trip
}

func (r *Robot) hold() traffic.Hold {
	unable := !r.Driver.Follows && !r.in.NavReady || r.Driver.Trouble() != ""
	switch {
	case r.stopping || r.Member.Paused() || r.Member.Dismissed() || r.Driver.Yielding() || unable:
		return traffic.Fixed
	case r.Driver.Staying():
		return traffic.Staying
	}
	return traffic.NotHeld
}

// Course returns what traffic lets the robot drive, or nil if it may drive as it likes.
func (r *Robot) Course() *driver.Course { return r.course }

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
	if t == nil || t.BlockedBy() == "" || r.dock() == nil {
		return false
	}
	home, _ := r.floor.Locate(*r.dock())
	return home != nil && t.Blocked(home.At)
}

// Hindrance says what about traffic needs a person, if anything does.
func (r *Robot) Hindrance() string { return r.hindrance }

func (r *Robot) describeHindrance() string {
	switch t := r.Member.Traffic(); {
	case t.BlockedBy() != "" && (r.Member.Ledger().CountOpen() > 0 || r.away && r.shutOut()):
		return fmt.Sprintf("%s is blocked by %s", r.Body.Name, t.BlockedBy())
	case !t.CutOff() || r.goal.Key == 0:
		return ""
	case r.Traffic.StopsAlone:
		return r.Body.Name + " hears no teammate, and stands still until it does, or until they are cleared"
	}
	return r.Body.Name + " hears no teammate, and drives on unprotected: it avoids only where they were last heard of"
}

// describeTraffic says what traffic has the robot do, if that is not simply to drive.
func (r *Robot) describeTraffic() string {
	t := r.Member.Traffic()
	switch {
	case t == nil || r.course == nil || r.Driver.Staying():
		return ""
	case t.MakesRoomFor() != "":
		return "making room for " + t.MakesRoomFor()
	case t.WaitsFor() != "":
		return "waiting for " + t.WaitsFor() + " to make way"
	case r.course.Aside && r.goal.Key == 0:
		return "leaving a passage"
	case r.course.Aside:
		return "making room"
	}
	return ""
}
