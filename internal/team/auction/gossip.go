package auction

import (
	"log/slog"
	"maps"
	"slices"
	"time"

	"auction_routing/internal/team/ledger"
)

// gossip keeps the robots' ledgers equal. A change is broadcast once. Whoever
// missed it sees a different digest in a heartbeat, sends a summary of its own
// ledger, and is sent the buckets that differ.
type gossip struct {
	shared     map[string]ledger.Stamp // per robot, our ledger's clock when it last equalled theirs
	asked      int                     // counts requests, to spread them over the peers
	askedAt    time.Duration
	answeredAt time.Duration
	nextBucket int
}

const (
	pageBytes     = 1050 // of records, so that a Page fits one Wi-Fi frame
	pagesPerBurst = 24
)

// merge takes records in and lets the rest of the robot react. It returns those that were news.
func (m *Member) merge(records ...ledger.Record) []ledger.Record {
	changed := m.ledger.Merge(records...)
	if len(changed) > 0 {
		m.remember(changed)
		m.tidy(changed)
	}
	return changed
}

// announce merges records that only this robot has, and broadcasts them.
func (m *Member) announce(records ...ledger.Record) { m.sendRecords(m.merge(records...)) }

// sendRecords broadcasts one burst. Peers ask for what does not fit.
func (m *Member) sendRecords(records []ledger.Record) {
	for range pagesPerBurst {
		if len(records) == 0 {
			return
		}
		n, size := 1, recordBytes(&records[0])
		for ; n < len(records); n++ {
			if size += recordBytes(&records[n]); size > pageBytes {
				break
			}
		}
		m.send(&Page{Horizon: m.ledger.Horizon(), Records: records[:n:n]})
		records = records[n:]
	}
}

// recordBytes estimates a record's size on the wire, from above.
func recordBytes(r *ledger.Record) int {
	const fixed, perString = 116, 8
	size := fixed + len(r.ID) + len(r.Robot) + len(r.Note)
	for _, s := range slices.Concat(r.Requires, r.FailedBy) {
		size += perString + len(s)
	}
	return size
}

// compareLedgers asks one peer whose ledger has differed for a while.
func (m *Member) compareLedgers() {
	var differing []*peer
	for _, p := range m.all {
		switch {
		case !p.alive || !p.mutual:
		case m.agrees(p):
			if p.agreedAt = m.now; p.shared != m.ledger.Clock() {
				p.shared = m.ledger.Clock()
				m.share(p.name, p.shared)
			}
		case m.now-p.agreedAt > 2*m.retryInterval():
			differing = append(differing, p)
		}
	}
	if len(differing) > 0 && m.now-m.askedAt >= m.retryInterval() {
		m.asked, m.askedAt = m.asked+1, m.now
		m.send(&Page{Horizon: m.ledger.Horizon(), Asks: differing[m.asked%len(differing)].id, Summary: m.ledger.Summary()})
	}
}

func (m *Member) agrees(p *peer) bool { return p.beat.Ledger == m.ledger.Digest() }

func (m *Member) share(robot string, clock ledger.Stamp) {
	m.shared[robot], m.sharedUnsaved = clock, true
	if len(m.shared) > maxPeers {
		oldest := slices.Min(slices.Collect(maps.Values(m.shared)))
		maps.DeleteFunc(m.shared, func(_ string, at ledger.Stamp) bool { return at == oldest })
	}
}

func (m *Member) hearPage(p *peer, page *Page) {
	if m.follow(p, page.Horizon); page.Horizon == m.ledger.Horizon() {
		m.merge(page.Records...)
	}
	if page.Asks != m.id || len(page.Summary) == 0 || m.now-m.answeredAt < m.retryInterval()/2 {
		return
	}
	m.answeredAt = m.now
	var records []ledger.Record
	ours, size := m.ledger.Summary(), 0
	for n := 0; n < ledger.Buckets && size < pageBytes*pagesPerBurst/2; n++ {
		b := m.nextBucket
		if m.nextBucket = (b + 1) % ledger.Buckets; ours[b] == page.Summary[b] {
			continue
		}
		// A bucket may be larger than a burst, so it starts at another place each time.
		bucket := m.ledger.Bucket(b)
		for i := range bucket {
			r := bucket[(i+int(m.sequence%ledger.MaxEndings))%len(bucket)]
			records, size = append(records, r), size+recordBytes(&r)
		}
	}
	m.sendRecords(records)
}

// follow forgets the endings that p has forgotten.
func (m *Member) follow(p *peer, horizon ledger.Stamp) {
	if horizon <= m.ledger.Horizon() {
		return
	}
	m.rewrite = true
	if len(m.shared) > 0 && slices.Max(slices.Collect(maps.Values(m.shared))) >= horizon {
		m.ledger.Advance(horizon)
		return
	}
	if dropped := m.ledger.Rebase(horizon, m.shared[p.name]); len(dropped) > 0 {
		m.note(slog.LevelWarn, "the team has moved on too far to compare notes: taking %q's word on %d targets from before",
			p.name, len(dropped))
		m.tidy(dropped)
	}
}
