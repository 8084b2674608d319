package traffic

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/traffic/routing"
	"auction_routing/internal/travel"
)

// blockage is the places that this robot has given up getting to, for as long as the robots in its way stay.
type blockage struct {
	places    []mission.Point
	enclosure func(mission.Point) bool // nil unless the robot is closed in
	culprits  []culprit
	until     time.Duration // it tries again then; zero if only a change can help
	rounds    int           // of trying again
}

type culprit struct {
	*peer
	held              travel.Line // its claim, as it was
	immobile, unheard bool
	named             bool // it is in the shortest way; the others may bar detours
}

// Blocked returns a test of whether other robots keep this one from a place, or nil if they keep it from none.
// The test never changes, and is safe to use on any goroutine.
func (c *Controller) Blocked() func(mission.Point) bool {
	if c.blockage.culprits == nil {
		return nil
	}
	return blockage{places: slices.Clone(c.blockage.places), enclosure: c.blockage.enclosure}.covers
}

func (b blockage) covers(p mission.Point) bool {
	return slices.Contains(b.places, p) || b.enclosure != nil && b.enclosure(p)
}

// BlockedBy returns the robots that cause Blocked, in words. It is empty if there are none.
func (c *Controller) BlockedBy() string {
	var names []string
	for _, k := range c.blockage.culprits {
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
func (c *Controller) noWay(r *plannedRoute) {
	const patience = 20 * time.Second // for one that is heard; a silent one has had its time
	it := &c.itinerary
	it.noWayAt = cmp.Or(it.noWayAt, max(c.in.Time, 1))
	// The shortest path shows only one of the ways that are barred.
	barring := slices.DeleteFunc(slices.Clone(c.peers.all), func(p *peer) bool { return !p.immobile() })
	i := slices.IndexFunc(barring, func(p *peer) bool { return r.barred.Clear(p.Claim(), c.apart(p)+planningPad) < routing.Forbidden })
	if len(barring) == 0 {
		return
	}
	c.wait.blocker = barring[max(i, 0)]
	if it.destination.kind == onTrip && (c.wait.blocker.Silent() || c.since(it.noWayAt) >= patience) {
		c.block(barring, c.wait.blocker)
		c.blockage.enclosure = r.enclosure
	}
}

// failedToClear gives the destination up after several attempts. They are tried again later, since they rest on chance.
func (c *Controller) failedToClear() {
	const attempts = 8
	w := &c.wait
	if c.waited() == 0 && w.manoeuvres == 0 {
		return
	}
	w.failures++
	if queue, _ := c.queue(); w.failures >= attempts && len(queue) > 0 {
		c.blockAwhile(queue)
	}
}

// evictsInVain gives up the way home if the robot has all too often driven others from theirs for it.
func (c *Controller) evictsInVain(m *manoeuvre) bool {
	const often = 8
	it := &c.itinerary
	evicted := slices.DeleteFunc(slices.Clone(c.peers.all), func(p *peer) bool { return p.says.State != atHome || !m.involves(p.ID()) })
	if !it.trip.Home || len(evicted) == 0 {
		return false
	}
	it.evictions++
	if it.evictions <= often {
		return false
	}
	it.evictions = 0
	c.blockAwhile(evicted)
	return true
}

func (c *Controller) blockAwhile(by []*peer) {
	const pause, mostDoublings = time.Minute, 4
	b := &c.blockage
	c.block(by, by...)
	b.until, b.rounds, c.wait.failures = c.in.Time+pause<<min(b.rounds, mostDoublings), b.rounds+1, 0
}

func (c *Controller) block(by []*peer, named ...*peer) {
	b := &c.blockage
	b.places, c.out.Reblocked = append(b.places, c.itinerary.trip.To), true
	for _, p := range by {
		i := slices.IndexFunc(b.culprits, func(k culprit) bool { return k.peer == p })
		if i < 0 {
			i, b.culprits = len(b.culprits), append(b.culprits, culprit{p, p.Claim(), p.immobile(), p.Silent(), false})
		}
		b.culprits[i].named = b.culprits[i].named || slices.Contains(named, p)
	}
}

// reviewBlockage lifts the blockage once a robot that causes it has moved, gone or come to life, or this one has been moved.
func (c *Controller) reviewBlockage() {
	b := &c.blockage
	changed := slices.ContainsFunc(b.culprits, func(k culprit) bool {
		moved := max(travel.Apart(k.held[0], k.Claim()[0]), travel.Apart(k.held.End(), k.Claim().End()))
		if k.immobile {
			return c.peers.byID[k.ID()] != k.peer || !k.peer.immobile() || k.unheard != k.Silent() || moved > k.Radius()/2
		}
		return c.peers.byID[k.ID()] != k.peer || moved > 3*k.Radius() // it may only have shifted for somebody else
	})
	escaped := b.enclosure != nil && c.roaming() && b.enclosure(c.guard.Route()[0])
	if changed || escaped || b.until != 0 && c.in.Time > b.until {
		c.unblock()
	}
}

func (c *Controller) unblock() {
	if c.blockage.culprits != nil {
		c.blockage, c.out.Reblocked = blockage{rounds: c.blockage.rounds}, true
	}
}
