package auction

import (
	"errors"

	"auction_routing/internal/mission"
)

// Limits on one message. No robot comes near them.
const (
	maxPages   = 2*mission.MaxStops/stopsPerPage + 1
	maxPinned  = 2
	maxVisited = 8
)

var errRange = errors.New("a size or number is out of range")

// Validate names what is wrong with progress from outside.
func (p *Progress) Validate() error {
	if len(p.Missing) > mission.MaxRobots/8+1 {
		return errRange
	}
	return nil
}

// Validate names the first thing that is wrong with a page from outside.
func (p *Page) Validate() error {
	if p.Auction == 0 || p.Page >= p.Pages || p.Pages > maxPages || len(p.Stops) > stopsPerPage ||
		len(p.Chain) > maxChainBytes || len(p.Claim) > 1 || len(p.Finish) > 1 || p.Pinned > maxPinned ||
		len(p.Target) > mission.MaxNameBytes || len(p.Kind) > mission.MaxNameBytes ||
		p.Page == 0 && int(p.Pinned) > len(p.Stops) || len(p.Shares) > mission.MaxRobots {
		return errRange
	}
	if c := p.Claim; len(c) == 1 && (len(c[0].Visited) > maxVisited || !(0 <= c[0].Gain && c[0].Gain <= gathering)) {
		return errRange
	}
	for _, s := range p.Stops {
		if !isCost(s.Arrival) {
			return errRange
		}
	}
	if len(p.Finish) == 0 {
		return nil
	}
	f := &p.Finish[0]
	if !isCost(f.Cost) || !isCost(f.Busy) || !isCost(f.Wait) || !isCost(f.Endurance) || f.Aboard < 0 || f.Aboard > mission.MaxLoad ||
		f.Range < 0 || f.Range > mission.NoWay || len(f.Home) != 0 && len(f.Home) != 2 {
		return errRange
	}
	robot := f.robot("its sender")
	return robot.Validate()
}

func isCost(c mission.Cost) bool { return 0 <= c && c <= mission.Never }
