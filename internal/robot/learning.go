package robot

import (
	"cmp"
	"math"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot/driver"
	"auction_routing/internal/robot/pace"
)

// learning is what the robot has found out about its own pace.
type learning struct {
	learner   pace.Learner
	announced pace.Learner // as of the last auction that it caused
}

// Pace returns what the robot bids by: what it has learnt, or else its given speed.
func (r *Robot) Pace() pace.Learner {
	if given := cmp.Or(r.Body.Speed, 1); !r.Learns || r.learning.learner.Given != given {
		return pace.Learner{Given: given}
	}
	return r.learning.learner
}

// Recall gives the robot what it had learnt before a restart.
func (r *Robot) Recall(learnt pace.Learner) {
	r.learning.learner, r.learning.announced = learnt, learnt
}

// body returns the robot with that pace.
func (r *Robot) body() mission.Robot {
	body := r.Body
	if p := r.Pace(); p.Legs > 0 {
		body.Speed, body.Overhead = p.Fit()
	}
	return body
}

// learn takes a leg that has ended. If that changes the robot's times much, the team's shares and deadlines need a new auction.
func (r *Robot) learn(end *driver.End, out *Output) {
	const much = 0.2
	if !r.Learns || end.Verdict != driver.Done || end.Drove == 0 {
		return
	}
	before := r.Pace()
	if before.Legs == 0 {
		r.learning.announced = before
	}
	r.learning.learner = before
	r.learning.learner.Learn(end.Metres, end.Drove.Seconds(), end.Turned.Seconds())
	if r.learning.learner == before {
		return
	}
	out.Learnt, out.Changed = true, true
	if math.Abs(r.learning.learner.Expects(end.Metres)/r.learning.announced.Expects(end.Metres)-1) > much {
		r.learning.announced = r.learning.learner
		speed, overhead := r.learning.learner.Fit()
		out.Notes.Infof("its legs take %.1f s and then go at %.2f m/s; it now bids by that", overhead.Seconds(), speed)
		r.Member.Agent().Replan()
	}
}
