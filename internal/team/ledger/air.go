package ledger

import (
	"time"

	"auction_routing/internal/team/fingerprint"
)

// air tells whether the team's pages leave room for another request. Each page,
// sent or heard, holds it up for a while, which differs from robot to robot: the
// first to ask then keeps the others from asking for the same.
type air struct {
	busyUntil time.Duration
	requests  uint64 // seen so far; each gives the robots another order
}

func (a *air) carry(now, retry time.Duration, robot uint32, m *Message) {
	const mostBursts, steps = 8, 256
	if len(m.Summary) > 0 {
		a.requests++
	}
	least := retry / 2 / pagesPerBurst
	draw := fingerprint.Of().Number(uint64(robot)).Number(a.requests).Sum() % steps
	hold := least + 2*least*time.Duration(draw)/steps
	a.busyUntil = min(max(a.busyUntil, now)+hold, now+mostBursts*pagesPerBurst*hold)
}

func (a *air) clear(now time.Duration) bool { return now >= a.busyUntil }
