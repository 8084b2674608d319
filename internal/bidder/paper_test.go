package bidder_test

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"

	"auction_routing/internal/bidder"
	"auction_routing/internal/files/missionfile"
	"auction_routing/internal/mission"
	"auction_routing/internal/mission/missiontest"
	"auction_routing/internal/planner"
	"auction_routing/internal/travel"
)

// plainProblem is a mission of the paper's kind.
func plainProblem(seed, maxRobots, maxTargets int) *planner.Problem {
	return planner.New(missiontest.Random(uint64(seed), missiontest.Shape{
		Robots: 1 + seed%maxRobots, Targets: 1 + seed*7%maxTargets, Lattice: seed%3 == 0, Dock: seed%7 < 2,
	}), travel.Open{})
}

func size(p *planner.Problem) (n, m float64) { return float64(len(p.Robots)), float64(len(p.Stops)) }

func value(p *planner.Problem, routes planner.Routes, o mission.Objective) float64 {
	plan := p.Plan(routes)
	return plan.Value(o)
}

func optimum(t *testing.T, p *planner.Problem, o mission.Objective) float64 {
	t.Helper()
	routes, err := planner.Exact(p, o)
	if err != nil {
		t.Fatal(err)
	}
	return value(p, routes, o)
}

// atMost leaves room for the error of a float, far below a microsecond.
func atMost(a, b float64) bool { return a <= b*(1+1e-14) }

// msf returns the cost of the minimum spanning forest, by gonum.
func msf(p *planner.Problem) mission.Cost {
	var spots []*travel.Spot
	for _, r := range p.Robots {
		spots = append(spots, r.Start)
	}
	for _, t := range p.Stops {
		spots = append(spots, t.Spot)
	}
	g := simple.NewWeightedUndirectedGraph(0, math.Inf(1))
	for i, a := range spots {
		for j, b := range spots[:i] {
			weight := float64(p.Floor.Distance(a, b))
			if i < len(p.Robots) {
				weight = 0
			}
			g.SetWeightedEdge(g.NewWeightedEdge(simple.Node(i), simple.Node(j), weight))
		}
	}
	return mission.Cost(path.Kruskal(simple.NewWeightedUndirectedGraph(0, math.Inf(1)), g))
}

// measure returns SUM, MAX and AVE of a forest, in seconds.
func measure(forest [][]planner.Branch) (sum, longest, ave float64) {
	var total, dearest, depths mission.Cost
	depth := map[int]mission.Cost{}
	for _, tree := range forest {
		var cost mission.Cost
		for _, b := range tree {
			depth[b.Target] = depth[b.Parent] + b.Cost
			cost, depths = cost+b.Cost, depths+depth[b.Target]
		}
		total, dearest = total+cost, max(dearest, cost)
	}
	return total.Seconds(), dearest.Seconds(), depths.Seconds() / float64(len(depth))
}

func isTreeRule(by mission.Rule) bool { return strings.HasSuffix(string(by), "-tree") }

func TestSectionVShortcuttingAtMostDoublesATree(t *testing.T) {
	for _, by := range []mission.Rule{mission.SumTree, mission.MaxTree, mission.AveTree} {
		for seed := range 100 {
			p := plainProblem(seed, 5, 80)
			outcome := bidder.Auction(p, by)
			for r, order := range outcome.Routes {
				tree, _, _ := measure(outcome.Trees[r : r+1])
				if cost := p.Route(r, order).Cost.Seconds(); !atMost(cost, 2*tree) {
					t.Errorf("%s, seed %d: a tree of %v became a path of %v", by, seed, tree, cost)
				}
			}
		}
	}
}

func TestLemma1(t *testing.T) {
	eachRule(t, func(t *testing.T, by mission.Rule) {
		for seed := range 100 {
			p := plainProblem(seed, 5, 40)
			n, m := size(p)
			check := func(sum, longest, ave float64) {
				if !atMost(ave, longest) || !atMost(longest, sum) || !atMost(sum, n*longest) || !atMost(sum, m*ave) {
					t.Errorf("seed %d: SUM %v, MAX %v and AVE %v with n = %v, m = %v", seed, sum, longest, ave, n, m)
				}
			}
			outcome := bidder.Auction(p, by)
			plan := p.Plan(outcome.Routes)
			check(plan.Value(mission.Sum), plan.Value(mission.Max), plan.Value(mission.Ave))
			if isTreeRule(by) {
				check(measure(outcome.Trees))
			}
		}
	})
}

func TestTheorem5SumTreeBuildsTheMinimumSpanningForest(t *testing.T) {
	for seed := range 60 {
		p := plainProblem(seed, 5, 80)
		outcome, want := bidder.Auction(p, mission.SumTree), msf(p).Seconds()
		if got, _, _ := measure(outcome.Trees); got != want {
			t.Errorf("seed %d: the trees cost %v, gonum's forest %v", seed, got, want)
		}
		if got := planner.LowerBound(p, mission.Sum, outcome.Routes); got < want {
			t.Errorf("seed %d: the lower bound is %v, below gonum's forest %v", seed, got, want)
		}
	}
}

