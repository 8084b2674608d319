package ledger

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"auction_routing/internal/mission"
)

func all(l *Ledger) []Record { return l.Select(func(*Record) bool { return true }) }

func TestRecordsMergeInAnyOrder(t *testing.T) {
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 0))
		pick := func(words ...string) string { return words[rng.IntN(len(words))] }
		records := make([]Record, 12)
		for i := range records {
			records[i] = Record{
				ID: pick("a", "b"), Version: rng.Uint64N(2), State: State(rng.IntN(4)), X: float64(rng.IntN(2)),
				Accepted: Stamp(rng.IntN(3)), Ended: Stamp(1 + rng.IntN(3)), Robot: pick("", "r"), Note: pick("", "n"),
				FailedBy: []string{pick("p", "q", "r", "s", "t")},
			}
		}
		first, second, relay := New(), New(), New()
		first.Merge(records...)
		rng.Shuffle(len(records), func(i, j int) { records[i], records[j] = records[j], records[i] })
		relay.Merge(records[:6]...)
		second.Merge(slices.Concat(records[4:], all(relay))...)

		if diff := cmp.Diff(all(first), all(second), cmpopts.EquateEmpty()); diff != "" {
			t.Fatalf("seed %d:\n%s", seed, diff)
		}
		if first.Digest() != second.Digest() || first.OpenDigest() != second.OpenDigest() || len(first.Merge(records...)) > 0 {
			t.Fatalf("seed %d: equal ledgers have two digests, or a repeat was news", seed)
		}
	}
}

func add(l *Ledger, again bool, targets ...mission.Target) (outcomes []Outcome) {
	records, verdicts := l.Add(targets, again)
	l.Merge(records...)
	for _, v := range verdicts {
		outcomes = append(outcomes, v.Outcome)
	}
	return outcomes
}

func TestTheLifeOfATarget(t *testing.T) {
	l := New()
	here, there := mission.Target{ID: "a"}, mission.Target{ID: "a", At: mission.Point{X: 1}}
	expect := func(got []Outcome, want ...Outcome) {
		t.Helper()
		if !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
	visit := func() {
		r, _ := l.Find(Target, "a")
		l.Merge(l.Visit(r, "tb1"))
	}
	expect(add(l, false, mission.Target{ID: "nan", At: mission.Point{Y: math.NaN()}}, here, there), Refused, Added, Refused)
	expect(add(l, true, here), Unchanged)
	expect(add(l, false, there), Changed)
	visit()
	expect(add(l, false, there), AlreadyEnded)
	expect(add(l, true, there), Reopened)
	visit()
	expect(add(l, false, here), Reopened)

	for _, robot := range []string{"tb1", "tb1", "tb2", "tb3"} {
		r, _ := l.Find(Target, "a")
		if r.State != Open {
			t.Fatalf("%s before %s tried", r.State, robot)
		}
		l.Merge(l.Blame(r, robot, "stuck\n"+strings.Repeat("é", 500)))
	}
	if r, _ := l.Find(Target, "a"); r.State != Failed || r.Validate() != nil {
		t.Errorf("after three robots failed: %+v: %v", r, r.Validate())
	}
}

func TestALedgerStaysBounded(t *testing.T) {
	l := New()
	targets, ids := make([]mission.Target, mission.MaxTargets+1), make([]string, mission.MaxTargets)
	for i := range targets {
		targets[i].ID = fmt.Sprint(i)
	}
	if outcomes := add(l, false, targets...); slices.Index(outcomes, Refused) != mission.MaxTargets {
		t.Errorf("the first refusal is number %d", slices.Index(outcomes, Refused))
	}
	for i := range ids {
		ids[i] = targets[i].ID
	}
	endings, _ := l.Cancel(ids)
	l.Merge(endings...)
	for i := range maxOfKind + 10 {
		l.Merge(l.Sign(fmt.Sprint(i)))
	}
	_, newest := l.Find(Target, ids[len(ids)-1])
	_, signed := l.Find(Receipt, fmt.Sprint(maxOfKind+9))
	if l.Count() > MaxEndings+maxOfKind || l.CountOpen() > 0 || !newest || !signed {
		t.Errorf("%d records, %d open; newest ending %v, newest receipt %v", l.Count(), l.CountOpen(), newest, signed)
	}
	if len(l.Merge(endings[0])) > 0 {
		t.Error("a forgotten ending came back")
	}
}
