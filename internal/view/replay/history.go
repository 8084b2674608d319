package replay

import (
	"cmp"
	"slices"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team"
	"auction_routing/internal/view/report"
)

// view is what one robot says of its plan.
type view struct {
	report.Report
	Auction uint64 `json:"auction"`
	Sales   []sale `json:"sales"` // of the open targets
}

// sale is a round of the newest auction that sold targets.
type sale struct {
	Round  uint32  `json:"round"`
	Target string  `json:"target"`
	Buyer  string  `json:"buyer"`
	Bid    float64 `json:"bid"`
}

// adoption is a view, from when it was first heard.
type adoption struct {
	view
	time   float64
	starts []mission.Point // per route, where its robot then was
	sold   *sold           // nil if it had no rounds
}

// sold is an auction's rounds in order. Plans that came from it by trading share it.
type sold struct{ rounds []sale }

// history is the plans of a run.
type history struct {
	plans   []*adoption
	current map[int]*adoption // by robot; they differ while the network is split
	dropped int
}

// Reported notes a robot's plan. Repeats, and the plans of robots that lag, are left out.
func (r *Recorder) Reported(now time.Duration, robot string, s *team.Status) {
	v := view{Report: report.New(s.Plan, r.Objective, r.Rule, s.LowerBound), Auction: s.Auction}
	for _, t := range s.Jobs {
		if t.Sale.Round > 0 {
			v.Sales = append(v.Sales, sale{t.Sale.Round, t.ID, t.Sale.Buyer, t.Sale.Bid.Seconds()})
		}
	}
	r.adopt(now, robot, &v)
}

func (r *Recorder) adopt(now time.Duration, robot string, v *view) {
	teller, ok := r.robots[robot]
	if !ok {
		return
	}
	v.Routes = slices.DeleteFunc(v.Routes, func(route report.Route) bool {
		_, known := r.robots[route.Robot]
		return !known
	})
	before := r.current[teller]
	sameRobot := func(a, b report.Route) bool { return a.Robot == b.Robot }
	switch {
	case before != nil && v.Auction < before.Auction:
		return
	case before != nil && v.Auction == before.Auction && slices.EqualFunc(v.Routes, before.Routes, sameRobot):
		// The bound and the reasons follow a moment after the plan.
		before.LowerBound = max(before.LowerBound, v.LowerBound)
		if len(v.Unassigned) > len(before.Unassigned) {
			before.Unassigned = v.Unassigned
		}
		return
	case v.stops()+len(v.Unassigned) == 0 && v.Max == 0:
		return
	}

	p := &adoption{view: *v, time: now.Seconds(), sold: soldIn(v.Sales, before)}
	p.Sales = nil
	if len(r.plans) > 0 {
		p.time = max(p.time, r.plans[len(r.plans)-1].time)
	}
	r.current[teller] = p
	for _, route := range v.Routes {
		i := r.robots[route.Robot]
		r.current[i], p.starts = p, append(p.starts, r.tracks[i].last().at)
	}
	r.plans = append(r.plans, p)
	r.forget(r.limits.entries)
}

// soldIn returns the auction that sales are from. After a trade they are what is left of the last one.
func soldIn(sales []sale, before *adoption) *sold {
	if len(sales) == 0 {
		return nil
	}
	byRound := func(a, b sale) int { return cmp.Compare(a.Round, b.Round) }
	isNew := func(s sale) bool {
		i, found := slices.BinarySearchFunc(before.sold.rounds, s, byRound)
		return !found || before.sold.rounds[i] != s
	}
	if before != nil && before.sold != nil && !slices.ContainsFunc(sales, isNew) {
		return before.sold
	}
	return &sold{slices.SortedFunc(slices.Values(sales), byRound)}
}

func (v *view) stops() (n int) {
	for _, route := range v.Routes {
		n += len(route.Targets)
	}
	return n
}

// entries measures the room that p takes on the page.
func (p *adoption) entries() int {
	const overhead, perRoute = 20, 5
	n := overhead + perRoute*len(p.Routes) + p.stops() + len(p.Unassigned)
	if p.sold != nil {
		n += len(p.sold.rounds)
	}
	return n
}

// forget drops the plans that were superseded soonest, but never the first or the last.
func (h *history) forget(limit int) {
	total := 0
	for _, p := range h.plans {
		total += p.entries()
	}
	for total > limit && len(h.plans) > 2 {
		life := func(i int) float64 { return h.plans[i+1].time - h.plans[i].time }
		briefest := 1
		for i := 2; i < len(h.plans)-1; i++ {
			if life(i) < life(briefest) {
				briefest = i
			}
		}
		total -= h.plans[briefest].entries()
		h.plans, h.dropped = slices.Delete(h.plans, briefest, briefest+1), h.dropped+1
	}
}
