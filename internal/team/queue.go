package team

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/ledger"
)

// queue holds the orders that wait their turn. An order is judged against
// the ledger, so a robot that may lag behind its team first catches up.
type queue struct {
	orders []queued
	size   int

	informed  bool          // it has heard a robot that has caught up, or has caught up itself
	started   bool          // it has caught up once
	catchUpBy time.Duration // it waits until then at most; zero if it does not wait
	polling   bool          // the next order waits for fresh heartbeats
}

type queued struct {
	Order
	came time.Duration
}

const (
	maxQueued  = 4 * mission.MaxStops // orders and their jobs
	listenTime = 2 * time.Second      // how long a robot that has just started listens for a team
	// pollTime is how long an order waits for teammates to say what they know. It ends before `fleet` asks another robot.
	pollTime = 1500 * time.Millisecond
)

// teamView is what the queue needs to know of the teammates.
type teamView struct {
	whole    bool // as many robots are there as team_size says
	agreed   bool // all have the same ledger as this one
	informed bool // one of them has caught up, so this robot has the team's moment, and knows of a pause
}

func (q *queue) add(o Order, now time.Duration, moments *ledger.Moments) error {
	switch {
	case !o.Given.Valid():
		return errors.New("the moment at which it was given is out of range")
	case o.size()-1 > mission.MaxStops:
		return fmt.Errorf("%d targets and stops are more than the limit of %d", o.size()-1, mission.MaxStops)
	case q.size+o.size() > maxQueued && o.Command != Pause:
		return errors.New("too many requests are waiting; send it again later")
	}
	moments.Follow(o.Given)
	if o.Given == 0 && q.informed {
		o.Given = moments.Next()
	}
	q.orders = append(q.orders, queued{o, now})
	q.size += o.size()
	return nil
}

// catchUp has orders wait until the team's ledgers agree, or until the given time.
func (q *queue) catchUp(by time.Duration) {
	if q.catchUpBy == 0 {
		q.catchUpBy = by
	}
}

// listen takes in how the team stands.
func (q *queue) listen(now time.Duration, team teamView, moments *ledger.Moments) {
	heardEnough := q.started || now >= listenTime || team.whole
	if q.catchUpBy != 0 && (heardEnough && team.agreed || now >= q.catchUpBy) {
		q.started, q.catchUpBy = true, 0
	}
	if q.informed || !heardEnough && !team.informed {
		return
	}
	// Only now can it tell at which of the team's moments its first orders came.
	q.informed = true
	var last ledger.Moment
	for i := range q.orders {
		if o := &q.orders[i]; o.Given == 0 {
			waited := now - o.came
			if o.Command == Pause { // a teammate that was off meanwhile has not counted that time, and might refuse it as old
				waited = 0
			}
			last = max(moments.Now().Add(-waited), last.Add(time.Microsecond))
			o.Given = last
		}
	}
	moments.Follow(last)
}

// next takes out the order whose turn it is, or returns nil. A pause does not wait
// behind one that is held up, since its moment says where it belongs among the others.
func (q *queue) next(now time.Duration, mayTake func(o *Order, waitsForTeam bool) bool) *Order {
	q.polling = false
	if len(q.orders) == 0 || !q.informed {
		return nil
	}
	// An order from `fleet` may follow closely on one that another robot has taken.
	waitsForTeam := q.orders[0].ID != 0 && now-q.orders[0].came < pollTime
	if q.catchUpBy != 0 || !mayTake(&q.orders[0].Order, waitsForTeam) {
		i := slices.IndexFunc(q.orders, func(o queued) bool { return o.Command == Pause })
		if i < 0 {
			q.polling = waitsForTeam
			return nil
		}
		pause := q.orders[i]
		copy(q.orders[1:], q.orders[:i])
		q.orders[0] = pause
	}
	o := q.orders[0].Order
	q.orders[0] = queued{}
	q.orders = q.orders[1:]
	q.size -= o.size()
	return &o
}
