package safety

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/membership"
	"auction_routing/internal/travel"
)

var size = Size{Radius: 0.22, Margin: 0.15, Slack: 0.3}

// rogue is a robot whose progress has gone mad: it asks its guard for anything, at any time. Its body does as a real one would.
type rogue struct {
	*Guard
	self Sender
	now  time.Duration
	at   mission.Point
	goal travel.Line // what its Nav2 has yet to drive; nil if it stands

	sent   int
	inbox  []post // those that are on their way, in any order
	heard  map[membership.ID]int
	fickle bool // it gives teammates up for silent at any time
}

type post struct {
	from   Sender
	number int
	notice Notice
}

// newRogues returns robots in a row, which have heard of each other.
func newRogues(rng *rand.Rand, count int) (all []*rogue) {
	for i := range count {
		r := &rogue{self: Sender{Name: fmt.Sprint("r", i), ID: membership.ID(i + 1)}, at: mission.Point{X: 6 * float64(i)}, heard: map[membership.ID]int{}}
		r.Guard, _ = New(r.self, size, 1+4*rng.Float64(), time.Hour)
		r.claim.odometer = math.MaxUint32 - 5000 // so that it soon wraps round
		r.Track(size, Input{At: r.at, Located: true, Quiet: true})
		all = append(all, r)
	}
	for _, r := range all {
		r.broadcast(all)
	}
	for _, r := range all {
		for _, p := range r.inbox {
			r.team.Hear(p.from, p.notice)
		}
	}
	return all
}

func (r *rogue) broadcast(all []*rogue) {
	r.sent++
	for _, other := range all {
		if other != r {
			other.inbox = append(other.inbox, post{r.self, r.sent, r.Announce(OffDock, false)})
		}
	}
}

// receive takes any one notice out of the network. It may be lost, and one that has been overtaken is ignored.
func (r *rogue) receive(rng *rand.Rand) {
	if len(r.inbox) == 0 {
		return
	}
	i := rng.IntN(len(r.inbox))
	p := r.inbox[i]
	r.inbox = slices.Delete(r.inbox, i, i+1)
	if p.number > r.heard[p.from.ID] && rng.IntN(4) > 0 {
		r.heard[p.from.ID] = p.number
		r.team.Hear(p.from, p.notice)
	}
}

// step drives a little, and has the guard follow. Nav2 may be slow to take a shorter way, or to stop.
func (r *rogue) step(rng *rand.Rand) {
	r.now += 200 * time.Millisecond
	if r.goal != nil && rng.IntN(2) == 0 {
		r.goal = r.goal.From(0.6 * rng.Float64())
		r.at = r.goal[0]
	}
	way := r.Way()
	onCourse := r.goal == nil || way != nil && way.Distance(r.goal.End()) < travel.Stride
	r.Track(size, Input{Time: r.now, At: r.at, Located: true, Quiet: r.goal == nil, OnCourse: onCourse})
	r.Brake(false)
	if rng.IntN(2) == 0 {
		r.goal = r.Way()
	}
}

// meddle calls anything that progress may.
func (r *rogue) meddle(rng *rand.Rand) {
	switch n := rng.IntN(20); {
	case n < 5:
		path := travel.Line{r.team.all[rng.IntN(len(r.team.all))].claim.End(), {X: 12 * rng.Float64(), Y: 3 * rng.Float64()}}
		r.Reroute(path[rng.IntN(2):])
		r.Ask(r.Granted() + 2*rng.Float64())
	case n < 7:
		r.Ask(8*rng.Float64() - 2)
	case n == 7:
		r.Withdraw(4*rng.Float64() - 2)
	case n == 8:
		r.Shorten(2*rng.Float64() - 0.5)
	case n == 9 && rng.IntN(3) == 0:
		r.Stop()
	case n == 10:
		r.LetGo()
	case n == 11 && r.fickle:
		var links []Link
		for _, p := range r.team.all {
			if rng.IntN(3) > 0 {
				links = append(links, Link{p.id, true})
			}
		}
		r.team.SetLinks(links, noOperator{})
	case n == 12 && r.fickle && r.team.CutOff():
		r.Retreat(travel.Line.Length)
	default:
		r.Settle()
	}
}

type noOperator struct{}

func (noOperator) Cleared(string) bool   { return false }
func (noOperator) Withdrawn(string) bool { return false }

// play has rogues act at random, and calls check after each deed.
func play(seed uint64, fickle bool, check func(all []*rogue, actor *rogue)) {
	rng := rand.New(rand.NewPCG(seed, 0))
	all := newRogues(rng, 2+int(seed%3))
	for _, r := range all {
		r.fickle = fickle
	}
	for turn := range 1500 {
		r := all[rng.IntN(len(all))]
		if turn/100%3 == 2 { // one is far quicker for a while
			r = all[0]
		}
		switch rng.IntN(8) {
		case 0, 1:
			r.meddle(rng)
		case 2:
			r.step(rng)
		case 3:
			r.broadcast(all)
		default:
			r.receive(rng)
		}
		check(all, r)
	}
}

