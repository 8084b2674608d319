package auction

import (
	"math/rand/v2"
	"slices"
	"testing"

	"auction_routing/internal/team/ledger"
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

func TestALongTurnArrivesWholeInAnyOrder(t *testing.T) {
	turn := Turn{Kind: routeTurn, Pinned: 1}
	for i := range 3*stopsPerPage + 1 {
		turn.Stops = append(turn.Stops, Stop{Key: ledger.Key(i)})
	}
	var p peer
	s := &session{number: 1}
	for _, page := range slices.Backward(paginate(turn)) {
		if p.spoke(s) {
			t.Fatal("complete with a page missing")
		}
		page.Auction = s.number
		p.hearBid(&page)
		p.hearBid(&page)
	}
	if got := p.turns[0].turn(); !p.spoke(s) || got.Pinned != 1 || !slices.Equal(got.Stops, turn.Stops) {
		t.Errorf("got %+v", got)
	}
}
