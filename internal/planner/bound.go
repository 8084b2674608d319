package planner

import (
	"cmp"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// LowerBound returns, in seconds, a value of o that no plan can beat if it
// makes the same stops as routes. It rests on two facts: the legs of a plan
// form a spanning forest, and no stop begins before it opens, or could be reached directly.
// The order of routes plays no part, and all processors find the same value.
func LowerBound(p *Problem, o mission.Objective, routes Routes) float64 {
	return max(relax(p, stopsOf(routes)).bound(o)-p.leeway(), 0)
}

// maxTightStops is the most that TightBound does more for.
const maxTightStops = 600

// TightBound is LowerBound with more work, for a better value under Max and Ave.
func TightBound(p *Problem, o mission.Objective, routes Routes) float64 {
	stops := stopsOf(routes)
	b := relax(p, stops)
	switch {
	case len(b.visits) == 0 || len(stops) > maxTightStops || o == mission.Sum || !p.OneSize():
		return max(b.bound(o)-p.leeway(), 0)
	case o == mission.Max:
		return b.farOut(b.allAtWork(b.max())).Seconds()
	}
	return max(b.ave(), b.latency()) / float64(mission.Second)
}

func stopsOf(routes Routes) []int { return slices.Sorted(slices.Values(slices.Concat(routes...))) }

func (b *relaxation) bound(o mission.Objective) float64 {
	switch o {
	case mission.Sum:
		return b.sum().Seconds()
	case mission.Max:
		return b.max().Seconds()
	default:
		return b.ave() / float64(mission.Second)
	}
}

// relaxation is what is left of a problem once the order of visits is forgotten.
type relaxation struct {
	workers []worker       // the robots that could take one of the targets
	idle    []mission.Cost // the cost of each other robot
	visits  []visit
	floor   travel.Floor
	spots   []*travel.Spot // of the visits
	forest  []attachment   // the minimum spanning forest
}

type worker struct {
	start, end *travel.Spot
	speed      float64
	busy       mission.Cost
	overhead   mission.Cost
	idle       mission.Cost   // the cost of its route if it takes no target
	idleWay    mission.Length // the length of that route
	lastLeg    mission.Cost   // its shortest drive home from a target
}

// visit holds the least that a target takes, each figure by the best robot for it.
type visit struct {
	root    mission.Length // from a robot
	arrival mission.Cost
	finish  mission.Cost // the cost of a route that holds it
	extra   mission.Cost // what that is above the robot's idle cost, without waiting
	dwell   mission.Cost
	stay    mission.Cost // dwell, and the overhead of the leg there
}

func relax(p *Problem, targets []int) *relaxation {
	b := &relaxation{floor: p.Floor}
	visits := make([]visit, len(targets))
	for i, t := range targets {
		visits[i] = visit{mission.NoWay, mission.Never, mission.Never, mission.Never, p.Stops[t].Dwell, p.Stops[t].Dwell}
	}
	for r := range p.Robots {
		if w := survey(p, r, targets, visits); w.lastLeg < mission.Never {
			b.workers = append(b.workers, w)
		} else {
			b.idle = append(b.idle, w.idle)
		}
	}
	var roots []mission.Length
	for i, v := range visits {
		if v.root < mission.NoWay { // or the routes were not allowed; the bound does without
			b.visits, b.spots, roots = append(b.visits, v), append(b.spots, p.Stops[targets[i]].Spot), append(roots, v.root)
		}
	}
	b.forest = spanningForest(p.Floor, b.spots, roots, make([]mission.Length, len(roots)))
	b.addOverheads()
	return b
}

// addOverheads counts the least overhead as dwell, once for each place that takes a leg to reach.
func (b *relaxation) addOverheads() {
	least := mission.MaxOverhead
	for _, w := range b.workers {
		least = min(least, w.overhead)
	}
	for i := range b.visits {
		if b.forest[i].weight > 0 {
			b.visits[i].stay += least
		}
	}
}

// survey lowers each visit to what robot r can do.
func survey(p *Problem, r int, targets []int, visits []visit) worker {
	robot := &p.Robots[r]
	idle := p.Route(r, nil)
	w := worker{robot.Start, robot.End, cmp.Or(robot.Speed, 1), robot.Busy, robot.Overhead, idle.Cost, idle.Length, mission.Never}
	try := func(v visit, stop *Stop, distance func(a, b *travel.Spot) mission.Length) (visit, mission.Cost) {
		var back mission.Length
		out := distance(robot.Start, stop.Spot)
		if robot.End != nil {
			back = distance(stop.Spot, robot.End)
		}
		if out+back > robot.Range {
			return v, w.lastLeg
		}
		arrival, lastLeg := w.busy+driveAtLeast(out, w.speed), driveAtLeast(back, w.speed)
		finish, wait := arrival+v.dwell+lastLeg, stop.Begin(arrival)-arrival
		return visit{min(v.root, out), min(v.arrival, arrival+wait), min(v.finish, finish+wait), min(v.extra, finish-w.idle), v.dwell, v.stay},
			min(w.lastLeg, lastLeg)
	}
	for i, t := range targets {
		if !p.Serves(r, t) {
			continue
		}
		// Paths on a map are dear, and matter only if straight lines would.
		stop := &p.Stops[t]
		if v, lastLeg := try(visits[i], stop, travel.Straight); v != visits[i] || lastLeg != w.lastLeg {
			visits[i], w.lastLeg = try(visits[i], stop, p.Floor.Distance)
		}
	}
	return w
}

// driveAtLeast returns a time that no legs of total length l can beat.
func driveAtLeast(l mission.Length, speed float64) mission.Cost {
	if speed == 1 {
		return mission.Cost(l)
	}
	return roundDown(float64(l) / speed)
}

// roundDown leaves room for the errors of floating point.
func roundDown(microseconds float64) mission.Cost {
	return mission.Cost(min(microseconds*(1-1e-12), float64(mission.Never)))
}

// work returns the length of the forest and the total dwell.
func (b *relaxation) work() (length mission.Length, dwell mission.Cost) {
	for i, v := range b.visits {
		length += b.forest[i].weight
		dwell += v.stay
	}
	return length, dwell
}

// workersSum bounds the total cost of the workers in three ways. They dwell and
// cover the length driven; they dwell, drive the forest and go home; and one of
// them makes the dearest detour.
func (b *relaxation) workersSum(driven mission.Length) mission.Cost {
	if len(b.workers) == 0 {
		return 0
	}
	var busy, homes, idle, detour mission.Cost
	forced := mission.Never // at least one worker goes home from a target
	for _, w := range b.workers {
		home := min(w.lastLeg, w.idle-w.busy)
		busy, homes, idle, forced = busy+w.busy, homes+home, idle+w.idle, min(forced, w.lastLeg-home)
	}
	for _, v := range b.visits {
		detour = max(detour, v.extra)
	}
	length, dwell := b.work()
	crew := b.crew()
	driving := max(driveAtLeast(driven, crew.fastest), driveAtLeast(length, crew.fastest)+homes+forced)
	// Rounding can make a route with targets a microsecond cheaper than an idle one.
	return max(busy+driving+dwell, idle+detour-crew.rounded)
}

func (b *relaxation) sum() mission.Cost {
	total := b.workersSum(b.driven())
	for _, idle := range b.idle {
		total += idle
	}
	return total
}

// max is at least the dearest single visit, and the work shared out evenly.
func (b *relaxation) max() mission.Cost {
	var longest mission.Cost
	for _, idle := range b.idle {
		longest = max(longest, idle)
	}
	if len(b.workers) == 0 {
		return longest
	}
	for _, w := range b.workers {
		longest = max(longest, w.idle-w.rounding())
	}
	for _, v := range b.visits {
		longest = max(longest, v.finish)
	}
	crew, driven := b.crew(), b.driven()
	length, dwell := b.work()
	return max(longest, b.workersSum(driven)/crew.size, crew.finish(max(length, driven), dwell))
}

// allAtWork raises a known bound on Max. The shortest plan, whose work max shares out, leaves most
// robots idle. Here an idle robot counts as if it had driven for the known time. It changes b's workers.
func (b *relaxation) allAtWork(known mission.Cost) mission.Cost {
	crew := b.crew()
	for i := range b.workers {
		w := &b.workers[i]
		way := mission.Length(roundDown(float64(max(known-crew.ready, 0)) * w.speed))
		w.idleWay = min(max(w.idleWay, way), maxPenalty)
	}
	_, dwell := b.work()
	return max(known, crew.finish(b.driven(), dwell))
}

// ave bounds the k-th arrival for each k. It is no sooner than the k-th of the
// direct arrivals. And by then the n workers have driven k edges of a spanning
// forest, which are no shorter than the k shortest of the minimum one, and have
// dwelt at all but n of the k targets.
func (b *relaxation) ave() float64 {
	var arrivals, dwells []mission.Cost
	var edges []mission.Length
	for i, v := range b.visits {
		arrivals, dwells, edges = append(arrivals, v.arrival), append(dwells, v.stay), append(edges, b.forest[i].weight)
	}
	slices.Sort(edges)
	slices.Sort(arrivals)
	slices.Sort(dwells)

	crew := b.crew()
	var length mission.Length
	var dwell mission.Cost
	var total float64
	for k, edge := range edges {
		length += edge
		if k >= len(b.workers) {
			dwell += dwells[k-len(b.workers)]
		}
		total += float64(max(arrivals[k], crew.finish(length, dwell)))
	}
	return total / float64(max(len(arrivals), 1))
}

// rounding returns by how much w's legs can undercut the triangle inequality.
func (w worker) rounding() mission.Cost {
	if w.speed == 1 {
		return 0
	}
	return 1
}

// crew is the workers taken together.
type crew struct {
	size, rounded             mission.Cost // their number, and the total of their rounding
	ready                     mission.Cost // when the first is free
	slowest, fastest, overall float64      // speeds; overall is their total
}

func (b *relaxation) crew() crew {
	c := crew{size: mission.Cost(len(b.workers)), ready: mission.Never, slowest: mission.MaxSpeed}
	for _, w := range b.workers {
		c.rounded, c.ready = c.rounded+w.rounding(), min(c.ready, w.busy)
		c.slowest, c.fastest, c.overall = min(c.slowest, w.speed), max(c.fastest, w.speed), c.overall+w.speed
	}
	return c
}

// finish returns a time before which the crew cannot have driven length and
// spent dwell. It counts once in robot-seconds, and once in metres, where
// dwelling costs a robot the way that it could have driven.
func (c crew) finish(length mission.Length, dwell mission.Cost) mission.Cost {
	byTime := (driveAtLeast(length, c.fastest) + dwell) / c.size
	// Converting the product keeps arm64 from fusing it with the sum, which rounds differently.
	byWay := roundDown((float64(length) + float64(c.slowest*float64(dwell))) / c.overall)
	return c.ready + max(byTime, byWay)
}
