package search

import (
	"context"
	"time"
)

// The search counts its work in ticks. One is the pricing of one insertion.
const (
	ticksPerWork = 200
	spliceTicks  = 16  // to draw and price a splice
	targetTicks  = 20  // to take a target out and put it back
	floorTicks   = 100 // to ask a map for a distance
)

// budget says when a search must end.
type budget struct {
	ctx   context.Context
	began time.Time
	time  time.Duration // zero is no limit
	ticks float64       // likewise
}

func newBudget(ctx context.Context, opts Options) budget {
	b := budget{ctx: ctx, ticks: float64(max(opts.Work, 0)) * ticksPerWork}
	if opts.Time > 0 {
		b.began, b.time = time.Now(), opts.Time
	}
	return b
}

// part returns a share of what is left of the budget after so many ticks, from now on.
func (b *budget) part(share float64, ticks int64) budget {
	left := share * max(1-b.spent(ticks), 1e-9)
	part := budget{ctx: b.ctx, ticks: b.ticks * left}
	if b.time > 0 {
		part.began, part.time = time.Now(), max(time.Duration(float64(b.time)*left), 1)
	}
	return part
}

// limit ends the search after so many ticks at the latest.
func (b *budget) limit(ticks float64) {
	if b.ticks == 0 || ticks < b.ticks {
		b.ticks = ticks
	}
}

// spent returns the share of the budget that is gone after so many ticks.
func (b *budget) spent(ticks int64) float64 {
	var share float64
	if b.ctx.Err() != nil {
		return 1
	}
	if b.ticks > 0 {
		share = float64(ticks) / b.ticks
	}
	if b.time > 0 {
		share = max(share, float64(time.Since(b.began))/float64(b.time))
	}
	return share
}

func (b *budget) over() bool { return b.spent(0) >= 1 }
