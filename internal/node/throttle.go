package node

import (
	"time"

	"auction_routing/internal/team"
)

// throttle keeps a costly output to a small share of the time.
type throttle struct {
	busy bool
	next time.Duration
}

func (t *throttle) due(now time.Duration) bool { return !t.busy && now >= t.next }

// rest follows work that lasted from began to now, for ten times as long within limits.
func (t *throttle) rest(began, now time.Duration) {
	const least, factor = 100 * time.Millisecond, 10
	t.busy, t.next = false, began+max(least, min(factor*(now-began), time.Second))
}

// doze lets a node with nothing to do tick slowly, for waking up is most of
// what it then costs. Messages still wake it at once.
type doze struct{ busyAt time.Duration }

// next returns the time until the next tick.
func (d *doze) next(now time.Duration, busy bool, beatInterval time.Duration) time.Duration {
	const (
		linger  = 3 * time.Second
		slowest = 250 * time.Millisecond
		ticks   = 4 // per heartbeat, so that none is very late
	)
	if busy {
		d.busyAt = now
	}
	if now-d.busyAt < linger {
		return team.TickInterval
	}
	return min(max(beatInterval/ticks, team.TickInterval), slowest)
}