// Robots head for each other, while their notices are lost, delayed and reordered without limit.
// In half of the runs they also disagree on who is silent.
func TestNothingThatProgressDoesCausesAContact(t *testing.T) {
	near := 0
	for seed := range uint64(2000) {
		play(seed, seed%2 == 1, func(all []*rogue, r *rogue) {
			ahead := func(r *rogue) travel.Line { return travel.Line{r.at}.Then(r.goal...) }
			if granted := r.Route().Cut(0, r.Granted()); granted.Distance(ahead(r).End()) > size.Margin {
				t.Fatalf("seed %d: %s may drive to %.2f, but claims only %.2f", seed, r.self.Name, ahead(r).End(), granted)
			}
			for _, other := range all {
				gap := ahead(r).Gap(ahead(other))
				if other != r && gap < 2*(size.Radius+size.Margin)-2*travel.Stride {
					t.Fatalf("seed %d: %s may drive within %.3f m of %s", seed, r.self.Name, gap, other.self.Name)
				}
				if other != r && gap < 1.2 {
					near++
				}
			}
		})
	}
	if near < 10_000 {
		t.Errorf("the robots were close in only %d turns", near)
	}
}

// naivelyPermits is the rule with no shortcuts: the teammate has heard this very request, and no point of that is near its claim.
// It also returns how near the nearest is.
func naivelyPermits(g *Guard, p *Peer) (permits bool, gap float64) {
	gap = math.Inf(1)
	for _, a := range travel.Sample(g.claim.route.Cut(g.claim.granted, g.claim.asked), travel.Stride) {
		gap = min(gap, p.claim.Distance(a.At))
	}
	return p.acked && p.ack == g.claim.odometer && gap >= g.Apart(p), gap
}

// The guard may do without an answer only from a robot that is out of reach, and must not wait once it has one.
func TestGrantsAgreeWithTheNaiveRule(t *testing.T) {
	var granted, refused, shortcuts int
	for seed := range uint64(60) {
		play(seed, false, func(_ []*rogue, r *rogue) {
			if !r.Pending() {
				return
			}
			for _, p := range r.team.all {
				permits := r.claim.objectors([]*Peer{p}, r.Apart) == nil
				switch naive, gap := naivelyPermits(r.Guard, p); {
				case math.Abs(gap-r.Apart(p)) < travel.Stride: // too close to call
				case p.claim.Distance(r.End()) < r.Apart(p): // it may only drive away, which the naive rule does not know of
				case permits && naive:
					granted++
				case !permits && !naive:
					refused++
				case permits && gap > float64(p.notice.Reach)+r.Apart(p) && r.claim.odometer.ahead(p.ack) <= r.claim.reach:
					shortcuts++
				default:
					t.Fatalf("seed %d: at a gap of %.2f m the guard says %v, and the naive rule %v", seed, gap, permits, naive)
				}
			}
		})
	}
	if min(granted, refused, shortcuts) < 100 {
		t.Errorf("only %d requests were granted, %d refused, and %d granted unheard", granted, refused, shortcuts)
	}
}

func TestNoWayIsGivenUntilWhatWasHeardIsChecked(t *testing.T) {
	all := newRogues(rand.New(rand.NewPCG(0, 0)), 2)
	r := all[0]
	r.Brake(false)
	if r.Way() == nil {
		t.Fatal("it has no way to begin with")
	}
	r.team.Hear(all[1].self, all[1].Announce(OffDock, false))
	if r.Way() != nil {
		t.Error("it has a way that a teammate may be on")
	}
}

// A robot that is put down on a silent robot's claim may leave that, but not along it.
func TestNoWayLeadsAlongAClaimToItsOwner(t *testing.T) {
	const apart = 0.75
	p := &Peer{}
	p.fallSilent(newPlace(travel.Line{{X: 3}, {X: 0}}, 3, 0.37, 0))
	along, off := travel.Line{{X: 1}, {X: 4, Y: 0.2}}, travel.Line{{X: 1}, {X: 1, Y: 2}}
	if metres := p.Allows(along, p.claim, apart); metres > 2-apart+travel.Stride {
		t.Errorf("it may drive %.2f m towards a robot that is 2 m away", metres)
	}
	if metres := p.Allows(off, p.claim, apart); metres < off.Length() {
		t.Errorf("it may drive only %.2f m off the claim", metres)
	}
}
