package sim

import (
	"strings"
	"testing"
	"time"

	"auction_routing/internal/robot/driver"
)

func TestARobotThatDrivesInCirclesSaysSoAndHandsItsWorkOn(t *testing.T) {
	w := crew(t, nil, at(0, 0), at(0, 300))
	circling := w.Hosts[0]
	circling.Base.Circles = true
	send(w, errand("near", at(60, 0)), errand("next", at(62, 0)))
	must(t, w, w.RunUntil(driver.DefaultStallTimeout+10*time.Second, func() bool { return hindrance(circling) != "" }))
	if said := hindrance(circling); !strings.HasPrefix(said, `r1 has come no nearer to "near" for over 2m0s: it drives in circles`) {
		t.Errorf("it says %q", said)
	}
	must(t, w, w.RunUntil(5*time.Second, func() bool { return circling.job("next").Robot == "r2" }))
	must(t, w, w.RunUntil(time.Hour, func() bool { return len(w.Visits) == 2 }))
	if hindrance(circling) != "" {
		t.Errorf("with no work left, it says %q", hindrance(circling))
	}
}

// The way round leads away from the target for several times stall_timeout.
func TestALongDetourIsNoStall(t *testing.T) {
	ring := layout{free: [][4]float64{{0, 0, 1, 150}, {0, 0, 6, 1}, {5, 0, 6, 150}, {0, 149, 6, 150}}}
	w := crew(t, &ring, at(0.5, 1.5), at(3, 0.5))
	send(w, errand("beyond", at(5.5, 1.5), "r1"))
	w.Hosts[1].Base.Wedged = true
	must(t, w, w.RunUntil(time.Hour, func() bool { return len(w.Visits) == 1 || strings.Contains(hindrance(w.Hosts[0]), "no nearer") }))
	if len(w.Visits) == 0 || w.Hosts[0].Base.Metres < 290 {
		t.Errorf("after %.0f m it says %q", w.Hosts[0].Base.Metres, hindrance(w.Hosts[0]))
	}
}
