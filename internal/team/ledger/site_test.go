package ledger

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

func place(name string, x float64) mission.Place {
	return mission.Place{Name: name, At: mission.Point{X: x}}
}

func setSite(l *Ledger, site mission.Site) Delta {
	d := must(l.SetSite(&Request{Site: site, Order: now(l)}))
	l.Merge(d)
	return d
}

func jobAt(id, place string) mission.Job {
	return mission.Job{ID: id, Stops: []mission.Stop{{Place: place}}}
}

func TestEachListThatIsSentReplacesItsOwn(t *testing.T) {
	l := ledgerOf("a", Retention{})
	setSite(l, mission.Site{Places: []mission.Place{place("A", 1), place("B", 2)}, Parking: []mission.Place{place("A", 3)}})
	setSite(l, mission.Site{Places: []mission.Place{place("b", 4)}})
	if s := l.Site(); !slices.Equal(s.Places, []mission.Place{place("b", 4)}) || !slices.Equal(s.Parking, []mission.Place{place("A", 3)}) {
		t.Errorf("got %+v", s)
	}
	setSite(l, mission.Site{Parking: []mission.Place{}})
	if s := l.Site(); len(s.Places) != 1 || len(s.Parking) != 0 {
		t.Errorf("got %+v", s)
	}
}

func TestAnUnknownPlaceIsRefusedWithTheNearest(t *testing.T) {
	l := ledgerOf("a", Retention{})
	setSite(l, mission.Site{Places: []mission.Place{place("Ward 3", 1), place("Pharmacy", 2)}})
	verdicts := add(l, false, jobAt("good", "  WARD  3"), jobAt("bad", "Farmacy"))
	if verdicts[0].Outcome != Added || verdicts[1].Outcome != Refused || !strings.Contains(verdicts[1].Message, `did you mean "Pharmacy"?`) {
		t.Errorf("got %+v", verdicts)
	}
}

func TestAPlaceThatMovesTakesAJobFromTheOtherSideOfASplitAlong(t *testing.T) {
	a, b := ledgerOf("a", Retention{}), ledgerOf("b", Retention{})
	b.Merge(setSite(a, mission.Site{Places: []mission.Place{place("Lab", 1)}}))
	job, _ := b.Add(Request{Jobs: []mission.Job{jobAt("j", "lab")}, Order: now(b)}, 0)
	b.Merge(job)
	b.Merge(setSite(a, mission.Site{Places: []mission.Place{place("Lab", 7)}}))
	a.Merge(job)
	for _, l := range []*Ledger{a, b} {
		if r, _ := l.Find("j"); r.X != 7 {
			t.Errorf("the job is at %v", r.X)
		}
	}
	if a.Digest() != b.Digest() || a.OpenDigest() != b.OpenDigest() {
		t.Error("the two disagree")
	}
}

func TestAPlaceCannotBeRemovedWhileItHasOpenStops(t *testing.T) {
	l := ledgerOf("a", Retention{})
	setSite(l, mission.Site{Places: []mission.Place{place("Lab", 1)}})
	add(l, false, jobAt("j", "Lab"))
	none := mission.Site{Places: []mission.Place{}}
	if _, err := l.SetSite(&Request{Site: none, Order: now(l)}); err == nil || !strings.Contains(err.Error(), `"Lab", where the job "j"`) {
		t.Errorf("got %v", err)
	}
	visit(l, "j")
	if setSite(l, none); len(l.Places()) != 0 {
		t.Error("it is still there")
	}
}

func TestALateOrderUndoesNoSiteAndClosesNoAreaAgain(t *testing.T) {
	l := ledgerOf("a", Retention{})
	closures := []mission.Closure{{ID: "wet", Area: travel.Box(mission.Point{}, mission.Point{X: 1, Y: 1})}}
	late := &Request{Site: mission.Site{Places: []mission.Place{place("Lab", 1)}}, Closures: closures, Order: now(l)}
	setSite(l, mission.Site{Places: []mission.Place{place("Lab", 2)}})
	l.Merge(must(l.CloseAreas(&Request{Closures: closures, Order: now(l)}, 0)))
	if len(l.ClosedAreas()) != 1 {
		t.Fatal("the area is not closed")
	}
	l.Merge(must(l.ReopenAreas([]string{"wet"}, now(l))))
	_, siteErr := l.SetSite(late)
	_, closeErr := l.CloseAreas(late, 0)
	if !errors.Is(siteErr, ErrOvertaken) || !errors.Is(closeErr, ErrOvertaken) || len(l.ClosedAreas()) != 0 {
		t.Errorf("got %v and %v, with %v closed", siteErr, closeErr, l.ClosedAreas())
	}
}
