package sim

import (
	"math"
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot/driver"
	"auction_routing/internal/travel"
)

// base is a robot's wheels, and the Nav2 that turns them.
type base struct {
	At      mission.Point
	Yaw     float64
	Pace    float64         // its true speed, as a share of the speed that it bids with
	Blocked []mission.Point // goals that it can never reach
	Lost    bool            // its Nav2 has no pose: it accepts each goal, and aborts it at once
	Metres  float64         // driven so far

	host    *Host
	goal    *driver.GoalID
	way     []mission.Point // the corners still ahead
	lastYaw float64
	failsIn float64 // metres
	movedAt time.Duration
}

// navDelay is how long Nav2 takes to answer.
const navDelay = 5 * time.Millisecond

func (b *base) obey(out driver.Output) {
	for _, id := range out.Cancel {
		if b.goal != nil && *b.goal == id {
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
	if b.goal != nil {
		w.violate("%s sent a goal while another was running", h.Body.Name)
	}
	h.after(navDelay, func() { h.Robot.Driver.Answered(g.ID, true) })
	b.goal, b.way, b.failsIn = &g.ID, nil, math.Inf(1)
	b.lastYaw = g.Yaw
	if b.Lost {
		b.end(driver.Result{Outcome: driver.Aborted})
		return
	}
	from, _ := w.Floor.Locate(b.At)
	to, _ := w.Floor.Locate(g.At)
	if from != nil && to != nil {
		b.way = w.Floor.Path(from, to)
	}
	for _, p := range b.Blocked {
		if p == g.At {
			b.way = nil
		}
	}
	if b.way == nil {
		const noValidPath = 208
		b.end(driver.Result{Outcome: driver.Aborted, Code: noValidPath})
	} else if w.chance(w.Faults.LegFailures) {
		b.failsIn = w.rng.Float64() * travel.Metres(b.way)
	}
}

// advance moves the robot as far as it has come since the last call.
func (b *base) advance() {
	w := b.host.world
	elapsed := w.Now - b.movedAt
	b.movedAt = w.Now
	if b.goal == nil {
		return
	}
	speed := b.host.Body.Speed
	if speed == 0 {
		speed = 1
	}
	left := min(elapsed.Seconds()*speed*b.Pace, b.failsIn)
	for len(b.way) > 0 {
		ahead := r2.Sub(b.way[0], b.At)
		step := min(r2.Norm(ahead), left)
		b.Metres, b.failsIn, left = b.Metres+step, b.failsIn-step, left-step
		if step < r2.Norm(ahead) {
			b.At = r2.Add(b.At, r2.Scale(step, r2.Unit(ahead)))
			break
		}
		b.At, b.way = b.way[0], b.way[1:]
		if w.Observer != nil {
			since := mission.CostOf(left / (speed * b.Pace)).Duration()
			w.Observer.Moved(w.Now-since, b.host.Body.Name, b.At)
		}
	}
	const noProgress, rounding = 105, 1e-9
	if len(b.way) == 0 {
		b.Yaw = b.lastYaw
		b.end(driver.Result{Outcome: driver.Succeeded})
	} else if b.failsIn < rounding {
		b.end(driver.Result{Outcome: driver.Aborted, Code: noProgress})
	}
}

func (b *base) end(result driver.Result) {
	h, id := b.host, *b.goal
	b.halt()
	h.after(navDelay, func() { h.Robot.Driver.Ended(id, result) })
}

func (b *base) halt() { b.goal, b.way = nil, nil }
