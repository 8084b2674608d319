// Package jam finds the moves that get a group of robots past each other.
//
// It draws a roadmap of the floor around the group (roadmap.go), and searches that with LaCAM (lacam.go), which finds moves
// whenever the roadmap has any, given the effort. Each robot then gets its path, and for whom it must wait where (parts.go).
// All this is only advice: claims keep the robots apart while they drive it.
package jam

import (
	"math/rand/v2"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/traffic/routing"
	"auction_routing/internal/travel"
)

// Jam is robots that stand in each other's way. Lengths are metres.
type Jam struct {
	routing.Ground
	Walls  []routing.Hazard // robots that take no part
	Robots []Robot          // if not all can get to their goals, the first one's counts
	Apart  float64          // what two robots keep between their centres
	Slack  float64          // by which a robot may stop short
	Seed   uint64
}

// Robot is one robot of a Jam.
type Robot struct {
	At     mission.Point
	Goal   *mission.Point // nil if any place will do
	Settle bool           // it must end there, as at its home; otherwise it is free to move on once it has been there
	Dwells bool           // but only after a while, and then it has other plans
}

// attempt is one way to pose the problem. The first give smooth paths, and the last make the most of a tight floor.
type attempt struct {
	nodes   int     // of the lattice that the roadmap covers for a few robots
	spacing float64 // between vertices, as a share of the room that a robot needs
	snug    bool    // it allows for nothing but the bodies
	effort  int     // the most steps that the search tries
}

var attempts = [...]attempt{{500, 1.1, false, 2000}, {2500, 1.1, false, 8000}, {2500, 1, true, 8000}, {1200, 0.5, true, 20_000}}

// Solve returns each robot's part. It is nil if there is no way through for the first robot.
func (j *Jam) Solve() []Part {
	rng := rand.New(rand.NewPCG(j.Seed, 0))
	ways := j.ways()
	for _, a := range attempts {
		m := j.draw(a, ways, rng)
		if m.goals[0] == nil && ways[0] != nil {
			continue
		}
		moves, solved := m.solve(a.effort, rng)
		if !solved && m.dropGoals() {
			moves, solved = m.solve(a.effort, rng)
		}
		if solved {
			return m.parts(m.foreseeable(moves))
		}
	}
	return nil
}

// ways returns where each robot would drive if it were alone, or nil if it has no goal or cannot get there.
// Of robots that are to stay at one place, only the first gets it.
func (j *Jam) ways() []travel.Line {
	ground := j.Ground
	ground.Berth = 0 // only the rough course matters
	ways := make([]travel.Line, len(j.Robots))
	for i, r := range j.Robots {
		taken := func(o Robot) bool {
			return (o.Settle || o.Dwells) && o.Goal != nil && travel.Apart(*o.Goal, *r.Goal) < j.Apart
		}
		if r.Goal == nil || (r.Settle || r.Dwells) && slices.ContainsFunc(j.Robots[:i], taken) {
			continue
		}
		request := routing.Request{Ground: ground, Hazards: j.Walls, From: r.At, To: *r.Goal, Span: routing.LeastSpan}
		ways[i] = request.Plan().Path
	}
	return ways
}
