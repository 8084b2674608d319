package replay

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/team"
	"auction_routing/internal/travel"
	"auction_routing/internal/view/report"
	"auction_routing/internal/wire"
)

func live() *Recorder {
	r := New("live")
	r.SetFloor(nil, travel.Open{})
	for _, name := range []string{"b", "a"} {
		r.Describe(0, name, Condition{})
		r.Seen(0, name, mission.Point{})
	}
	return r
}

// told returns a status whose targets are given as "id state robot". Those that are assigned are on a's route.
func told(teller string, auction uint64, targets ...string) *wire.Status {
	s := &wire.Status{Robot: teller, Auction: auction, Objective: mission.Max, Routes: []report.Route{{Robot: "a"}, {Robot: "b"}}}
	for _, text := range targets {
		words := append(strings.Fields(text), "")
		s.Targets = append(s.Targets, wire.TargetStatus{ID: words[0], State: words[1], Robot: words[2], Position: msg.Point{X: float64(len(words[0]))}})
		if words[1] == team.Assigned {
			s.Routes[0].Targets, s.Routes[0].Arrivals = append(s.Routes[0].Targets, words[0]), append(s.Routes[0].Arrivals, 30)
		}
	}
	return s
}

// story lists an update's changes as "time id state", given the targets that were sent before.
func story(u *Update, before ...targetData) (lines []string) {
	targets := slices.Concat(before, u.Targets)
	for _, c := range u.Changes {
		line := fmt.Sprint(int(c.time), " ", targets[c.target].ID, " ", c.standing.state)
		if c.standing.earlier {
			line += " earlier"
		}
		lines = append(lines, line)
	}
	return lines
}

