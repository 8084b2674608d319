package bidder_test

import (
	"fmt"
	"strings"
	"testing"

	"auction_routing/internal/bidder"
	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
	"auction_routing/internal/travel"
)

func x(metres float64) mission.Point { return mission.Point{X: metres} }

// describe writes a plan as "robot target@arrival ... =cost; target reason".
func describe(plan mission.Plan) string {
	var parts []string
	for _, r := range plan.Routes {
		part := r.Robot
		for _, s := range r.Stops {
			part += fmt.Sprintf(" %s@%v", s.Job, s.Arrival.Seconds())
		}
		parts = append(parts, fmt.Sprintf("%s =%v", part, r.Cost.Seconds()))
	}
	for _, u := range plan.Unassigned {
		parts = append(parts, fmt.Sprintf("%s %s", u.Job, u.Reason))
	}
	return strings.Join(parts, "; ")
}

type (
	robots  = []mission.Robot
	targets = []mission.Job
)

// These missions lie on the x axis, and have one answer under all six rules.
var featureCases = []struct {
	name    string
	robots  robots
	targets targets
	want    string
}{
	{
		"a tie goes to the robot first by name",
		robots{{Name: "b", At: x(2)}, {Name: "a"}},
		[]mission.Job{mission.Target("t", x(1))},
		"a t@1 =1; b =0",
	},
	{
		"the faster robot wins from further away",
		robots{{Name: "a", Speed: 0.5}, {Name: "b", At: x(10), Speed: 4}},
		[]mission.Job{mission.Target("t", x(2))},
		"a =0; b t@2 =2",
	},
	{
		"dwell delays all that follows",
		robots{{Name: "a"}},
		[]mission.Job{{ID: "s", Stops: []mission.Stop{{At: x(1), Dwell: 2 * mission.Second}}}, {ID: "t", Stops: []mission.Stop{{At: x(5), Dwell: 3 * mission.Second}}}},
		"a s@1 t@7 =10",
	},
	{
		"only a robot with all the capabilities bids",
		robots{{Name: "a", Capabilities: []string{"arm"}}, {Name: "b", At: x(9), Capabilities: []string{"camera", "arm"}}},
		[]mission.Job{{ID: "s", Stops: []mission.Stop{{At: x(1)}}, Requires: []string{"arm", "camera"}}, {ID: "t", Stops: []mission.Stop{{}}, Requires: []string{"mop"}}},
		"a =0; b s@8 =8; t no_capable_robot",
	},
	{
		"a higher priority comes first, even past another target",
		robots{{Name: "a"}},
		[]mission.Job{mission.Target("s", x(1)), {ID: "t", Stops: []mission.Stop{{At: x(5)}}, Priority: 1}},
		"a t@5 s@9 =9",
	},
	{
		"a higher priority is sold first when range is short",
		robots{{Name: "a", MaxDistance: 5}},
		[]mission.Job{mission.Target("s", x(-1)), {ID: "t", Stops: []mission.Stop{{At: x(5)}}, Priority: 1}},
		"a t@5 =5; s left_out",
	},
	{
		"the way home counts, also for an idle robot",
		robots{{Name: "a", Home: &mission.Point{}}, {Name: "b", At: x(50), Home: &mission.Point{X: 54}}},
		[]mission.Job{mission.Target("t", x(3))},
		"a t@3 =6; b =4",
	},
	{
		"range includes the way home",
		robots{{Name: "a", Home: &mission.Point{}, MaxDistance: 5.9}, {Name: "b", At: x(10), MaxDistance: 7}},
		[]mission.Job{mission.Target("t", x(3))},
		"a =0; b t@7 =7",
	},
}

func TestFeaturesOnPaper(t *testing.T) {
	eachRule(t, func(t *testing.T, by mission.Rule) {
		for _, c := range featureCases {
			p := planner.New(&mission.Mission{Robots: c.robots, Jobs: c.targets}, travel.Open{})
			if got := describe(p.Plan(bidder.Auction(p, by).Routes)); got != c.want {
				t.Errorf("%s: got %q, want %q", c.name, got, c.want)
			}
		}
	})
}

func TestBidsOnPaper(t *testing.T) {
	// The robot is busy for 10 s and holds s, where it dwells for 1 s; home is at 0.
	// Before s, t adds 2 + 2 + 6 - 4 s and is reached at 12; after s, the same and at 21.
	p := planner.New(&mission.Mission{
		Robots: robots{{Name: "a", Home: &mission.Point{}}},
		Jobs:   []mission.Job{{ID: "s", Stops: []mission.Stop{{At: x(4), Dwell: mission.Second}}}, {ID: "t", Stops: []mission.Stop{{At: x(-2), Dwell: 2 * mission.Second}}}},
	}, travel.Open{})
	p.Robots[0].Busy = 10 * mission.Second
	for by, want := range map[mission.Rule]float64{
		mission.SumPath: 6, mission.MaxPath: 10 + 4 + 1 + 4 + 6, mission.AvePath: 12 + 6,
		mission.SumTree: 2 + 2, mission.MaxTree: 10 + 4 + 1 + 2 + 2, mission.AveTree: 10 + 2,
	} {
		bid, _ := bidder.New(p, 0, by, []int{0}, bidder.NewMarket(p, []int{1})).Bid()
		if bid.Cost.Seconds() != want {
			t.Errorf("%s bids %v, want %v", by, bid.Cost.Seconds(), want)
		}
	}
}
