package ledger

import (
	"errors"
	"maps"
	"slices"
	"time"
)

// Message carries facts, or asks one robot for those that differ. See msg/Page.
type Message struct {
	Delta
	Asks    uint32
	Summary []uint32
	Aliased []AliasRun
}

const (
	pageBytes     = 1080 // of facts, so that a message fits one Wi-Fi frame
	rangeBytes    = 32
	runsPerPage   = pageBytes / 40
	pagesPerBurst = 24
	maxPageFacts  = 256
)

// Validate names the first thing that is wrong with a message from outside.
func (m *Message) Validate() error {
	if m.Len() > maxPageFacts || len(m.Summary) != 0 && len(m.Summary) != buckets {
		return errors.New("it has too many facts, or its summary has the wrong size")
	}
	if len(m.Aliased) > runsPerPage || slices.ContainsFunc(m.Aliased, func(a AliasRun) bool { return !a.valid() }) {
		return errors.New("its aliases are too many, or out of range")
	}
	return m.Delta.Validate()
}

// gossip is anti-entropy. A change is broadcast once. Whoever missed it sees
// another digest in a heartbeat, sends a summary of its own ledger, and is sent
// the buckets that differ. All robots hear that answer, so they take turns to ask.
type gossip struct {
	id     uint32
	outbox []Message
	air    air

	backlog   Delta // what did not fit the burst of a change
	flushedAt time.Duration

	aliased   []AliasRun
	repeats   int // of aliased that are still to be sent
	aliasedAt time.Duration

	agreedAt map[uint32]time.Duration // per peer, when its ledger last equalled ours
	asked    int                      // counts requests, to spread them over the peers
	askedAt  time.Duration

	answered   int
	answeredAt time.Duration
	nextBucket int
}

// broadcast sends one burst of a change now, and the rest in later bursts.
func (g *gossip) broadcast(d Delta) {
	rest := g.burst(d)
	if g.backlog.Len()+rest.Len() <= maxFacts { // otherwise peers ask for it
		g.backlog.Append(rest)
	}
}

// announce has aliases sent several times, since a robot that misses them needs all their records again.
func (g *gossip) announce(runs []AliasRun) {
	const repeats = 4
	g.aliased, g.repeats = runs[:min(len(runs), runsPerPage*pagesPerBurst)], repeats
}

func (g *gossip) repeatAliases(in Input) {
	if g.repeats == 0 || in.Now-g.aliasedAt < in.Retry/2 {
		return
	}
	g.repeats, g.aliasedAt = g.repeats-1, in.Now
	for page := range slices.Chunk(g.aliased, runsPerPage) {
		g.outbox = append(g.outbox, Message{Aliased: page})
	}
}

// flush sends the next burst of the backlog, if that is due.
func (g *gossip) flush(in Input) {
	switch {
	case g.backlog.Len() == 0 || len(in.Peers) == 0:
		g.backlog, g.flushedAt = Delta{}, in.Now
	case in.Now-g.flushedAt >= in.Retry:
		g.backlog, g.flushedAt = g.burst(g.backlog), in.Now
	}
}

// burst sends the first pages of d, and returns the rest. Endings go first:
// a few ranges stop the robots, however many jobs were cancelled.
func (g *gossip) burst(d Delta) Delta {
	for page := 0; page < pagesPerBurst && d.Len() > 0; page++ {
		ranges := min(len(d.Ended), pageBytes/rangeBytes)
		records, size := 0, ranges*rangeBytes
		for ; records < len(d.Records); records++ {
			size += d.Records[records].bytes()
			if size > pageBytes && ranges+records > 0 {
				break
			}
		}
		g.outbox = append(g.outbox, Message{Delta: Delta{d.Records[:records:records], d.Ended[:ranges:ranges]}})
		d = Delta{d.Records[records:], d.Ended[ranges:]}
	}
	return d
}

// bytes estimates a record's size on the wire, from above.
func (r *Record) bytes() int {
	const fixed, perString, perDot, perStop = 250, 8, 16, 56
	size := fixed + len(r.ID) + len(r.Robot) + len(r.Note) + len(r.Only) + perStop*len(r.Then) + perDot*(len(r.Aliases)+len(r.Replaces)) + 8*len(r.Area)
	for i := range r.Stops() {
		size += perString + len(r.StopAt(i).Place)
	}
	for _, s := range slices.Concat(r.Requires, r.FailedBy) {
		size += perString + len(s)
	}
	return size
}

// ask asks one peer whose ledger has differed for a while.
func (g *gossip) ask(in Input, x *index) {
	var differing []uint32
	interval := in.Retry
	for _, p := range in.Peers {
		if p.Digest == x.digest && p.ID < g.id { // it has the same question, and goes first
			interval += in.Retry
		}
		agreedAt, known := g.agreedAt[p.ID]
		if p.Digest == x.digest || !known {
			g.agreedAt[p.ID] = in.Now
		} else if in.Now-agreedAt > 2*in.Retry {
			differing = append(differing, p.ID)
		}
	}
	if len(g.agreedAt) > len(in.Peers) {
		maps.DeleteFunc(g.agreedAt, func(id uint32, _ time.Duration) bool {
			return !slices.ContainsFunc(in.Peers, func(p Peer) bool { return p.ID == id })
		})
	}
	// However busy the air is, each robot of the team gets its turn.
	waited, patience := in.Now-g.askedAt, time.Duration(len(in.Peers))*in.Retry
	if len(differing) == 0 {
		g.askedAt = max(g.askedAt, in.Now-in.Retry)
	} else if waited >= interval && (g.air.clear(in.Now) || waited >= 2*patience) {
		g.asked, g.askedAt = g.asked+1, in.Now
		g.outbox = append(g.outbox, Message{Asks: differing[g.asked%len(differing)], Summary: x.summary()})
	}
}

// answer sends as many of the buckets that differ as fit a burst. It goes round
// them, and round each one, since a single bucket may be larger than a burst.
func (g *gossip) answer(now, retry time.Duration, m *Message, x *index) {
	if m.Asks != g.id || len(m.Summary) == 0 || now-g.answeredAt < retry/2 {
		return
	}
	g.answered, g.answeredAt = g.answered+1, now
	var d Delta
	size := 0
	for n := 0; n < buckets && size < pageBytes*pagesPerBurst*3/4; n++ {
		b := g.nextBucket
		g.nextBucket = (b + 1) % buckets
		if uint32(x.sums[b]) == m.Summary[b] {
			continue
		}
		facts := x.bucket(b)
		d.Append(Delta{rotate(facts.Records, g.answered), rotate(facts.Ended, g.answered)})
		size += rangeBytes * len(facts.Ended)
		for i := range facts.Records {
			size += facts.Records[i].bytes()
		}
	}
	g.burst(d)
}

// rotate starts a list at another place on each turn.
func rotate[T any](list []T, turn int) []T {
	if len(list) == 0 {
		return nil
	}
	const stride = 7919 // a prime, so that all places come up
	start := turn * stride % len(list)
	return slices.Concat(list[start:], list[:start])
}
