package ledger

import (
	"math"
	"testing"

	"auction_routing/internal/travel"
)

func TestAClosureThatHasEndedStaysEnded(t *testing.T) {
	a, b := New(Config{Source: 2}), New(Config{Source: 4})
	before := a.OpenDigest()
	made := a.Close(Closure{Area: travel.Area{{X: 1, Y: 2}, {X: 1, Y: 3}}, Finder: "tb1", Found: 5, Checked: 5})
	if err := made.Validate(); err != nil {
		t.Fatal(err)
	}
	a.Merge(made)
	b.Merge(made)
	checked, ended := a.Closures()[0].Check(9), b.Reopen(b.Closures()[0])
	a.Merge(checked)
	a.Merge(made)
	if c := a.Closures(); len(c) != 1 || c[0].Checked != 9 || c[0].Finder != "tb1" || a.OpenDigest() == before || a.CountOpen() != 0 {
		t.Errorf("the closures are %+v", c)
	}
	a.Merge(ended)
	b.Merge(ended)
	b.Merge(checked)
	if len(a.Closures())+len(b.Closures()) != 0 || a.Digest() != b.Digest() || a.OpenDigest() != before {
		t.Errorf("one has %v, and the other %v", a.Closures(), b.Closures())
	}
}

func TestABadAreaIsRefused(t *testing.T) {
	for _, area := range [][]float64{nil, {1}, {1, math.NaN()}, {0, 0, 0, 11}, make([]float64, 2*MaxClosureCorners+2)} {
		if d := (Delta{Records: []Record{{Kind: Closing, ID: "tb1", Dot: Dot{2, 1}, Area: area}}}); d.Validate() == nil {
			t.Errorf("%v is taken", area)
		}
	}
	if d := (Delta{Records: []Record{{ID: "job", Dot: Dot{2, 1}, Area: []float64{1, 2}}}}); d.Validate() == nil {
		t.Error("a job has an area")
	}
}
