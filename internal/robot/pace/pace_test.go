package pace

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func drive(l *Learner, rng *rand.Rand, legs int, speed, overhead float64) {
	for range legs {
		metres := 1 + 5*rng.Float64()
		l.Learn(metres, (overhead+metres/speed)*(0.95+0.1*rng.Float64()), 0)
	}
}

func wantFit(t *testing.T, l *Learner, speed, overhead float64) {
	t.Helper()
	if v, o := l.Fit(); math.Abs(v/speed-1) > 0.1 || math.Abs(o.Seconds()-overhead) > 1.2 {
		t.Errorf("got %.3f m/s and %.1f s, want about %v and %v", v, o.Seconds(), speed, overhead)
	}
}

func TestItTellsSpeedFromOverheadAndFollowsAChange(t *testing.T) {
	l, rng := &Learner{Given: 1}, rand.New(rand.NewPCG(1, 1))
	wantFit(t, l, 1, 0)
	drive(l, rng, 20, 0.25, 4)
	wantFit(t, l, 0.25, 4)
	drive(l, rng, 200, 1, 1)
	wantFit(t, l, 1, 1)
}

func TestLegsOfOneLengthGiveTheirMeanSpeed(t *testing.T) {
	l := &Learner{Given: 1}
	for range 5 {
		l.Learn(2, 10, 0)
		wantFit(t, l, 0.2, 0)
	}
}

func TestTurningCountsAsOverheadEvenIfLegsAreAlike(t *testing.T) {
	l := &Learner{Given: 1}
	for _, turning := range []float64{3, 1, 0, 4} {
		l.Learn(1, 2.5+turning, turning)
	}
	wantFit(t, l, 0.4, 2)
}

func TestOneLegThatWasHeldUpChangesLittle(t *testing.T) {
	for _, metres := range []float64{3, 0.1} {
		l := &Learner{Given: 1}
		drive(l, rand.New(rand.NewPCG(1, 1)), 20, 0.25, 4)
		before := l.Expects(3)
		l.Learn(metres, 1000, 0)
		if after := l.Expects(3); after <= before || after > 1.1*before {
			t.Errorf("a leg of %v m took it from %.1f s to %.1f s", metres, before, after)
		}
	}
}

// Nav2 needs next to no time for a place that is within its tolerance, but a plan charges the overhead for it.
func TestAMixOfShortAndLongLegsAddsUp(t *testing.T) {
	l, legs := &Learner{Given: 1}, [][2]float64{{0.2, 0.1}, {1, 6}, {0.1, 0.1}, {2, 9}, {0.3, 1.5}, {1.2, 7}}
	l.Learn(legs[0][0], legs[0][1], 0)
	wantFit(t, l, 1, 0)
	var took, expected float64
	for _, leg := range slices.Repeat(legs, 5) {
		l.Learn(leg[0], leg[1], 0)
	}
	for _, leg := range legs {
		took, expected = took+leg[1], expected+l.Expects(leg[0])
	}
	if math.Abs(expected/took-1) > 0.03 {
		t.Errorf("it expects %.1f s for legs that take %.1f s", expected, took)
	}
}

func TestTheSavedFormOfVersion1Opens(t *testing.T) {
	const text = `{"version": 1, "given_speed": 1, "legs": 1, "weight": 1, "metres": 2, "seconds": 8, "metres_squared": 4, "metre_seconds": 16}`
	l, err := Load([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	wantFit(t, &l, 0.25, 0)
	data, _ := l.Save()
	if again, err := Load(data); err != nil || again != l {
		t.Errorf("got %+v and %v, want %+v", again, err, l)
	}
	for _, damage := range [][2]string{{`"version": 1`, `"version": 2`}, {`"weight": 1`, `"weight": 0`}, {`"legs": 1`, `"legs": 0`}, {"8", "1e300"}, {"}", `, "turning": -1}`}, {"}", ""}} {
		if _, err := Load([]byte(strings.Replace(text, damage[0], damage[1], 1))); err == nil {
			t.Errorf("%q was accepted", damage[1])
		}
	}
}
