package auction

import (
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/travel"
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
	next  mission.Cost // by the newest plan. An auction's own plan is poor until it has been traded, so this counts only from the next auction
	shown mission.Cost // of that, for people; it follows only large changes
}

// at returns the delay for an auction, which may be one that only trades.
func (b *backlog) at(resells bool) mission.Cost {
	if resells {
		return b.next
	}
	return b.delay
}

// update follows a plan that has just been adopted.
func (b *backlog) update(p *outcome, jobs Jobs) {
	if p.resold {
		b.delay = b.next
	}
	var needed, period, wait, all mission.Cost
	for _, t := range p.routes {
		wait, all = wait+t.Finish[0].Wait, all+min(t.Finish[0].Cost, mission.MaxTime)
		for _, s := range t.Stops {
			r, open := jobs.Open(s.Key)
			if !open || r.Every == 0 || s.Key.Index() != r.Stops()-1 {
				continue
			}
			left := roundEnd(&r).Sub(p.snapshot.clock)
			if s.Arrival-left > needed {
				needed, period = min(s.Arrival-left, mission.MaxTime), r.Every
			}
		}
	}
	var tour mission.Cost
	if needed > 0 {
		tour = min(p.tour(), mission.MaxTime)
	}
	ample := max(tour+tour/8-period, 0) // a longer delay would only be used up
	switch margin := (period + needed) / 20; {
	case needed <= b.delay && wait > all/10: // the team has time to spare, and a plan uses up whatever delay it is allowed
		b.next = needed * 9 / 10
	case needed <= b.delay: // never with a fresh margin, or each plan could put the same place off a little further
		b.next = max(min(b.delay, needed+margin), b.delay*3/4-mission.Second)
	default: // a plan may sacrifice one place, so that says little
		b.next = max(min(needed+margin, b.delay+(period+b.delay)/5), tour-period)
	}
	if needed > 0 {
		b.next = min(b.next, max(ample, b.delay*9/10, period/20))
	}
	// After a pause a team is far behind, but not for too much work.
	if lasting := min(needed, ample); max(lasting-b.shown, b.shown-lasting) > (period+b.shown)/10 {
		b.shown = lasting
	}
}

// tour returns about how long the team takes to come round to all its stops: its longest route without the waits, closed to a loop.
func (p *outcome) tour() (longest mission.Cost) {
	known := p.snapshot
	spot := func(s Stop) *travel.Spot {
		if job := known.find(s.Key); job != nil {
			return job.Spots[s.Key.Index()]
		}
		return nil
	}
	for robot, t := range p.routes {
		if len(t.Stops) == 0 {
			continue
		}
		first, last := t.Stops[0], t.Stops[len(t.Stops)-1]
		loop := last.Arrival - first.Arrival - t.Finish[0].Wait
		if from, to := spot(last), spot(first); from != nil && to != nil && known.floor.Joined(from, to) {
			body := t.Finish[0].robot(p.team[robot])
			loop += min(body.Drive(known.floor.Distance(from, to)), mission.MaxTime) + known.find(last.Key).Stops[last.Key.Index()].Dwell
		}
		longest = max(longest, loop)
	}
	return longest
}

// keeps returns the period that the team keeps for a patrol, or zero if that is about its own.
func (b *backlog) keeps(every mission.Cost) mission.Cost {
	if every == 0 || b.shown <= every/10 {
		return 0
	}
	return mission.CostOf((every + b.shown).Duration().Round(time.Second).Seconds())
}
