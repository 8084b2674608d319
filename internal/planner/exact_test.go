package planner_test

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"auction_routing/internal/mission"
	"auction_routing/internal/mission/missiontest"
	"auction_routing/internal/planner"
	"auction_routing/internal/travel"
)

var featureSets = []missiontest.Features{
	missiontest.Plain, missiontest.Speeds, missiontest.Dwells, missiontest.Capabilities,
	missiontest.Priorities, missiontest.Homes, missiontest.Ranges, missiontest.All,
}

// randomProblem goes through the features and the layouts as seed counts up.
func randomProblem(seed, maxRobots, maxTargets int) *planner.Problem {
	shape := missiontest.Shape{
		Robots: 1 + seed%maxRobots, Targets: seed / 3 % (maxTargets + 1),
		Lattice: seed%5 < 2, Dock: seed%7 < 2, Features: featureSets[min(seed%11, len(featureSets)-1)],
	}
	if seed%17 < 4 {
		shape.Features |= missiontest.Overheads
	}
	p := planner.New(missiontest.Random(uint64(seed), shape), travel.Open{})
	if shape.Features&missiontest.All == missiontest.All {
		for r := range p.Robots {
			p.Robots[r].Busy = mission.Cost((seed+r)%4) * 20 * mission.Second
		}
		if len(p.Stops) > 0 {
			p.Stops[0].Barred = []string{p.Robots[0].Name}
		}
	}
	return p
}

func mustExact(tb testing.TB, p *planner.Problem, o mission.Objective) planner.Routes {
	tb.Helper()
	routes, err := planner.Exact(p, o)
	if err != nil {
		tb.Fatal(err)
	}
	return routes
}

// everyPlan calls try with each plan that p allows, also those that leave targets out.
func everyPlan(p *planner.Problem, try func(planner.Routes)) {
	routes := make(planner.Routes, len(p.Robots))
	var place func(t int)
	place = func(t int) {
		if t == len(p.Stops) {
			for r, order := range routes {
				if !p.Allows(r, order) {
					return
				}
			}
			try(routes)
			return
		}
		place(t + 1)
		for r, order := range routes {
			for i := range len(order) + 1 {
				routes[r] = slices.Insert(slices.Clone(order), i, t)
				place(t + 1)
			}
			routes[r] = order
		}
	}
	place(0)
}

// rank returns what Exact minimises, the weightiest first.
func rank(p *planner.Problem, routes planner.Routes, o mission.Objective) (rank []float64) {
	for _, priority := range p.LeftOut(routes) {
		rank = append(rank, float64(priority))
	}
	plan := p.Plan(routes)
	rank = append(rank, math.Inf(-1), plan.Value(o))
	// Which of two equally long routes is taken for the longest decides what is left for the others.
	onLattice := slices.ContainsFunc(p.Stops, func(s planner.Stop) bool { return s.At.X == math.Round(s.At.X) })
	for _, cost := range plan.Costs() {
		if o == mission.Max && !onLattice {
			rank = append(rank, cost.Seconds())
		}
	}
	return rank
}

func TestExactMatchesBruteForce(t *testing.T) {
	for seed := range 165 {
		p := randomProblem(seed, 3, 6-seed%2)
		best := map[mission.Objective][]float64{}
		everyPlan(p, func(routes planner.Routes) {
			for _, o := range mission.Objectives {
				if r := rank(p, routes, o); best[o] == nil || slices.Compare(r, best[o]) < 0 {
					best[o] = r
				}
			}
		})
		for _, o := range mission.Objectives {
			routes := mustExact(t, p, o)
			if got := rank(p, routes, o); !slices.Equal(got, best[o]) {
				t.Errorf("seed %d, %s: got %v, brute force finds %v", seed, o, got, best[o])
			}
			for r, order := range routes {
				if !p.Allows(r, order) {
					t.Errorf("seed %d, %s: robot %d may not drive %v", seed, o, r, order)
				}
			}
			if visits := len(slices.Concat(routes...)); visits+len(p.Unsold(routes)) != len(p.Stops) {
				t.Errorf("seed %d, %s: %v visits a target twice", seed, o, routes)
			}
		}
	}
}

// onLine returns a robot at zero and targets at the given places on the x axis.
func onLine(robot mission.Robot, xs ...float64) *planner.Problem {
	robot.Name = cmp.Or(robot.Name, "r")
	m := &mission.Mission{Robots: []mission.Robot{robot}}
	for i, x := range xs {
		m.Jobs = append(m.Jobs, mission.Target(fmt.Sprint(i), mission.Point{X: x}))
	}
	return planner.New(m, travel.Open{})
}

func TestExactGivesUpEarlyArrivalsToStayInRange(t *testing.T) {
	// Priorities first send the robot out and back, 2 m. From there, right first
	// arrives after 1, 2, 3 and 8 m; left first after 2, 5, 6 and 7 m.
	for limit, want := range map[float64][]int{10: {0, 1, 2, 3, 4, 5}, 9: {0, 1, 5, 2, 3, 4}} {
		p := onLine(mission.Robot{MaxDistance: limit}, 1, 0, 1, 2, 3, -2)
		p.Stops[0].Priority, p.Stops[1].Priority = 2, 1
		if got := mustExact(t, p, mission.Ave)[0]; !slices.Equal(got, want) {
			t.Errorf("max_distance %v: got %v, want %v", limit, got, want)
		}
	}
}

func TestExactReachesByTwoLegsWhatIsTooFarForOne(t *testing.T) {
	p := onLine(mission.Robot{Speed: mission.MinSpeed}, 40_000, 20_000)
	if got := mustExact(t, p, mission.Sum)[0]; !slices.Equal(got, []int{1, 0}) {
		t.Errorf("got %v, want the near target and then the far one", got)
	}
}

func TestExactNamesItsLimits(t *testing.T) {
	for want, shape := range map[string]missiontest.Shape{
		"17 targets are more than the exact solver's limit of 16": {Robots: 2, Targets: 17},
		"17 robots are more than the exact solver's limit of 16":  {Robots: 17, Targets: 2},
	} {
		_, err := planner.Exact(planner.New(missiontest.Random(1, shape), travel.Open{}), mission.Sum)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func BenchmarkExact(b *testing.B) {
	for _, size := range [][2]int{{4, 14}, {planner.MaxExactRobots, planner.MaxExactTargets}} {
		for _, ranged := range []bool{false, true} {
			for _, o := range mission.Objectives {
				b.Run(fmt.Sprintf("%dx%d/range=%v/%s", size[0], size[1], ranged, o), func(b *testing.B) {
					p := planner.New(missiontest.Random(1, missiontest.Shape{Robots: size[0], Targets: size[1]}), travel.Open{})
					for r := range p.Robots {
						if ranged {
							p.Robots[r].Range = 1000 * mission.Metre // the worst case: it rules out next to nothing
						}
					}
					for b.Loop() {
						mustExact(b, p, o)
					}
				})
			}
		}
	}
}
