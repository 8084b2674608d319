package ledger

import (
	"fmt"
	"slices"
	"time"
)

// Replica keeps a ledger equal to the teammates', and on disk.
type Replica struct {
	ledger *Ledger
	gossip gossip
	store  store

	untidySince time.Duration // when Compact was first given work; zero if it has none
}

// Peer is a robot that hears this one, as its last heartbeat describes it.
type Peer struct {
	ID     uint32
	Digest uint64
}

// Input is what a replica needs to know in one step.
type Input struct {
	Now   time.Duration
	Retry time.Duration // the least time between repeats
	Peers []Peer
	// Compacts is set at one robot of a team whose open jobs are equal, between auctions.
	Compacts bool
}

// Output is what the host must do after a Step.
type Output struct {
	Messages []Message // broadcast these
	Save     *Batch    // write this to the journal, and then call Saved
}

// NewReplica returns the replica of the robot with the given id, with what its
// journal holds. Unless it is durable, it never asks for a write.
func NewReplica(cfg Config, id uint32, durable bool, journal []Batch) *Replica {
	r := &Replica{ledger: New(cfg), gossip: gossip{id: id, agreedAt: map[uint32]time.Duration{}}}
	// The rewrite also clears away a write that was cut short.
	r.store = store{durable: durable, rewrite: true}
	for _, b := range journal {
		r.noteUntidy(r.ledger.Merge(b.Delta).News)
	}
	return r
}

// Ledger returns the ledger, to read and to ask for the facts of a change. Those go through Commit.
func (r *Replica) Ledger() *Ledger { return r.ledger }

// Commit merges a change that this robot has made. It is broadcast unless the
// others make it too, as when all hear one message.
func (r *Replica) Commit(d Delta, broadcast bool) Change {
	change := r.merge(d)
	if broadcast && change.News.Len() > 0 {
		r.gossip.broadcast(d)
	}
	return change
}

// Hear takes a valid message from a peer. It also reports whether a Step is due at once.
func (r *Replica) Hear(now, retry time.Duration, m *Message) (change Change, due bool) {
	change = r.merge(Delta{append(r.ledger.aliased(m.Aliased), m.Records...), m.Ended})
	r.gossip.air.carry(now, retry, r.gossip.id, m)
	r.gossip.answer(now, retry, m, &r.ledger.index)
	return change, change.News.Len() > 0 || len(r.gossip.outbox) > 0
}

func (r *Replica) merge(d Delta) Change {
	change := r.ledger.Merge(d)
	r.store.remember(change.News, r.ledger)
	r.noteUntidy(change.News)
	return change
}

// compactAfter lets an auction of new jobs begin, and so end, before their aliases are sent.
const compactAfter = 2 * time.Second

func (r *Replica) noteUntidy(news Delta) {
	untidy := func(r Record) bool { return r.needsAlias() || len(r.Replaces) > 0 || len(r.Then) > 0 && !r.Delivery }
	if r.untidySince == 0 && slices.ContainsFunc(news.Records, untidy) {
		r.untidySince = max(r.store.now, 1)
	}
}

// Step acts on the passing of time.
func (r *Replica) Step(in Input) Output {
	r.store.now = in.Now
	if in.Compacts && r.untidySince != 0 && in.Now-r.untidySince >= compactAfter {
		d := r.ledger.Compact()
		r.merge(d)
		r.gossip.broadcast(Delta{Ended: d.Ended})
		r.gossip.announce(aliasRuns(d.Records))
		r.untidySince = 0
	}
	r.gossip.flush(in)
	r.gossip.repeatAliases(in)
	r.gossip.ask(in, &r.ledger.index)
	for i := range r.gossip.outbox {
		r.gossip.air.carry(in.Now, in.Retry, r.gossip.id, &r.gossip.outbox[i])
	}
	r.store.saveRest(r.ledger)
	out := Output{r.gossip.outbox, r.store.next}
	r.gossip.outbox, r.store.next = nil, nil
	return out
}

// Saving reports whether a write is under way.
func (r *Replica) Saving() bool { return r.store.saving }

// Flushed reports whether all that the ledger holds is in the journal. It never is without one.
func (r *Replica) Flushed() bool {
	s := &r.store
	return s.durable && !s.saving && s.unsaved.Len() == 0 && !s.rewrite
}

// diskPatience is how long a write may take before the robot stops waiting for it.
const diskPatience = 10 * time.Second

// ErrStalled is the fault of a disk that neither ends a write nor fails it.
var ErrStalled = fmt.Errorf("could not save the journal: a write has taken over %v; check the disk", diskPatience)

// Stalled reports whether the write under way has taken too long.
func (r *Replica) Stalled() bool { return r.store.saving && r.store.now-r.store.savedAt > diskPatience }

// WriteAhead has d saved with all that the ledger holds, before d is committed.
// It reports whether there is a write to wait for. None must be under way.
func (r *Replica) WriteAhead(d Delta) bool { return r.store.save(d, r.ledger) }

// Saved reports the end of the write that Output.Save asked for.
func (r *Replica) Saved(err error) { r.store.saved(err) }
