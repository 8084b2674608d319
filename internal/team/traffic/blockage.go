package traffic

import (
	"slices"
	"strings"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/traffic/routing"
	"auction_routing/internal/travel"
)

// blockage is the places that this robot has given up getting to, for as long as the robots in its way stay.
type blockage struct {
	*self
	wait *wait

	test     func(mission.Point) bool // nil if there are none
	culprits []culprit
	barredAt time.Duration // since when robots that cannot move have barred its way
	until    time.Duration // it tries again then; zero if only a change can help
	rounds   int           // of trying again
}

type culprit struct {
	*peer
	held              travel.Line // its claim, as it was
	immobile, unheard bool
	named             bool // it is in the shortest way; the others may bar detours
}

func (b *blockage) covers(p mission.Point) bool { return b.test != nil && b.test(p) }

func (b *blockage) inWords() string {
	var names []string
	for _, k := range b.culprits {
		switch {
		case !k.named:
		case k.Silent():
			names = append(names, k.Name()+" (silent; if it has been taken away, run `fleet clear "+k.Name()+"`)")
		case k.immobile:
			names = append(names, k.Name()+" (it cannot move)")
		default:
			names = append(names, k.Name()+" (there is no room to pass it)")
		}
	}
	return strings.Join(names, " and ")
}

// noWay notes that robots that cannot move bar every route, and in time gives the destination up.
func (b *blockage) noWay(r *routing.Route, d destination, isNew bool) {
	const longest = 20 * time.Second // for one that is heard; a silent one has had its time
	if isNew {
		b.barredAt = b.in.Time
	}
	barring := slices.DeleteFunc(slices.Clone(b.peers.all), func(p *peer) bool { return !p.immobile() })
	if len(barring) == 0 {
		return
	}
	// The shortest path shows only one of the ways that are barred.
	i := slices.IndexFunc(barring, func(p *peer) bool { return r.Barred.Clear(p.Claim(), b.apart(p)+planningPad) < routing.Forbidden })
	b.wait.blocker = barring[max(i, 0)]
	if d.kind == onTrip && (b.wait.blocker.Silent() || b.since(b.barredAt) >= longest) {
		b.block(d.at, r.Enclosure, barring, b.wait.blocker)
	}
}

// noRoom gives the robot's trip up, as no manoeuvre gets it past a group. It tries again later, since the roadmap may have missed a way.
func (b *blockage) noRoom(group []*peer) {
	const pause, mostDoublings = time.Minute, 4
	if b.in.Trip != nil {
		b.block(b.in.Trip.To, nil, group, group[0])
		b.until, b.rounds = b.in.Time+pause<<min(b.rounds, mostDoublings), b.rounds+1
	}
}

// block adds a place, and all that lies outside an enclosure unless that is nil.
func (b *blockage) block(place mission.Point, enclosure func(mission.Point) bool, by []*peer, named *peer) {
	before := b.test
	b.test = func(p mission.Point) bool {
		return p == place || enclosure != nil && enclosure(p) || before != nil && before(p)
	}
	b.out.Reblocked = true
	for _, p := range by {
		i := slices.IndexFunc(b.culprits, func(k culprit) bool { return k.peer == p })
		if i < 0 {
			i, b.culprits = len(b.culprits), append(b.culprits, culprit{p, p.Claim(), p.immobile(), p.Silent(), false})
		}
		b.culprits[i].named = b.culprits[i].named || p == named
	}
}

// review lifts the blockage once a robot that causes it has moved, gone or come to life, or a person has moved this one.
func (b *blockage) review(roaming bool) {
	changed := slices.ContainsFunc(b.culprits, func(k culprit) bool {
		moved := max(travel.Apart(k.held[0], k.Claim()[0]), travel.Apart(k.held.End(), k.Claim().End()))
		if k.immobile {
			return b.peers.byID[k.ID()] != k.peer || !k.peer.immobile() || k.unheard != k.Silent() || moved > k.Radius()/2
		}
		return b.peers.byID[k.ID()] != k.peer || moved > 3*k.Radius() // it may only have shifted for somebody else
	})
	if changed || roaming && b.covers(b.at()) || b.until != 0 && b.in.Time > b.until {
		b.lift()
	}
}

func (b *blockage) lift() {
	if b.test != nil {
		b.test, b.culprits, b.until = nil, nil, 0
		b.out.Reblocked = true
	}
}
