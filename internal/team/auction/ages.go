package auction

import (
	"cmp"
	"math"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/ledger"
)

// ages tells which jobs starve: a stream of new and cheaper ones could put
// them off for ever. Its clock is the number of visits that it has heard of, so
// jobs that came with no visit between them are equally old.
type ages struct {
	visits int
	since  map[ledger.Key]int // per open job, when it came
	recent []int              // the same, of the jobs that were visited last
}

// ageMemory is how many visits are remembered, and so the most that a job waits for.
const ageMemory = 2048

func (g *ages) update(c *ledger.Change) {
	for _, key := range c.Visited {
		g.recent = append(g.recent[max(len(g.recent)+1-ageMemory, 0):], g.since[key])
		g.visits++
	}
	for _, key := range c.Closed {
		delete(g.since, key)
	}
	for _, key := range slices.Concat(c.Opened, c.Recurred) {
		if _, known := g.since[key]; !known {
			g.since[key] = g.visits
		}
	}
}

// cutoff returns the time before which a job must have come to starve: more
// newer ones have been visited than a fair order could explain.
func (g *ages) cutoff() int {
	const few = 10
	limit := min(few+2*len(g.since), ageMemory-1)
	if len(g.recent) <= limit {
		return 0
	}
	return slices.Sorted(slices.Values(g.recent))[len(g.recent)-1-limit]
}

// starved returns the jobs that this robot should visit right after its leg,
// the oldest first. They are on its route, or wait for a trip that has room.
func (a *Agent) starved() []ledger.Key {
	own, cutoff := &a.allocation, a.ages.cutoff()
	if cutoff == 0 || a.body.self.Behind || a.body.unfit != "" {
		return nil
	}
	candidates := slices.DeleteFunc(slices.Clone(own.route), func(key ledger.Key) bool { return key == own.leg })
	urgent := int32(math.MinInt32) // age does not outrank priority
	for _, key := range slices.Backward(candidates) {
		if r, _ := a.jobs.Open(key); r.Round == 0 { // a patrol's next round would always be there to outrank it
			urgent = r.Priority
		}
	}
	if own.review != nil {
		for key, reason := range own.review.reasons {
			if reason == mission.NextTrip || reason == mission.OutOfRange || reason == mission.LeftOut {
				candidates = append(candidates, key)
			}
		}
	}
	candidates = slices.DeleteFunc(candidates, func(key ledger.Key) bool {
		r, open := a.jobs.Open(key)
		return !open || a.ages.since[key.Job()] >= cutoff || r.Priority < urgent || r.Opens(key.Index()) > a.in.Clock
	})
	slices.SortFunc(candidates, func(x, y ledger.Key) int {
		return cmp.Or(a.ages.since[x.Job()]-a.ages.since[y.Job()], cmp.Compare(x, y))
	})
	return candidates
}
