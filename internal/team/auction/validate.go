package auction

import (
	"errors"
	"fmt"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/ledger"
)

// Limits on one message. No robot comes near them.
const (
	maxPages       = 2*mission.MaxTargets/stopsPerPage + 1
	maxPageRecords = 256
	maxPinned      = 2
	maxVisited     = 8
)

var errRange = errors.New("a size or number is out of range")

func (s *Sender) validate() error {
	if s.Sequence > ledger.MaxCounter {
		return errRange
	}
	return mission.ValidateName("robot's name", s.Robot)
}

func (h *Heartbeat) validate() error {
	if len(h.Hears)+len(h.Knows) > maxPeers || len(h.Missing) > maxPeers/8+1 || h.Motion > running ||
		!isCost(h.Uptime) || max(h.Auction, uint64(h.Horizon)) > ledger.MaxCounter {
		return errRange
	}
	if h.Unfit != mission.Plain(h.Unfit) {
		return errors.New("unfit is not short plain text")
	}
	_, _, err := mission.Choose(string(h.Objective), string(h.Rule))
	return err
}

func (b *Bid) validate() error {
	if b.Auction > ledger.MaxCounter || b.Page >= b.Pages || b.Pages > maxPages || len(b.Stops) > stopsPerPage ||
		len(b.Chain) > maxChainBytes || len(b.Claim) > 1 || len(b.Finish) > 1 || b.Pinned > maxPinned ||
		len(b.Target) > mission.MaxNameBytes || len(b.Kind) > mission.MaxNameBytes ||
		b.Page == 0 && int(b.Pinned) > len(b.Stops) || len(b.Shares) > mission.MaxRobots {
		return errRange
	}
	if c := b.Claim; len(c) == 1 && (len(c[0].Visited) > maxVisited || !(0 <= c[0].Gain && c[0].Gain <= 1)) {
		return errRange
	}
	for _, s := range b.Stops {
		if !isCost(s.Arrival) {
			return errRange
		}
	}
	if len(b.Finish) == 0 {
		return nil
	}
	f := &b.Finish[0]
	if !isCost(f.Cost) || !isCost(f.Busy) || f.Range < 0 || f.Range > mission.NoWay || len(f.Home) != 0 && len(f.Home) != 2 {
		return errRange
	}
	robot := f.robot(b.Sender.Robot)
	return robot.Validate()
}

func (p *Page) validate() error {
	if len(p.Records) > maxPageRecords || p.Horizon > ledger.MaxCounter ||
		len(p.Summary) != 0 && len(p.Summary) != ledger.Buckets {
		return errRange
	}
	for i := range p.Records {
		if err := p.Records[i].Validate(); err != nil {
			return fmt.Errorf("record %.40q: %w", p.Records[i].ID, err)
		}
	}
	return nil
}

func isCost(c mission.Cost) bool { return 0 <= c && c <= mission.Never }
