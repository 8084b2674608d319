package membership

import (
	"math/rand/v2"
	"testing"
)

func TestTheWindowAdmitsEachRecentMessageOnce(t *testing.T) {
	for seed := range uint64(100) {
		rng := rand.New(rand.NewPCG(seed, 0))
		var w window
		var newest uint64
		seen := map[uint64]bool{}
		for i := range uint64(1000) {
			n := 1 + i*seed + rng.Uint64N(2*windowSize)
			if want := !seen[n] && n+windowSize > newest; w.admit(n) != want {
				t.Fatalf("admit(%d) is not %v", n, want)
			}
			seen[n], newest = true, max(newest, n)
		}
	}
}
