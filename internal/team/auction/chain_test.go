package auction

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/ledger"
)

var inside = cmp.AllowUnexported(chainBid{}, round{})

func pack(c chain) (data []byte) {
	for _, l := range c {
		data = l.pack(data)
	}
	return data
}

func win(key ledger.Key, cost mission.Cost) chainBid {
	return chainBid{guess: wins, key: key, cost: cost}
}

func lose(key ledger.Key, cost mission.Cost) chainBid {
	return chainBid{guess: loses, key: key, cost: cost}
}

var (
	pass   = chainBid{guess: passes}
	sample = chain{{wins, 1 << 63, 7, 5}, {loses, 2, -1, 0}, win(3, mission.Never), pass}
)

func TestAChainSurvivesPacking(t *testing.T) {
	got, err := unpack(pack(sample))
	if diff := cmp.Diff(sample, got, inside); err != nil || diff != "" {
		t.Errorf("%v\n%s", err, diff)
	}
}

func FuzzUnpack(f *testing.F) {
	whole := pack(sample)
	for n := range whole {
		f.Add(whole[:n+1])
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		c, err := unpack(data)
		if err != nil {
			return
		}
		settle([]chain{c, sample}, map[ledger.Key]bool{})
		if again, err := unpack(pack(c)); err != nil || !cmp.Equal(c, again, inside) {
			t.Errorf("%v came back as %v: %v", c, again, err)
		}
	})
}

func TestADamagedChainIsRefused(t *testing.T) {
	for name, data := range map[string][]byte{
		"cut short":          pack(sample)[:5],
		"a bid after a pass": pack(chain{pass, win(1, 1)}),
		"an unknown guess":   pack(chain{{guess: loses + 1}}),
		"a negative cost":    pack(chain{win(1, -1)}),
	} {
		if c, err := unpack(data); err == nil {
			t.Errorf("%s: read as %v", name, c)
		}
	}
}

func TestSettle(t *testing.T) {
	const a, b, c = 1, 2, 3
	for name, test := range map[string]struct {
		chains []chain
		want   []round
		over   bool
	}{
		"robots that guess right follow their chains to the end": {
			chains: []chain{{win(a, 1), lose(b, 4), win(c, 5), pass}, {lose(a, 2), win(b, 3), lose(c, 6), pass}},
			want:   []round{{0, a, 1}, {1, b, 3}, {0, c, 5}},
			over:   true,
		},
		"a tie goes to the first robot": {
			chains: []chain{{win(a, 1)}, {win(b, 1)}},
			want:   []round{{0, a, 1}},
		},
		"priority comes before cost": {
			chains: []chain{{win(a, 1)}, {{wins, b, 1, 9}}},
			want:   []round{{1, b, 9}},
		},
		"an unexpected win ends the exchange": {
			chains: []chain{{lose(a, 1), win(b, 2)}, {win(c, 3)}},
			want:   []round{{0, a, 1}},
		},
		"an unexpected loss holds up only the bids above it": {
			chains: []chain{{win(a, 1), win(b, 2), win(c, 9)}, {win(a, 5), pass}},
			want:   []round{{0, a, 1}, {0, b, 2}},
		},
		"so does an expected loss at the end of a chain": {
			chains: []chain{{win(a, 1), win(b, 2), win(c, 9)}, {lose(a, 5)}},
			want:   []round{{0, a, 1}, {0, b, 2}},
		},
	} {
		got, over := settle(test.chains, map[ledger.Key]bool{})
		if diff := cmp.Diff(test.want, got, inside); diff != "" || over != test.over {
			t.Errorf("%s: over is %v\n%s", name, over, diff)
		}
	}
}

func TestAForecastKnowsWhatRivalsBuyFirst(t *testing.T) {
	const me, early, late, conceded, mine = 0, 1, 2, 3, 4
	f := foresee([]chain{{win(mine, 1)}, {win(early, 2), lose(conceded, 3), win(9, 8), win(late, 1)}}, me)
	due := win(0, 5).sale(me)
	for key, want := range map[ledger.Key]bool{early: true, late: false, conceded: false, mine: false} {
		if f.taken(key, due) != want {
			t.Errorf("target %d: taken is %v", key, !want)
		}
	}
}
