package auction

import (
	"cmp"
	"math"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/travel"
)

// Twins are targets of one priority that lie closer than a robot is wide. Two robots
// cannot be at them at once, whatever the costs say. So a trade gives them to one
// robot, and later auctions leave them with it. The paper's auction knows nothing of this.

// gathering is the gain of an offer that brings twins together. It beats any other,
// and is accepted even if the plan then seems to cost more.
const gathering = 2

// twins returns the groups of twins among targets, each around its first. It reorders targets.
func twins(targets []*lot, width float64) [][]*lot {
	var groups [][]*lot
	firsts := map[travel.Cell][]int{} // of groups, by squares of the given width
	targets = slices.DeleteFunc(targets, func(t *lot) bool { return t == nil || !t.IsTarget() || t.Begun || t.Misplaced != "" })
	slices.SortFunc(targets, func(a, b *lot) int { return cmp.Compare(a.key, b.key) }) // so that the groups do not change with the plan
	for _, t := range targets {
		cell := travel.Cell{X: int(math.Floor(t.Spots[0].At.X / width)), Y: int(math.Floor(t.Spots[0].At.Y / width))}
		near := slices.Clone(firsts[cell])
		for _, d := range travel.Neighbours {
			near = append(near, firsts[cell.Plus(d)]...)
		}
		i := slices.IndexFunc(near, func(g int) bool {
			return groups[g][0].Priority == t.Priority && travel.Apart(groups[g][0].Spots[0].At, t.Spots[0].At) < width
		})
		if i >= 0 {
			groups[near[i]] = append(groups[near[i]], t)
		} else {
			firsts[cell], groups = append(firsts[cell], len(groups)), append(groups, []*lot{t})
		}
	}
	return slices.DeleteFunc(groups, func(g []*lot) bool { return len(g) < 2 })
}

// othersTwins returns the twins that other robots hold together, for which this one does not bid.
func (b *bidding) othersTwins() map[ledger.Key]bool {
	if b.width == 0 || !b.claims.ongoing {
		return nil
	}
	held, lots := map[ledger.Key]bool{}, b.byKey()
	for robot, kept := range b.claims.kept {
		var own []*lot
		for _, key := range slices.Concat(b.claims.pins[robot], kept) {
			own = append(own, lots[key])
		}
		for _, t := range slices.Concat(twins(own, b.width)...) {
			held[t.key] = robot != b.me
		}
	}
	return held
}

// bundling is a plan in which each group of twins is one target, its anchor.
type bundling struct {
	*outcome
	fixed     []int                       // per robot; see outcome.fixed
	followers map[ledger.Key][]ledger.Key // by anchor
	moved     map[ledger.Key]bool         // the followers that were another robot's
}

// stop is where a target stands in a plan.
type stop struct {
	robot, place int
	Stop
}

// bundle gathers the twins of a plan. A leg that a robot sets off on as it adopts the plan may still be given up for that.
func (p *outcome) bundle(fixed []int) *bundling {
	b := &bundling{outcome: p, fixed: fixed, followers: map[ledger.Key][]ledger.Key{}, moved: map[ledger.Key]bool{}}
	if p.snapshot.width == 0 {
		return b
	}
	known := *p.snapshot
	known.jobs = slices.Clone(known.jobs)
	lots, stops := known.byKey(), map[ledger.Key]stop{}
	var sold []*lot
	for robot, t := range p.routes {
		for place, s := range t.Stops {
			stops[s.Key], sold = stop{robot, place, s}, append(sold, lots[s.Key])
		}
	}
	following := map[ledger.Key]bool{}
	for _, group := range twins(sold, known.width) {
		anchor, followers := b.anchor(group, stops)
		for _, t := range followers {
			anchor.Stops = []mission.Stop{{At: anchor.Stops[0].At, Dwell: anchor.Stops[0].Dwell + t.Stops[0].Dwell}}
			anchor.Requires, anchor.Barred, anchor.Robot = slices.Concat(anchor.Requires, t.Requires), slices.Concat(anchor.Barred, t.Barred), cmp.Or(anchor.Robot, t.Robot)
			b.followers[anchor.key], following[t.key] = append(b.followers[anchor.key], t.key), true
			if s := stops[t.key]; s.robot != stops[anchor.key].robot {
				b.moved[t.key], b.fixed[s.robot] = true, min(b.fixed[s.robot], s.place)
			}
		}
	}

	known.jobs = slices.DeleteFunc(known.jobs, func(t lot) bool { return following[t.key] })
	b.outcome = &outcome{team: p.team, routes: slices.Clone(p.routes), snapshot: &known}
	for robot, t := range b.routes {
		b.routes[robot].Stops = slices.DeleteFunc(slices.Clone(t.Stops), func(s Stop) bool { return following[s.Key] })
	}
	return b
}

// anchor picks the twin whose robot can take most of the others, or else gets there first.
func (b *bundling) anchor(group []*lot, stops map[ledger.Key]stop) (anchor *lot, followers []*lot) {
	slices.SortStableFunc(group, func(x, y *lot) int { return cmp.Compare(stops[x.key].Arrival, stops[y.key].Arrival) })
	for _, candidate := range group {
		at := stops[candidate.key]
		finish := &b.routes[at.robot].Finish[0]
		body := finish.robot(b.team[at.robot])
		able := slices.DeleteFunc(slices.Clone(group), func(t *lot) bool {
			s := stops[t.key]
			bound := s.place < int(b.routes[s.robot].Pinned) || s.robot == at.robot && s.place < at.place
			return t == candidate || bound || !finish.Bidding || !body.Can(&t.Job.Job) || slices.Contains(t.Barred, body.Name)
		})
		if anchor == nil || len(able) > len(followers) {
			anchor, followers = candidate, able
		}
	}
	return anchor, followers
}

// unbundle returns a route with each anchor's followers behind it.
func (b *bundling) unbundle(keys []ledger.Key) (all []ledger.Key) {
	for _, key := range keys {
		all = append(append(all, key), b.followers[key]...)
	}
	return all
}
