package ledger

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"auction_routing/internal/mission"
)

var tiny = Retention{Endings: 3, Receipts: 2, Sources: 4}

func ledgerOf(robot string, keep Retention) *Ledger {
	return New(Config{Source: RunSource(robot, 1), Retention: keep})
}

func target(id string, x float64) mission.Job {
	return mission.Target(id, mission.Point{X: x})
}

func add(l *Ledger, again bool, targets ...mission.Job) []Verdict {
	d, verdicts := l.Add(Request{Jobs: targets, Again: again, Order: now(l)}, 0)
	l.Merge(d)
	return verdicts
}

func visit(l *Ledger, id string) Change {
	r, _ := l.Find(id)
	return l.Merge(l.Visit(r, "me", 0, false))
}

func TestVerdicts(t *testing.T) {
	l := ledgerOf("a", Retention{})
	expect := func(verdicts []Verdict, outcome Outcome, version uint64) {
		t.Helper()
		if v := verdicts[len(verdicts)-1]; v.Outcome != outcome || v.Version != version {
			t.Errorf("got %+v, want %s at version %d", v, outcome, version)
		}
	}
	expect(add(l, false, target("t", 1)), Added, 1)
	expect(add(l, true, target("t", math.Nextafter(1, 2))), Unchanged, 1)
	expect(add(l, false, target("t", 1.001)), Changed, 2)
	visit(l, "t")
	expect(add(l, false, target("t", 1.001)), AlreadyEnded, 2)
	expect(add(l, true, target("t", 1.001)), Reopened, 3)
	expect(add(l, false, target("u", 1), target("u", 2)), Refused, 0)
	expect(add(l, false, target("v", math.NaN())), Refused, 0)
	d, verdicts := l.Cancel([]string{"t"}, now(l))
	l.Merge(d)
	expect(verdicts, Removed, 3)
	_, verdicts = l.Cancel([]string{"unknown"}, now(l))
	expect(verdicts, Refused, 0)
	if endings := l.Endings(10); l.CountOpen() != 1 || len(endings) != 1 || endings[0].State != Cancelled {
		t.Errorf("%d are open, and the endings are %+v", l.CountOpen(), endings)
	}
}

func TestTargetsPastTheLimitAreRefused(t *testing.T) {
	targets := make([]mission.Job, mission.MaxStops+1)
	for i := range targets {
		targets[i] = target(fmt.Sprint(i), 0)
	}
	if v := add(ledgerOf("a", tiny), false, targets...); v[len(v)-2].Outcome != Added || v[len(v)-1].Outcome != Refused {
		t.Errorf("the last two are %+v", v[len(v)-2:])
	}
}

func TestRobotsThatHearOneMessageAgreeWithoutAWord(t *testing.T) {
	a, b := ledgerOf("a", tiny), ledgerOf("b", tiny)
	for _, l := range []*Ledger{a, b} {
		d, _ := l.Add(Request{Jobs: []mission.Job{target("t", 1), target("u", 2)}, Again: true, Topic: &Origin{Sent: 5}}, 0)
		l.Merge(d)
	}
	if a.Digest() != b.Digest() || a.CountOpen() != 2 {
		t.Errorf("%+v and %+v", a.Snapshot(), b.Snapshot())
	}
}

func TestALedgerStaysBoundedThroughTargetsMessagesAndRestarts(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	l := ledgerOf("a", tiny)
	for i := range 3000 {
		if i%10 == 0 {
			restarted := New(Config{Source: RunSource("a", uint64(i)), Retention: tiny})
			restarted.Merge(l.Snapshot())
			l = restarted
		}
		var origin *Origin
		if rng.IntN(2) == 0 {
			origin = &Origin{Sent: int64(i + 1)}
			l.Merge(l.Sign(*origin))
		}
		id := fmt.Sprint(i)
		for x := range 1 + rng.IntN(3) {
			d, _ := l.Add(Request{Jobs: []mission.Job{target(id, float64(x))}, Topic: origin, Order: now(l)}, 0)
			l.Merge(d)
			origin = nil
		}
		l.Merge(must(l.TurnOn("pause", now(l))))
		l.Merge(must(l.TurnOff("pause", now(l))))
		l.Merge(l.Compact())
		visit(l, id)
		const marks = 1 // of the resume
		if most := tiny.Endings + tiny.Receipts + 2*tiny.Sources + marks; l.Count() > most || l.CountOpen() > 0 {
			t.Fatalf("after %d targets it holds %+v", i+1, l.Snapshot())
		}
	}
}

func TestAChangeThatIsHalfHeardLosesNoTarget(t *testing.T) {
	a, b := ledgerOf("a", tiny), ledgerOf("b", tiny)
	add(a, false, target("t", 1))
	b.Merge(a.Snapshot())
	add(a, false, target("t", 2))
	b.Merge(Delta{Ended: a.Snapshot().Ended})
	if b.CountOpen() != 1 {
		t.Error("it has neither place")
	}
}

func TestOfTwoEndingsOfOneAcceptanceAVisitStands(t *testing.T) {
	a, b := ledgerOf("a", tiny), New(Config{Source: RunSource("b", 1), Epoch: 1000})
	add(a, false, target("t", 1))
	b.Merge(a.Snapshot())
	visit(a, "t")
	d, _ := b.Cancel([]string{"t"}, now(b))
	a.Merge(d)
	if r, _ := a.Find("t"); r.State != Done {
		t.Errorf("it is %v", r.State)
	}
}

func TestTodaysEndingStandsOverYesterdays(t *testing.T) {
	yesterday, today := ledgerOf("a", tiny), New(Config{Source: RunSource("b", 1), Epoch: 1000})
	for range 3 {
		add(yesterday, true, target("t", 1))
		visit(yesterday, "t")
	}
	add(today, false, target("t", 1))
	r, _ := today.Find("t")
	today.Merge(today.Blame(r, "b", "blocked", Final, false, 0))
	today.Merge(yesterday.Snapshot())
	if r, _ := today.Find("t"); r.State != Failed {
		t.Errorf("it is %v", r.State)
	}
}

func TestDotsThatSomebodyHasEndedBeforehandAreNotUsed(t *testing.T) {
	l := ledgerOf("a", tiny)
	l.Merge(Delta{Ended: []Range{{l.source, 1, MaxCounter, MaxCounter}, {RunSource("pause", uint64(l.source)), 1, MaxCounter, 1}}})
	l.Merge(must(l.TurnOn("pause", now(l))))
	add(l, false, target("t", 1))
	if !l.On("pause") || !slices.Equal(visit(l, "t").Visited, []Key{new(recordOf(target("t", 1), 0)).Key()}) {
		t.Errorf("it holds %+v", l.Snapshot())
	}
	if all := l.Snapshot(); all.Validate() != nil {
		t.Errorf("its own facts are not valid: %v", all.Validate())
	}
}

// now returns an order that is given at this moment, and has no copies.
func now(l *Ledger) Order { return Order{Given: l.Moments.Next()} }

func must(d Delta, err error) Delta {
	if err != nil {
		panic(err)
	}
	return d
}
