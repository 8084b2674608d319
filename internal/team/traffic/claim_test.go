package traffic

import (
	"math/rand/v2"
	"testing"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// rival is nothing but a claim, driven at random by a robot with no manners.
type rival struct {
	claim
	other *peer  // by the newest notice that has come
	inbox []post // those that are on their way, in any order
	sent  int
	heard int
}

type post struct {
	number int
	notice *Notice
	acked  bool
}

const apartInTests = 0.75

func (r *rival) act(rng *rand.Rand, to *rival) {
	switch rng.IntN(6) {
	case 0:
		if !r.pending() {
			towards := travel.Line{r.end(), r.other.claim.End(), {X: 12 * rng.Float64(), Y: 3 * rng.Float64()}}
			if rng.IntN(2) == 0 {
				towards = append(towards[:1], towards[2])
			}
			r.reroute(towards)
			r.ask(min(r.granted+2*rng.Float64(), r.route.Length()))
		}
	case 1:
		if r.pending() && r.settle([]*peer{r.other}, func(*peer) float64 { return apartInTests }) != nil && rng.IntN(3) == 0 {
			r.withdraw(0)
		}
	case 2:
		r.advance(r.granted * rng.Float64())
	case 3:
		r.sent++
		to.inbox = append(to.inbox, post{r.sent, r.notice(), r.heard > 0})
	default:
		r.receive(rng)
	}
}

func (r *rival) notice() *Notice {
	return &Notice{Place: newPlace(r.route, r.asked, 0, r.odometer), Granted: float32(r.granted), Reach: float32(r.reach), Acks: []Ack{{Odometer: r.other.Place.Odometer}}}
}

// receive takes any one notice out of the network. It may be lost, and one that has been overtaken is ignored.
func (r *rival) receive(rng *rand.Rand) {
	if len(r.inbox) == 0 {
		return
	}
	i := rng.IntN(len(r.inbox))
	p := r.inbox[i]
	r.inbox = append(r.inbox[:i], r.inbox[i+1:]...)
	if p.number > r.heard && rng.IntN(3) > 0 {
		r.other.take(p.notice)
		r.heard, r.other.acked, r.other.ack = p.number, p.acked, p.notice.Acks[0].Odometer
	}
}

// Safety must not depend on anything else in this package: here two robots head for
// each other, while their notices are lost, delayed and reordered without limit.
func TestWhatIsGrantedNeverOverlaps(t *testing.T) {
	var driven, near float64
	for seed := range uint64(600) {
		rng := rand.New(rand.NewPCG(seed, 0))
		var rivals [2]*rival
		for i := range rivals {
			const nearlyWrapped = 1<<32 - 5000
			rivals[i] = &rival{claim: claim{route: travel.Line{mission.Point{X: 12 * float64(i)}}, reach: 1 + 4*rng.Float64(), odometer: nearlyWrapped}}
			rivals[i].other = &peer{answers: true, Notice: &Notice{}}
		}
		for i, r := range rivals {
			r.other.take(rivals[1-i].notice())
		}
		for step := range 1000 {
			i := rng.IntN(2)
			if step/100%3 == 2 { // one is far quicker for a while
				i = int(seed % 2)
			}
			before := rivals[i].route[0]
			rivals[i].act(rng, rivals[1-i])
			gap := rivals[0].route.Cut(0, rivals[0].granted).Gap(rivals[1].route.Cut(0, rivals[1].granted))
			if gap < apartInTests-2*travel.Stride {
				t.Fatalf("seed %d, step %d: the claims are %.3f m apart", seed, step, gap)
			}
			driven += travel.Apart(before, rivals[i].route[0])
			if gap < 2*apartInTests {
				near++
			}
		}
	}
	if driven < 1000 || near < 1000 {
		t.Errorf("the robots drove only %.0f m, and were close in %.0f steps", driven, near)
	}
}

// A robot that is put down on a silent robot's claim may leave that, but not along it.
func TestNoWayLeadsAlongAClaimToItsOwner(t *testing.T) {
	p := &peer{}
	p.fallSilent(newPlace(travel.Line{{X: 3}, {X: 0}}, 3, 0.37, 0))
	along, off := travel.Line{{X: 1}, {X: 4, Y: 0.2}}, travel.Line{{X: 1}, {X: 1, Y: 2}}
	if metres := p.allows(along, p.claim, apartInTests); metres > 2-apartInTests+travel.Stride {
		t.Errorf("it may drive %.2f m towards a robot that is 2 m away", metres)
	}
	if metres := p.allows(off, p.claim, apartInTests); metres < off.Length() {
		t.Errorf("it may drive only %.2f m off the claim", metres)
	}
}
