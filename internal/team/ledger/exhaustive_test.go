package ledger

import (
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"auction_routing/internal/mission"
)

var depth = flag.Int("depth", 4, "how many operations TestEveryOrder puts in a row")

// copyOf is one robot's ledger, as the deltas in its journal, beside its model.
type copyOf struct {
	journal []Delta
	model   model
	ledger  *Ledger
	run     uint64 // its incarnation
	orders  int    // that it has taken in all
}

// world is three robots, and what has been done to them. A world is never changed.
type world struct {
	robots [3]*copyOf
	story  []string
}

// reopen returns a copy of c that is read from its journal. Unless it has crashed, it is the same run.
func (c *copyOf) reopen(robot int, crashed bool) *copyOf {
	next := &copyOf{journal: slices.Clip(c.journal), model: c.model.clone(), run: c.run, orders: c.orders}
	if crashed {
		next.run++
	}
	next.ledger = New(Config{Source: RunSource(fmt.Sprint(robot), next.run), Retention: Retention{Endings: 1, Receipts: 1, Sources: 100}})
	for _, d := range c.journal {
		next.ledger.Merge(d)
	}
	if !crashed && c.ledger != nil {
		next.ledger.counter, next.ledger.switches, next.ledger.clock = c.ledger.counter, c.ledger.switches, c.ledger.clock
	}
	return next
}

func (c *copyOf) commit(d Delta) {
	if err := d.Validate(); err != nil {
		panic(err)
	}
	if news := c.ledger.Merge(d).News; news.Len() > 0 {
		c.journal = append(c.journal, news)
	}
}

func (c *copyOf) name(robot int) string {
	c.orders++
	return fmt.Sprint("r", robot, "o", c.orders)
}

// operation changes one robot, which is a copy by then, and may read the others.
type operation struct {
	name string
	do   func(c *copyOf, robot int, w *world)
}

func adding(name string, x float64, sent int64) operation {
	return operation{name, func(c *copyOf, robot int, _ *world) {
		var origin *Origin
		acceptance := name
		if sent != 0 {
			origin = &Origin{Sent: sent}
		} else {
			acceptance = c.name(robot)
		}
		d, verdicts := c.ledger.Add(Request{Jobs: []mission.Job{mission.Target("t", mission.Point{X: x})}, Again: true, Topic: origin, Order: now(c.ledger)}, 0)
		_, open := c.model.open[acceptance]
		heard := open || c.model.ended[acceptance] || c.model.replaced(acceptance)
		switch unchanged := verdicts[0].Outcome == Unchanged; {
		case unchanged && !heard && !slices.Contains(c.model.places(), x), !unchanged && heard:
			panic(fmt.Sprint("the verdict is ", verdicts[0]))
		case !unchanged:
			c.model.add(acceptance, x, sent)
		}
		c.commit(d)
	}}
}

// syncing passes on a neighbour's acceptances, its endings or both, as lost pages would leave it.
func syncing(name string, neighbour int, records, endings bool) operation {
	return operation{name, func(c *copyOf, robot int, w *world) {
		from := w.robots[(robot+neighbour)%len(w.robots)]
		d := from.ledger.Snapshot()
		d.Records = slices.DeleteFunc(d.Records, func(r Record) bool { return r.isAcceptance() && !records || !r.isAcceptance() && !endings })
		if endings {
			for name := range from.model.ended {
				c.model.end(name)
			}
		} else {
			d.Ended = nil
		}
		if records {
			for name, a := range from.model.open {
				c.model.learn(name, a)
			}
		}
		c.commit(d)
	}}
}

var (
	network = []operation{
		syncing("hears the next", 1, true, true), syncing("hears the last", 2, true, true),
		syncing("hears acceptances", 1, true, false), syncing("hears endings", 1, false, true),
		{"crashes", func(c *copyOf, robot int, _ *world) { *c = *c.reopen(robot, true) }},
		{"loses its disk", func(c *copyOf, robot int, _ *world) {
			*c = *(&copyOf{run: c.run, orders: c.orders}).reopen(robot, true)
		}},
	}
	onTargets = []operation{
		adding("adds at 1", 1, 0), adding("adds at 2", 2, 0), adding("hears a message", 1, 10), adding("hears a later message", 2, 20),
		{"visits", func(c *copyOf, _ int, _ *world) {
			if r, known := c.ledger.Find("t"); known && r.State == Open {
				c.model.endAll(func(_ string, a acceptance) bool { return a.x == r.X })
				c.commit(c.ledger.Visit(r, "me", 0, false))
			}
		}},
		{"cancels", func(c *copyOf, _ int, _ *world) {
			c.model.endAll(func(string, acceptance) bool { return true })
			d, _ := c.ledger.Cancel([]string{"t"}, now(c.ledger))
			c.commit(d)
		}},
		{"compacts", func(c *copyOf, _ int, _ *world) {
			c.model.endAll(func(name string, _ acceptance) bool { return c.model.replaced(name) })
			c.commit(c.ledger.Compact())
		}},
	}
	onThePause = []operation{
		{"pauses", func(c *copyOf, robot int, _ *world) {
			c.model.learn(c.name(robot), acceptance{pause: true})
			c.commit(must(c.ledger.TurnOn("pause", now(c.ledger))))
		}},
		{"resumes", func(c *copyOf, _ int, _ *world) {
			c.model.endAll(func(string, acceptance) bool { return true })
			c.commit(must(c.ledger.TurnOff("pause", now(c.ledger))))
		}},
	}
)

