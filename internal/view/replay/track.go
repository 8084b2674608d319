package replay

import (
	"gonum.org/v1/gonum/spatial/r2"

	"auction_routing/internal/mission"
)

// sample is a robot's place at a time in seconds.
type sample struct {
	time float64
	at   mission.Point
}

// track is where a robot has been, thinned to the samples that its neighbours do not predict.
type track struct {
	samples   []sample
	thinned   int     // index of the last sample that thinning has seen
	tolerance float64 // metres; it grows as the track nears its limit
}

const (
	finest = 0.01 // metres
	batch  = 256  // samples that are thinned together, at a cost that is quadratic at worst
)

func (t *track) last() sample { return t.samples[len(t.samples)-1] }

// add keeps the track within limit samples, plus one batch.
func (t *track) add(s sample, limit int) {
	if len(t.samples) > 0 && s.time <= t.last().time {
		return
	}
	t.samples = append(t.samples, s)
	if len(t.samples)-t.thinned < batch {
		return
	}
	t.thin(t.thinned)
	if len(t.samples) <= limit {
		return
	}
	for t.thin(0); len(t.samples) > max(limit*3/4, 2); t.thin(0) {
		t.tolerance *= 1.1
	}
}

// thin works on the samples after the index from.
func (t *track) thin(from int) {
	var kept []sample
	for i := from; i < len(t.samples)-1; i += batch {
		kept = simplify(kept, t.samples[i:min(i+batch+1, len(t.samples))], t.tolerance)
	}
	t.samples = append(t.samples[:from+1], kept...)
	t.thinned = len(t.samples) - 1
}

// simplify appends to kept what must stay of run after its first sample. This is
// Douglas and Peucker's method, with the error taken at equal times, so that stops survive.
func simplify(kept, run []sample, tolerance float64) []sample {
	first, last := run[0], run[len(run)-1]
	worst, largest := 0, tolerance
	for i := 1; i < len(run)-1; i++ {
		share := (run[i].time - first.time) / (last.time - first.time)
		predicted := r2.Add(first.at, r2.Scale(share, r2.Sub(last.at, first.at)))
		if off := r2.Norm(r2.Sub(run[i].at, predicted)); off > largest {
			worst, largest = i, off
		}
	}
	if worst == 0 {
		return append(kept, last)
	}
	return simplify(simplify(kept, run[:worst+1], tolerance), run[worst:], tolerance)
}

// finished returns the thinned samples, up to where the robot stops for good.
func (t *track) finished() []sample {
	if len(t.samples) == 0 {
		return nil
	}
	t.thin(t.thinned)
	n := len(t.samples)
	for n > 1 && r2.Norm(r2.Sub(t.samples[n-2].at, t.last().at)) <= finest {
		n--
	}
	return t.samples[:n]
}