// The proofs carry over to robots that return to their start, except where they
// use SUM ≤ m AVE on the rule's own routes.
func TestTableIUpperBounds(t *testing.T) {
	for seed := range 250 {
		p, closed := plainProblem(seed, 4, 10), seed >= 200
		for r := range p.Robots {
			if closed {
				p.Robots[r].End = p.Robots[r].Start
			}
		}
		n, m := size(p)
		table := map[mission.Rule][3]float64{
			mission.SumPath: {2, 2 * n, 2 * m},
			mission.MaxPath: {2 * n, 2 * n, 2 * m},
			mission.AvePath: {2 * m * m, 2 * m * m * n, 2 * m * m},
			mission.SumTree: {2, 2 * n, 2 * m},
			mission.MaxTree: {2 * n, 2 * n, 2 * m},
			mission.AveTree: {2 * m, 2 * m * n, 2 * m * m},
		}
		for i, o := range mission.Objectives {
			best := optimum(t, p, o)
			for by, row := range table {
				if closed && by == mission.AvePath && o != mission.Ave {
					continue
				}
				if got := value(p, bidder.Auction(p, by).Routes, o); got < best || !atMost(got, row[i]*best) {
					t.Errorf("seed %d: %s has %s %v, outside 1 to %v times the optimum of %v", seed, by, o, got, row[i], best)
				}
			}
		}
	}
}

func TestEquations1To6BoundEachRuleByTheForest(t *testing.T) {
	for seed := range 40 {
		p := plainProblem(seed, 8, 150)
		_, m := size(p)
		forest := msf(p).Seconds()
		for i, factor := range []float64{2, 2, 2 * m, 2, 2, 2 * m} {
			by, o := mission.Rules[i], []mission.Objective{mission.Sum, mission.Max, mission.Ave, mission.Sum, mission.Max, mission.Sum}[i]
			if got := value(p, bidder.Auction(p, by).Routes, o); !atMost(got, factor*forest) {
				t.Errorf("seed %d, equation %d: %s has %s %v, above %v times the forest of %v", seed, i+1, by, o, got, factor, forest)
			}
		}
	}
}

// cheapestAcross returns c(V, V̄): the cheapest edge from inside to an unsold target.
func cheapestAcross(p *planner.Problem, inside []*travel.Spot, unsold []int) mission.Cost {
	cheapest := mission.NoWay
	for _, s := range inside {
		for _, t := range unsold {
			cheapest = min(cheapest, p.Floor.Distance(s, p.Stops[t].Spot))
		}
	}
	return mission.Cost(cheapest)
}

func TestTheorems2To7BoundEachWinningBidByTheCut(t *testing.T) {
	eachRule(t, func(t *testing.T, by mission.Rule) {
		for seed := range 30 {
			p := plainProblem(seed, 5, 60)
			var inside []*travel.Spot
			for _, r := range p.Robots {
				inside = append(inside, r.Start)
			}
			starts, unsold := slices.Clone(inside), p.Unsold(nil)
			var cuts mission.Cost
			for round, sale := range bidder.Auction(p, by).Sales {
				cut, direct := cheapestAcross(p, inside, unsold), cheapestAcross(p, starts, unsold)
				cuts += cut
				limit := map[mission.Rule]mission.Cost{
					mission.SumPath: 2 * cut, mission.MaxPath: 2 * cuts, mission.AvePath: 2 * direct * mission.Cost(len(p.Stops)),
					mission.SumTree: cut, mission.MaxTree: cuts, mission.AveTree: direct,
				}[by]
				if sale.Cost > limit {
					t.Errorf("seed %d, round %d: the winning bid is %v, above %v", seed, round, sale.Cost, limit)
				}
				inside, unsold = append(inside, p.Stops[sale.Job].Spot), without(unsold, sale.Job)
			}
			if forest := msf(p); cuts > forest {
				t.Errorf("seed %d: the cuts add up to %v, above the forest of %v", seed, cuts, forest)
			}
		}
	})
}

func TestPathRulesReproduceTheReferenceValues(t *testing.T) {
	dir := filepath.Join(missiontest.DataDir(t), "missions", "open")
	text, err := os.ReadFile(filepath.Join(dir, "paper-rules.csv"))
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatalf("read %d rows: %v", len(rows), err)
	}
	for _, row := range rows[1:] {
		file, err := missionfile.Load(filepath.Join(dir, row[0]+".json"))
		if err != nil {
			t.Fatal(err)
		}
		p := planner.New(&file.Mission, travel.Open{})
		for i, heading := range rows[0][1:] {
			by, o, _ := strings.Cut(heading, " ")
			want, err := strconv.ParseFloat(row[i+1], 64)
			if err != nil {
				t.Fatal(err)
			}
			// The file has three decimals, and each of our legs is rounded up.
			if got := value(p, bidder.Auction(p, mission.Rule(by)).Routes, mission.Objective(o)); math.Abs(got-want) > 0.001 {
				t.Errorf("%s, %s: got %.3f, want %.3f", row[0], heading, got, want)
			}
		}
	}
}
