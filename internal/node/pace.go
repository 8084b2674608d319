package node

import "time"

// pace keeps a costly output to a small share of the time.
type pace struct {
	busy bool
	next time.Duration
}

func (p *pace) due(now time.Duration) bool { return !p.busy && now >= p.next }

// rest follows work that lasted from began to now, for ten times as long within limits.
func (p *pace) rest(began, now time.Duration) {
	const least, factor = 100 * time.Millisecond, 10
	p.busy, p.next = false, began+max(least, min(factor*(now-began), time.Second))
}
