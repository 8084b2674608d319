package sim

import (
	"time"

	"auction_routing/internal/robot/dock"
	"auction_routing/internal/robot/driver"
	"auction_routing/internal/standin"
	"auction_routing/internal/team/traffic"
	"auction_routing/internal/travel"
)

// base joins a robot's state machines to the stand-in for its wheels and its Nav2.
type base struct {
	*standin.Robot

	host    *Host
	goal    *driver.GoalID
	endedAt time.Duration // when the last one did
	move    *dock.Goal    // that runs in its place
}

// navDelay is how long Nav2 takes to answer.
const navDelay = 5 * time.Millisecond

func (b *base) obey(out driver.Output) {
	for _, id := range out.Cancel {
		if b.goal != nil && *b.goal == id {
			b.Cancel()
			b.end(driver.Result{Outcome: driver.Canceled})
		}
	}
	if out.Send != nil {
		b.begin(out.Send)
	}
	if out.End != nil {
		b.host.wake()
	}
}

func (b *base) begin(g *driver.Goal) {
	h, w := b.host, b.host.world
	if b.On != nil || b.move != nil {
		w.violate("%s sent Nav2 a goal without undocking", h.Body.Name)
	}
	// A goal that was meant to replace a running one may cross with the end of that.
	if b.goal == nil && w.Now-b.endedAt >= navDelay && b.Swings(g.Path) {
		w.violate("%s, at %.2f and facing %.2f, sent the path %.2f without turning to it", h.Body.Name, b.At, b.Yaw, g.Path)
	}
	if b.goal != nil {
		if w.Traffic == nil {
			w.violate("%s sent a goal while another was running", h.Body.Name)
		}
		b.end(driver.Result{Outcome: driver.Aborted}) // as Nav2 ends a goal that is replaced
	}
	h.after(navDelay, func() { h.Robot.Driver.Answered(g.ID, true) })
	b.goal = &g.ID
	b.conclude(b.Go(standin.Goal{Pose: travel.Pose{At: g.At, Yaw: g.Yaw}, Path: g.Path}))
}

// advance moves the robot as far as it has come since the last call.
func (b *base) advance() {
	w := b.host.world
	f := &w.Faults
	w.building.Floor, w.building.Obstacles = w.Floor, w.Obstacles
	w.building.Quirks = standin.Quirks{
		Stray: f.Stray, Mislocation: f.Mislocation, Shortfall: f.Shortfall, TurnTime: f.TurnTime, StopTime: f.StopTime, LegFailures: f.LegFailures,
		DockFailures: f.DockFailures,
	}
	end := b.Advance(w.Now)
	if b.move != nil {
		b.finishMove(end)
	} else {
		b.conclude(end)
	}
}

// scan gives the robot its costmap, now and from then on.
func (b *base) scan() {
	h := b.host
	b.advance()
	marks, end := b.Scan(h.world.Now)
	b.conclude(end)
	h.Robot.See(marks)
	h.after(standin.ScanPeriod, b.scan)
}

// conclude reports the end of a goal, unless that is nil.
func (b *base) conclude(end *standin.End) {
	switch {
	case end == nil:
	case end.Failed:
		b.end(driver.Result{Outcome: driver.Aborted, Code: end.Code})
	default:
		b.end(driver.Result{Outcome: driver.Succeeded})
	}
}

func (b *base) end(result driver.Result) {
	h, id := b.host, *b.goal
	b.goal, b.endedAt = nil, h.world.Now
	h.after(navDelay, func() { h.Robot.Driver.Ended(id, result) })
}

// lift ends whatever drives the robot, as it is taken off the floor.
func (b *base) lift() {
	switch {
	case b.goal != nil:
		b.end(driver.Result{Outcome: driver.Aborted, Code: standin.NoProgress})
	case b.move != nil:
		b.finishMove(&standin.End{Failed: true, Code: standin.FailedToControl})
	}
	b.halt()
}

func (b *base) halt() {
	b.goal, b.move = nil, nil
	b.Halt()
}

// traffic returns the robot's settings, with what it needs to allow for the faults of its base.
func (h *Host) traffic() traffic.Config {
	const leastSlack = 0.05 // metres
	cfg, f := *h.world.Traffic, &h.world.Faults
	cfg.Radius, cfg.Speed, cfg.Tolerance = h.Base.Radius, h.Base.Speed, driver.DefaultTolerance
	cfg.Slack, cfg.Berth = max(cfg.Slack, f.Shortfall+leastSlack), max(cfg.Berth, f.Stray+f.Mislocation)
	return cfg
}
