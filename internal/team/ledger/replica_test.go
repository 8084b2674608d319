package ledger

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"auction_routing/internal/mission"
)

const retry = 100 * time.Millisecond

func replicaOf(id uint32, journal ...Batch) *Replica {
	return NewReplica(Config{Source: RunSource("r", uint64(id)), Retention: tiny}, id, true, journal)
}

func TestReplicasAgreeOverALossyLink(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	replicas := []*Replica{replicaOf(1), replicaOf(2)}
	for i, r := range replicas {
		targets, ids := make([]mission.Job, 1500), []string{}
		for j := range targets {
			targets[j] = target(fmt.Sprint(i, "-", j), 0)
			if j%2 == 0 {
				ids = append(ids, targets[j].ID)
			}
		}
		d, _ := r.Ledger().Add(Request{Jobs: targets, Order: now(r.Ledger())}, 0)
		r.Commit(d, false)
		d, _ = r.Ledger().Cancel(ids, now(r.Ledger()))
		r.Commit(d, true)
	}
	for now := retry; replicas[0].Ledger().Digest() != replicas[1].Ledger().Digest(); now += retry {
		if now > time.Minute {
			t.Fatal("they never agree")
		}
		for i, r := range replicas {
			other := replicas[1-i]
			for _, m := range r.Step(Input{Now: now, Retry: retry, Peers: []Peer{{other.gossip.id, other.Ledger().Digest()}}}).Messages {
				if err := m.Validate(); err != nil {
					t.Fatal(err)
				}
				if rng.IntN(3) > 0 {
					other.Hear(now, retry, &m)
				}
			}
		}
	}
	if n := replicas[0].Ledger().CountOpen(); n != 1500 {
		t.Errorf("%d are open", n)
	}
}

func TestTheJournalHoldsAllAfterAFailedWrite(t *testing.T) {
	r, now := replicaOf(1), time.Duration(0)
	var journal []Batch
	step := func(failure error) {
		now += retrySave
		batch := r.Step(Input{Now: now, Retry: retry}).Save
		switch {
		case batch == nil:
			return
		case failure != nil:
		case batch.Whole:
			journal = []Batch{*batch}
		default:
			journal = append(journal, *batch)
		}
		r.Saved(failure)
	}
	for i, failure := range []error{nil, nil, errors.New("the disk is full"), nil, nil} {
		d, _ := r.Ledger().Add(Request{Jobs: []mission.Job{target(fmt.Sprint(i), 1)}, Order: Order{Given: 1}}, 0)
		r.Commit(d, true)
		step(failure)
	}
	if restarted := replicaOf(2, journal...); restarted.Ledger().Digest() != r.Ledger().Digest() || len(journal) != 2 {
		t.Errorf("the journal holds %+v", journal)
	}
}

func TestAliasesTravelAsRuns(t *testing.T) {
	a, b := replicaOf(1), replicaOf(2)
	var targets []mission.Job
	for i := range 100 {
		targets = append(targets, target(fmt.Sprint(i), 0))
	}
	for _, r := range []*Replica{a, b} {
		d, _ := r.Ledger().Add(Request{Jobs: targets, Topic: &Origin{Sent: 1}}, 0)
		r.Commit(d, false)
		d, _ = r.Ledger().Cancel([]string{"40"}, now(r.Ledger()))
		r.Commit(d, false)
	}
	before := a.Ledger().Digest()
	pages := a.Step(Input{Now: time.Minute, Retry: retry, Compacts: true}).Messages
	if len(pages) != 1 || len(pages[0].Aliased) != 2 || pages[0].Len() != 0 || pages[0].Validate() != nil {
		t.Fatalf("got %+v", pages)
	}
	b.Hear(time.Minute, retry, &pages[0])
	if now := a.Ledger().Digest(); now == before || now != b.Ledger().Digest() {
		t.Error("the ledgers do not have the same aliases")
	}
	pages[0].Aliased[0].Alias.Counter = MaxCounter
	if pages[0].Validate() == nil {
		t.Error("a run past the last counter was accepted")
	}
}
