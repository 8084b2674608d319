package driver

import (
	"slices"
	"testing"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

const tick = 100 * time.Millisecond

var (
	there     = mission.Point{X: 5}
	elsewhere = mission.Point{Y: 5}
	persons   = GoalID{1, 2, 3}
)

func config() Config {
	return Config{
		Incarnation: 7, Tolerance: DefaultTolerance, Retries: DefaultRetries, StallTimeout: 30 * time.Second,
		YieldTime: DefaultYieldTime, WorkTimeout: DefaultWorkTimeout,
	}
}

// rig steps a driver, and keeps all that it asks for.
type rig struct {
	*testing.T
	Driver
	world  Input
	frozen bool // the robot's clock

	goals           []Goal
	cancels, probes []GoalID
	works           []uint64
	ends            []End
	snags           []travel.Area
	wipes           int
}

// newRig returns a driver that has a leg, and has not yet taken a step.
func newRig(t *testing.T) *rig {
	leg := &Leg{Key: 1, At: there, Yaw: 2, Planned: 5 * time.Second}
	return &rig{T: t, Driver: Driver{Config: config()}, world: Input{Leg: leg, NavReady: true, WorkReady: true}}
}

// driving returns a driver whose first goal Nav2 has accepted.
func driving(t *testing.T) *rig {
	r := newRig(t)
	r.run(tick)
	r.Answered(r.last(), true)
	r.run(tick)
	return r
}

func (r *rig) run(span time.Duration) {
	for range span / tick {
		r.world.Wall += tick
		if !r.frozen {
			r.world.Time += tick
		}
		out := r.Step(r.world)
		if out.Send != nil {
			r.goals = append(r.goals, *out.Send)
		}
		if out.Work != 0 {
			r.works = append(r.works, out.Work)
		}
		if out.End != nil {
			r.ends = append(r.ends, *out.End)
		}
		if out.Snag != nil {
			r.snags = append(r.snags, out.Snag)
		}
		if out.Wipe {
			r.wipes++
		}
		r.cancels, r.probes = append(r.cancels, out.Cancel...), append(r.probes, out.Probe...)
	}
}

func (r *rig) last() GoalID { return r.goals[len(r.goals)-1].ID }

// spin accepts the last goal and turns the robot on the spot, as Nav2 does to recover.
func (r *rig) spin() {
	r.Answered(r.last(), true)
	r.world.Yaw++
	r.run(tick)
}

// next waits for another goal.
func (r *rig) next() {
	r.Helper()
	for sent, end := len(r.goals), r.world.Wall+time.Minute; len(r.goals) == sent; r.run(tick) {
		r.check(r.world.Wall < end, "no goal came")
	}
}

// finish accepts the last goal, ends it, and waits for the verdict.
func (r *rig) finish(result Result) {
	r.Answered(r.last(), true)
	r.Ended(r.last(), result)
	r.run(verdictDelay + tick)
}

// expect checks how many goals have been sent, and how legs have ended.
func (r *rig) expect(goals int, ends ...End) {
	r.Helper()
	if len(r.goals) != goals || !slices.EqualFunc(r.ends, ends, func(a, b End) bool { return a.Key == b.Key && a.Verdict == b.Verdict && a.Why == b.Why }) {
		r.Fatalf("at %v: %d goals and endings %v, want %d and %v", r.world.Wall, len(r.goals), r.ends, goals, ends)
	}
}

func (r *rig) check(ok bool, complaint string) {
	r.Helper()
	if !ok {
		r.Fatalf("at %v: %s", r.world.Wall, complaint)
	}
}
