package auction

import (
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/ledger"
)

// roundEnd returns by when a patrol's last stop must begin, to keep its period with a little to spare.
func roundEnd(r *ledger.Record) ledger.Time {
	end := max(r.Since, r.KeptUp).Add(r.Every - r.Every/20)
	if r.Round > 0 {
		end = end.Add(-r.StopAt(r.Stops() - 1).Dwell)
	}
	return end
}

// roundDue returns when that stop is planned to begin at the latest, in a team that is so far behind. One that is not behind
// has a margin, which shrinks as the time comes. A fixed one would make a round late by the least delay, and so put it behind all that are on time.
func roundDue(r *ledger.Record, now ledger.Time, delay mission.Cost) ledger.Time {
	due := roundEnd(r)
	if delay == 0 {
		due = due.Add(-max(due.Sub(now), 0) / 10)
	}
	return max(due.Add(delay), r.Opens(r.Stops()-1).Add(delay/2))
}

// backlog is how far behind a team is with its patrols.
//
// A late job goes behind all that are on time. Patrols keep coming, so in a team with too many, a late one would starve.
// Such a team therefore puts all their deadlines off by the same delay, which is about what its plans need.
type backlog struct {
	delay mission.Cost
	shown mission.Cost // of that, for people; it follows only large changes
}

// update follows a plan that has just been adopted.
func (b *backlog) update(p *outcome, jobs Jobs) {
	var needed, period, longest mission.Cost
	for _, t := range p.routes {
		for _, s := range t.Stops {
			r, open := jobs.Open(s.Key)
			if !open || r.Every == 0 || s.Key.Index() != r.Stops()-1 {
				continue
			}
			longest = max(longest, s.Arrival)
			if behind := p.snapshot.clock.Add(s.Arrival).Sub(roundEnd(&r)); behind > needed {
				needed, period = behind, r.Every
			}
		}
	}
	switch margin := (period + needed) / 20; {
	case needed <= b.delay && !p.resold: // or trades could go on for ever, each for the deadlines that the last has brought
	case needed <= b.delay: // never with a fresh margin, or each plan could put the same place off a little further
		b.delay = min(b.delay, needed+margin)
	default: // a plan may sacrifice one place, so that says little about how much more is needed
		b.delay = min(needed+margin, max(b.delay+(period+b.delay)/10, longest-period))
	}
	if change := max(needed-b.shown, b.shown-needed); change > (period+b.shown)/10 {
		b.shown = needed
	}
}

// keeps returns the period that the team keeps for a patrol, or zero if that is about its own.
func (b *backlog) keeps(every mission.Cost) mission.Cost {
	if every == 0 || b.shown <= every/10 {
		return 0
	}
	return mission.CostOf((every + b.shown).Duration().Round(time.Second).Seconds())
}
