package routing

import (
	"math/rand/v2"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// Jam is robots that stand in each other's way.
type Jam struct {
	Ground
	Walls   []Hazard // robots that cannot move, with no allowance for the one that passes them
	Robots  []Robot  // those that can; the first is the one that Ground is for
	Slack   float64  // metres by which a robot may stop short
	Seed    uint64
	Effort  int  // the most attempts
	Wary    bool // the plain attempts have been made before, and came to nothing
	OnRails bool // the robot that is to get through can only drive straight there, as onto its dock or off it

	visited int // nodes, by all attempts
}

// Robot is one robot of a Jam.
type Robot struct {
	At     mission.Point
	Radius float64        // two robots keep the sum of theirs apart
	Toll   float64        // see Hazard; how much it is worth to leave this one alone
	Home   *mission.Point // where it ends in the end; may be nil
}

// Move is a robot's drive while all others stand.
type Move struct {
	Robot int
	Path  travel.Line
}

// Clearing is moves that get one robot through. The last is its own, all the way.
type Clearing []Move

// Effort returns the metres that the moves add to the drive.
func (c Clearing) Effort() (metres float64) {
	const perMove = 1 // for setting off and turning
	for _, m := range c {
		metres += m.Path.Length() + perMove
	}
	return metres
}

// Clear returns moves that let a robot drive to a place, or nil if it finds none.
//
// Whoever stands on the path drives off it, and first has its own path cleared in
// the same way. This is the push of Push and Swap (Luna and Bekris, 2011). Its swap
// is left to chance: later attempts keep a random way back free too, which makes
// two robots use a junction. So a way that exists is found with high probability.
func (j *Jam) Clear(robot int, to mission.Point) (best Clearing) {
	rng, narrow := rand.New(rand.NewPCG(j.Seed, 0)), newPassages(&j.Ground, 2*j.Robots[0].Radius)
	shutOut := j.shutOut(robot, to)
	for n := 0; n < j.Effort && best == nil && j.visited < mostVisits; n++ {
		a := attempt{
			Jam: j, rng: rng, narrow: narrow, through: robot, robots: slices.Clone(j.Robots),
			random: n > 0 || j.Wary, stepwise: n%2 == 1 && !j.OnRails, persistent: n > j.Effort/4, snug: n >= j.Effort*3/4,
			searches: searchesPerRobot * min(len(j.Robots)+1, mostMovers),
		}
		if !a.snug {
			a.slack, a.shutOut = j.Slack, shutOut
		}
		for _, r := range j.Robots {
			a.short = append(a.short, r.At)
		}
		best = a.run(to)
	}
	return best
}

// shutOut returns, for a robot that is going home, the places from which others could then
// not get to their own. Two with homes in one passage would otherwise evict each other for ever.
func (j *Jam) shutOut(robot int, to mission.Point) map[int]func(mission.Point) bool {
	me, tests := j.Robots[robot], map[int]func(mission.Point) bool{}
	if me.Home == nil || travel.Apart(*me.Home, to) > me.Radius {
		return nil
	}
	for i, r := range j.Robots {
		apart := me.Radius + r.Radius
		if i != robot && r.Home != nil && travel.Apart(*r.Home, to) > apart/2 {
			tests[i] = NewScene(j.Ground, []Hazard{{A: to, B: to, Radius: apart, Toll: Forbidden}}).enclosure(*r.Home, someEffort/10)
		}
	}
	return tests
}
