package traffic

import (
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/membership"
	"auction_routing/internal/team/traffic/routing"
	"auction_routing/internal/team/traffic/safety"
	"auction_routing/internal/travel"
)

// self is what all parts of a Controller know: the robot, its floor, its claim and its teammates.
type self struct {
	id    membership.ID
	cfg   Config
	in    Input
	floor travel.Floor
	guard *safety.Guard
	peers peers
	rank  rank
	out   Output
}

// Paths are planned a little wider than claims need, and a robot waits wider still,
// so that rounding cannot make one block another.
const (
	planningPad = 0.03 // metres
	waitingPad  = 0.06
	rounding    = 1e-6
)

// reviewPeriod is how often a robot thinks again about its route, or the place where it waits.
const reviewPeriod = time.Second

func (s *self) since(t time.Duration) time.Duration { return s.in.Time - t }

// at returns where the robot's claim begins.
func (s *self) at() mission.Point { return s.guard.Route()[0] }

// horizon is how far ahead the robot claims: enough not to slow down while it waits for answers.
func (s *self) horizon() float64 {
	const seconds, roundTrip, least = 3, 0.3, 1.5 // seconds, seconds and metres
	return max(max(seconds, roundTrip*s.in.Haste)*s.cfg.Speed, least)
}

func (s *self) ground() routing.Ground {
	return routing.Ground{Floor: s.floor, Radius: s.cfg.Radius, Speed: s.cfg.Speed, Berth: s.cfg.Berth}
}

// apart is the least distance between this robot's claim and p's.
func (s *self) apart(p *peer) float64 { return s.guard.Apart(p.Peer) }

// bodies returns as hazards the claims of the teammates for which keep holds.
func (s *self) bodies(keep func(*peer) bool, toll float64) (hazards []routing.Hazard) {
	for _, p := range s.peers.all {
		if keep(p) {
			hazards = append(hazards, routing.Along(p.Claim(), routing.Hazard{Radius: s.apart(p) + planningPad, Toll: toll})...)
		}
	}
	return hazards
}

// drawTicket ranks the robot behind all that are under way.
func (s *self) drawTicket() {
	s.peers.ticket = min(s.peers.ticket+1, maxTicket)
	s.rank = rank{s.peers.ticket, s.id}
}

// Task is slow work. It is safe to run beside the Controller and beside other tasks.
type Task func() Result

// Result is what a Task has worked out. Calling it passes that to the Controller.
type Result func()

// worker runs a part's tasks, one at a time.
type worker struct {
	running bool
	number  int
}

// abandon has the result of the running task ignored.
func (w *worker) abandon() { w.running, w.number = false, w.number+1 }

// start has work run as a task, which must not touch the Controller, and then passes its result to finish.
func start[T any](s *self, w *worker, work func() T, finish func(T)) {
	w.abandon()
	w.running = true
	number := w.number
	s.out.Tasks = append(s.out.Tasks, func() Result {
		result := work()
		return func() {
			if w.number == number {
				w.running = false
				finish(result)
			}
		}
	})
}
