package routing

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

const (
	// An attempt makes so many searches for each robot, counting no more robots than mostMovers.
	searchesPerRobot = 12
	mostMovers       = 16
	mostVisits       = 3_000_000 // nodes in all attempts: a few seconds, for which the robot stands

	pad          = 0.05 // metres, since smoothing shifts a path
	shortestMove = 0.1  // metres, beyond the slack
	noRobot      = -1
)

// attempt is one try at clearing a way.
type attempt struct {
	*Jam
	rng     *rand.Rand
	narrow  *passages
	through int // the robot that is to get through
	slack   float64
	shutOut map[int]func(mission.Point) bool // by robot; see Jam.shutOut

	// Later attempts are bolder.
	random     bool // its choices are partly left to chance
	stepwise   bool // it gets past one robot at a time, as there may be no room to have all out of the way at once
	persistent bool // it goes on after a robot could not be evicted
	snug       bool // it allows for nothing but the bodies, as a tight bay has no room to spare

	robots   []Robot         // where the moves so far have left them
	short    []mission.Point // or, at worst, this much before
	moves    Clearing
	searches int // that it may still make
}

// lane is a path that must be left free for a robot.
type lane struct {
	Move
	radius float64
}

func (a *attempt) run(to mission.Point) Clearing {
	for {
		path := travel.Line{a.robots[a.through].At}.Then(to)
		if !a.OnRails {
			path = a.search(a.through, nil, quest{to: &to})
		}
		if path == nil {
			return nil
		}
		own := a.lane(a.through, path)
		blockers := a.blockers(own)
		if len(blockers) == 0 {
			return append(a.moves, own.Move)
		}
		lanes, first := []lane{own}, blockers[0]
		if a.random && !a.stepwise && !a.OnRails && a.rng.IntN(4) > 0 {
			lanes = append(lanes, a.wayBack()...)
		}
		if a.random && !a.stepwise && a.rng.IntN(4) == 0 {
			first = blockers[a.rng.IntN(len(blockers))]
		}
		evicted := a.evict(first, lanes, nil)
		switch {
		case evicted && a.stepwise:
			a.advance(to)
		case evicted:
		case !a.persistent || !a.shuffle(first):
			return nil
		}
	}
}

// shuffle drives a robot some way off, anywhere. It may have been shutting in another, whose place it needs.
func (a *attempt) shuffle(robot int) bool {
	const farthest = 3 // metres
	around := lane{Move{noRobot, travel.Line{a.robots[robot].At}}, 1 + farthest*a.rng.Float64()}
	return a.evict(robot, []lane{around}, []int{noRobot})
}

// advance moves the robot that is to get through up to the next one in its way, if there is another.
func (a *attempt) advance(to mission.Point) {
	path := a.search(a.through, nil, quest{to: &to})
	if path == nil {
		return
	}
	me, free := a.robots[a.through], Forbidden
	for _, i := range a.blockers(a.lane(a.through, path)) {
		free = min(free, path.Clear(travel.Line{a.short[i], a.robots[i].At}, me.Radius+a.robots[i].Radius+pad))
	}
	if free < Forbidden && free > a.Slack+shortestMove {
		a.move(Move{a.through, path.Cut(0, free)})
	}
}

func (a *attempt) move(m Move) {
	a.moves, a.robots[m.Robot].At, a.short[m.Robot] = append(a.moves, m), m.Path.End(), m.Path.At(m.Path.Length()-a.slack)
}

func (a *attempt) lane(robot int, path travel.Line) lane {
	return lane{Move{robot, path}, a.robots[robot].Radius}
}

// wayBack returns a lane to a random place, which may serve the robot to give way in.
func (a *attempt) wayBack() []lane {
	const farthest = 8 // metres
	from, off := a.robots[a.through].At, 1+farthest*a.rng.Float64()*a.rng.Float64()
	salt := a.rng.Uint64()
	path := a.search(a.through, nil, quest{ending: func(cell travel.Cell, p, _ mission.Point) float64 {
		if travel.Apart(from, p) < off {
			return Forbidden
		}
		return farthest * chance(salt, cell)
	}})
	if path == nil {
		return nil
	}
	return []lane{a.lane(a.through, path)}
}

// chance returns a number from 0 to 1 that is the same for a patch of cells.
func chance(salt uint64, c travel.Cell) float64 {
	const patch = 3 // as a power of two
	return float64(rand.NewPCG(salt, uint64(c.X>>patch)<<32^uint64(c.Y>>patch)).Uint64()>>11) / (1 << 53)
}