func expectStory(t *testing.T, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAJobsLifeIsToldOnceWhoeverTellsIt(t *testing.T) {
	r, none := live(), &wire.JobStatusArray{}
	for i, s := range []*wire.Status{
		told("a", 1, "x assigned a", "old done b"),
		told("a", 1, "old done b", "x done a"),
		told("b", 1, "x assigned a", "old done b"), // b lags
		told("a", 1, "x pending", "old done b"),    // it is sent again
		told("a", 1, "x cancelled"),
	} {
		r.Observe(time.Duration(i)*time.Second, s, none, 0)
	}
	expectStory(t, story(r.Snapshot()), "0 x assigned", "0 old done earlier", "1 x done", "3 x pending", "4 x cancelled", "4 old gone")
}

func TestAJobThatIsMovedReplacesTheOldOne(t *testing.T) {
	r, s := live(), told("a", 0, "x pending")
	r.Observe(0, s, &wire.JobStatusArray{}, 0)
	s.Targets[0].Position.Y = 7
	r.Observe(time.Second, s, &wire.JobStatusArray{}, 0)
	u := r.Snapshot()
	expectStory(t, story(u), "0 x pending", "1 x gone", "1 x pending")
	if len(u.Targets) != 2 || u.Targets[1].Y != 7 {
		t.Errorf("got %+v", u.Targets)
	}
}

func TestStopsAndRoundsAreVisits(t *testing.T) {
	r, s := live(), told("a", 1, "load assigned a", "tour assigned a")
	detail := &wire.JobStatusArray{Jobs: []wire.JobStatus{
		{ID: "load", Delivery: true, Stops: []msg.Point{{X: 1}, {X: 2}}}, {ID: "tour", Stops: []msg.Point{{X: 3}}, Every: 100},
	}}
	r.Observe(0, s, detail, 0)
	var feed Feed
	first := feed.Next(r)
	detail.Jobs[0].StopsMade, detail.Jobs[1].Rounds, detail.Jobs[1].Due = 1, 1, 100
	s.Targets[1].State, s.Targets[1].Reason = team.Unassigned, string(mission.NotDue)
	r.Observe(time.Second, s, detail, 0)
	detail.Jobs[1].Rounds, detail.Jobs[1].Due = 2, 10 // a round that has failed
	r.Observe(2*time.Second, s, detail, 0)
	expectStory(t, story(feed.Next(r), first.Targets...), "1 load/pickup done", "1 tour done", "1 tour not due")
}

func TestARouteGetsTheStopsOfAJobWhoseDetailComesLate(t *testing.T) {
	r, s := live(), told("a", 1, "load assigned a")
	r.Observe(0, s, &wire.JobStatusArray{}, 0)
	r.Observe(0, s, &wire.JobStatusArray{Jobs: []wire.JobStatus{{ID: "load", Delivery: true, Stops: []msg.Point{{X: 1}, {X: 2}}}}}, 0)
	u := r.Snapshot()
	if last := u.Plans[len(u.Plans)-1].Routes[0].Targets[0]; u.Targets[last].ID != "load/dropoff" {
		t.Errorf("got %+v", u)
	}
}

func TestAFeedSendsEachThingOnce(t *testing.T) {
	r, s := live(), told("a", 1, "x assigned a")
	var feed Feed
	feed.Next(r)
	r.Observe(10*time.Second, s, &wire.JobStatusArray{}, 4*time.Second)
	if u := feed.Next(r); u.Whole != nil || len(u.Plans) != 1 || u.Plans[0].Routes[0].Arrivals[0] != 36 || len(u.Ways) != 0 {
		t.Fatalf("got %+v", u)
	}
	s.LowerBound = 5
	r.Observe(11*time.Second, s, &wire.JobStatusArray{}, 5*time.Second)
	r.Survey()
	r.Seen(11*time.Second, "a", mission.Point{})
	r.Seen(12*time.Second, "a", mission.Point{X: 1})
	for _, want := range []string{
		`{"duration":12,"robots":[{"track":[[11,0,0],[12,1,0]]},{}],"bound":5,"ways":{"0":[0,0,1,0]}}`,
		`{"duration":12,"robots":[{},{}]}`,
	} {
		r.Trim(12 * time.Second)
		if got, _ := json.Marshal(feed.Next(r)); string(got) != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestATeamThatRestartsCountsItsAuctionsAnew(t *testing.T) {
	r := live()
	r.Observe(0, told("a", 9, "x assigned a"), &wire.JobStatusArray{}, 0)
	r.Observe(time.Second, told("b", 8, "x assigned a"), &wire.JobStatusArray{}, 0) // it only lags
	r.Observe(time.Minute, told("b", 1, "y assigned a"), &wire.JobStatusArray{}, 0)
	if plans := r.Snapshot().Plans; len(plans) != 2 {
		t.Errorf("got %+v", plans)
	}
}

func TestAnEndlessRunStaysWithinTheLimitsOnBothEndsOfAFeed(t *testing.T) {
	for _, step := range []time.Duration{0, time.Second, time.Minute} { // a simulation's clock may stand
		r := live()
		r.limits = limits{samples: 400, entries: 1000, changes: 100, conditions: 200}
		var feed Feed
		held, most := 0, 0 // bytes that the page has been sent since it last started afresh
		for i := range 5000 {
			now := time.Duration(i) * step
			r.Describe(now, "a", Condition{Activity: fmt.Sprint("at work on ", i)})
			r.Seen(now, "a", mission.Point{X: float64(i % 7), Y: float64(i % 11)})
			r.Observe(now, told("a", uint64(i+1), fmt.Sprint(i+1, " assigned a"), fmt.Sprint(i, " done a")), &wire.JobStatusArray{}, 0)
			r.Survey()
			r.Trim(now)
			u := feed.Next(r)
			if u.Whole != nil {
				held = 0
			}
			sent, _ := json.Marshal(u)
			held += len(sent)
			most = max(most, held)
		}
		last := story(r.Snapshot())
		if most > 60_000 || len(r.byID) != 2 || len(r.ways.byEnds) > 200 || !slices.ContainsFunc(last, func(s string) bool { return strings.HasSuffix(s, " 5000 assigned") }) {
			t.Errorf("at steps of %v a page held %d bytes, and the recorder %d jobs and %d ways", step, most, len(r.byID), len(r.ways.byEnds))
		}
	}
}
