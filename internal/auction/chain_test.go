package auction

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"auction_routing/internal/ledger"
	"auction_routing/internal/mission"
)

var inside = cmp.AllowUnexported(link{}, quote{}, round{})

func pack(c chain) []byte {
	var p packer
	for _, l := range c {
		p.add(l)
	}
	return p.bytes
}

var sample = chain{
	{priority: 7, quotes: []quote{{1 << 63, 5}, {2, 5}, {3, mission.Never}}},
	{priority: -1, quotes: []quote{{3, 0}}, all: true},
	{all: true},
}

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

func TestSettle(t *testing.T) {
	const a, b, c = 1, 2, 3
	bids := func(quotes ...quote) link { return link{quotes: quotes} }
	nothing := link{all: true}
	for name, test := range map[string]struct {
		chains []chain
		want   []round
		over   bool
	}{
		"a robot that keeps winning follows its chain": {
			chains: []chain{{bids(quote{a, 1}), bids(quote{b, 2}), nothing}, {{quotes: []quote{{a, 5}, {b, 6}}, all: true}}},
			want:   []round{{0, a, 1}, {0, b, 2}},
			over:   true,
		},
		"a tie goes to the first robot": {
			chains: []chain{{bids(quote{a, 1})}, {bids(quote{b, 1})}},
			want:   []round{{0, a, 1}},
		},
		"priority comes before cost": {
			chains: []chain{{bids(quote{a, 1})}, {{priority: 1, quotes: []quote{{b, 9}}}}},
			want:   []round{{1, b, 9}},
		},
		"winning with a runner-up ends the chain": {
			chains: []chain{{bids(quote{a, 1}), bids(quote{c, 9})}, {bids(quote{a, 2}, quote{b, 3}), bids(quote{c, 4})}},
			want:   []round{{0, a, 1}, {1, b, 3}},
		},
		"an unknown bid above the lowest holds nothing up": {
			chains: []chain{{bids(quote{a, 1}), bids(quote{b, 2}), bids(quote{c, 9})}, {bids(quote{a, 5})}},
			want:   []round{{0, a, 1}, {0, b, 2}},
		},
	} {
		got, over := settle(test.chains, map[ledger.Key]bool{})
		if diff := cmp.Diff(test.want, got, inside); diff != "" || over != test.over {
			t.Errorf("%s: over is %v\n%s", name, over, diff)
		}
	}
}