// evict moves a robot off the lanes. The robots that wait for that stay where they are.
func (a *attempt) evict(robot int, lanes []lane, waiting []int) bool {
	if a.OnRails && robot == a.through {
		return false
	}
	path := a.refuge(robot, lanes, waiting, false)
	// Merely to push the other robot back would lead nowhere: it has to get past afterwards.
	if path != nil && (!a.random || a.stepwise) && len(waiting) == 0 && slices.Contains(a.blockers(a.lane(robot, path)), a.through) {
		path = a.refuge(robot, lanes, waiting, true)
	}
	if path == nil {
		return false
	}
	own := a.lane(robot, path)
	if a.stepwise && len(waiting) == 0 {
		lanes = nil // the others may stay in the way for now
	}
	lanes, waiting = append(slices.Clip(lanes), own), append(slices.Clip(waiting), robot)
	for blockers := a.blockers(own); len(blockers) > 0; blockers = a.blockers(own) {
		// The farthest goes first, since the nearer ones would have to pass it.
		if !a.evict(blockers[len(blockers)-1], lanes, waiting) {
			return false
		}
	}
	a.move(own.Move)
	return true
}

// refuge returns a robot's path to a place off the lanes, out of any passage if it can or must.
func (a *attempt) refuge(robot int, lanes []lane, waiting []int, roomy bool) travel.Line {
	const passageToll, spread = 2, 6 // metres
	me, salt, scatter := a.robots[robot], a.rng.Uint64(), 0.0
	if a.random && a.rng.IntN(3) == 0 {
		scatter = spread * a.rng.Float64()
	}
	return a.search(robot, waiting, quest{slack: a.slack, ending: func(cell travel.Cell, p, short mission.Point) float64 {
		for _, l := range lanes {
			if apart := me.Radius + l.radius + pad; l.Robot != robot && (l.Path.Distance(p) < apart || l.Path.Distance(short) < apart) {
				return Forbidden
			}
		}
		switch cost := scatter * chance(salt, cell); {
		case travel.Apart(me.At, p) <= a.Slack+shortestMove: // too short a drive for it to make
			return Forbidden
		case a.shutOut[robot] != nil && a.shutOut[robot](p):
			return Forbidden
		case robot == a.through || !a.narrow.at(cell):
			return cost
		case roomy:
			return Forbidden
		default:
			return cost + passageToll
		}
	}})
}

// blockers returns the robots that stand in a lane, in the order in which it meets them.
func (a *attempt) blockers(l lane) (robots []int) {
	met := map[int]float64{}
	for i, r := range a.robots {
		// A little less than a search keeps, so that what it has passed does not count.
		if s := l.Path.Clear(travel.Line{a.short[i], r.At}, l.radius+r.Radius-travel.Stride/2); i != l.Robot && s < Forbidden {
			robots, met[i] = append(robots, i), s
		}
	}
	slices.SortStableFunc(robots, func(x, y int) int { return cmp.Compare(met[x], met[y]) })
	return robots
}

// search finds a robot's path. It may lead through other robots, at a toll, but not through those that wait.
func (a *attempt) search(robot int, waiting []int, q quest) travel.Line {
	a.searches--
	if a.searches < 0 || a.visited >= mostVisits {
		return nil
	}
	me, hazards := a.robots[robot], slices.Clone(a.Walls)
	for i := range hazards {
		hazards[i].Radius += me.Radius
	}
	for i, r := range a.robots {
		h := Hazard{A: a.short[i], B: r.At, Radius: r.Radius + me.Radius, Toll: r.Toll}
		switch {
		case i == robot:
			continue
		case slices.Contains(waiting, i), a.OnRails && i == a.through:
			h.Toll = Forbidden
		case a.random:
			h.Toll *= 4 * a.rng.Float64()
		case i == a.through:
			h.Toll *= 2
		}
		hazards = append(hazards, h)
	}
	s := NewScene(a.Ground, hazards)
	if !a.persistent { // a wider robot may fit between the nodes, and knows best itself
		s.girth = min(me.Radius-a.Robots[0].Radius, travel.MostRoom/2)
	}
	if a.snug {
		s.Berth = 0
	}
	q.from, q.bound, q.effort = me.At, Forbidden, someEffort
	path := s.find(q)
	a.visited += s.visited
	return path
}