func (w *world) after(op operation, robot int) *world {
	next := &world{w.robots, append(slices.Clip(w.story), fmt.Sprint(robot, " ", op.name))}
	next.robots[robot] = w.robots[robot].reopen(robot, false)
	op.do(next.robots[robot], robot, w)
	return next
}

func (w *world) key() string {
	var b strings.Builder
	for _, c := range w.robots {
		fmt.Fprint(&b, c.ledger.Digest(), c.run, c.orders, c.ledger.counter, c.ledger.clock, ";")
	}
	return b.String()
}

// check compares a ledger with its model.
func (c *copyOf) check() error {
	var places []float64
	for _, r := range c.ledger.accepted.byName[name{Job, "t"}] {
		if !c.ledger.accepted.replaced(r) {
			places = append(places, r.X)
		}
	}
	slices.Sort(places)
	places = slices.Compact(places)
	if !slices.Equal(places, c.model.places()) || c.ledger.CountOpen() != min(len(places), 1) || c.ledger.On("pause") != c.model.paused() {
		return fmt.Errorf("the ledger has the places %v, %d open and the pause %v, but the model %v",
			places, c.ledger.CountOpen(), c.ledger.On("pause"), c.model)
	}
	return nil
}

// checkAgreement lets all robots hear each other. Their ledgers must then be equal, and
// whatever was accepted and is still known must have left the target open or been ended.
func (w *world) checkAgreement() error {
	for range 2 {
		for _, robot := range []int{2, 1, 0} {
			w = w.after(network[0], robot)
		}
	}
	w = w.after(network[0], 2)
	first := w.robots[0]
	for _, c := range w.robots {
		if c.ledger.Digest() != first.ledger.Digest() || c.ledger.OpenDigest() != first.ledger.OpenDigest() {
			return fmt.Errorf("the ledgers differ: %+v and %+v", first.ledger.Snapshot(), c.ledger.Snapshot())
		}
	}
	story := strings.Join(w.story, ", ")
	ends := strings.Contains(story, "visits") || strings.Contains(story, "cancels") || strings.Contains(story, "loses")
	if accepts := strings.Contains(story, "adds") || strings.Contains(story, "message"); accepts && !ends && first.ledger.CountOpen() == 0 {
		return fmt.Errorf("the target is lost: %+v", first.ledger.Snapshot())
	}
	return first.check()
}

// TestEveryOrder tries every order of a few operations on three ledgers. The pause has fewer kinds, and goes further.
func TestEveryOrder(t *testing.T) {
	for name, c := range map[string]struct {
		operations []operation
		depth      int
	}{"targets": {slices.Concat(onTargets, network), *depth}, "pause": {slices.Concat(onThePause, network), *depth + 1}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			start := &world{}
			for robot := range start.robots {
				start.robots[robot] = (&copyOf{}).reopen(robot, true)
			}
			e := explorer{t, c.operations, map[string]int{}}
			e.explore(start, c.depth)
			t.Logf("%d states", len(e.seen))
		})
	}
}

type explorer struct {
	*testing.T
	operations []operation
	seen       map[string]int // per state, how many more operations have been tried from it
}

func (e explorer) explore(w *world, left int) {
	key := w.key()
	before, known := e.seen[key]
	if known && before >= left {
		return
	}
	e.seen[key] = left
	if !known {
		if err := w.checkAgreement(); err != nil {
			e.Fatalf("%s, and all hear all: %v", strings.Join(w.story, ", "), err)
		}
	}
	// The robots are alike, so the first to act may as well be robot 0.
	for robot := 0; robot < min(len(w.robots), 1+2*len(w.story)) && left > 0; robot++ {
		for _, op := range e.operations {
			next := w.after(op, robot)
			if err := next.robots[robot].check(); err != nil {
				e.Fatalf("%s: %v", strings.Join(next.story, ", "), err)
			}
			e.explore(next, left-1)
		}
	}
}
