package auction

import (
	"encoding/binary"
	"errors"
	"slices"

	"auction_routing/internal/bidder"
	"auction_routing/internal/ledger"
	"auction_routing/internal/mission"
)

// chain holds the bids that a robot would make if it kept winning: link i is
// for the round after it has won the first offer of each earlier link.
type chain []link

// link is a robot's lowest few bids in one round, lowest first.
type link struct {
	priority int32
	offers   []offer
	all      bool // the robot can bid on nothing else
}

type offer struct {
	key  ledger.Key
	cost mission.Cost
}

func (l *link) bid(i int) bidder.Bid { return bidder.Bid{Priority: l.priority, Cost: l.offers[i].cost} }

const (
	offersPerLink = 4   // the lowest bid and its runners-up
	chainBytes    = 960 // with its Bid, a chain fits one Wi-Fi frame
	maxChainBytes = chainBytes + 128
)

// packer writes a chain link by link. A link is a byte with the number of
// offers and the all flag, the priority, and then the offers. An offer is its
// key's place among the keys met so far (and the key, if it is new), then the
// step up from the previous cost. Numbers are varints.
type packer struct {
	bytes []byte
	keys  []ledger.Key
}

const allFlag = 0x80

// add appends l and reports whether there is room for another link.
func (p *packer) add(l link) bool {
	head := byte(len(l.offers))
	if l.all {
		head |= allFlag
	}
	p.bytes = binary.AppendVarint(append(p.bytes, head), int64(l.priority))
	var previous mission.Cost
	for _, o := range l.offers {
		if i := slices.Index(p.keys, o.key); i >= 0 {
			p.bytes = binary.AppendUvarint(p.bytes, uint64(i))
		} else {
			p.bytes = binary.LittleEndian.AppendUint64(binary.AppendUvarint(p.bytes, uint64(len(p.keys))), uint64(o.key))
			p.keys = append(p.keys, o.key)
		}
		p.bytes = binary.AppendUvarint(p.bytes, uint64(o.cost-previous))
		previous = o.cost
	}
	return len(p.bytes) < chainBytes
}

var errChain = errors.New("its chain of bids is damaged")

// unpack reads what a packer wrote.
func unpack(data []byte) (chain, error) {
	var c chain
	var keys []ledger.Key
	for len(data) > 0 {
		count := int(data[0] &^ allFlag)
		priority, n := binary.Varint(data[1:])
		l := link{priority: int32(priority), all: data[0]&allFlag != 0}
		if n <= 0 || count == 0 && !l.all {
			return nil, errChain
		}
		data = data[1+n:]
		var cost mission.Cost
		for range count {
			i, n := binary.Uvarint(data)
			if n <= 0 || i > uint64(len(keys)) || i == uint64(len(keys)) && len(data) < n+8 {
				return nil, errChain
			}
			if data = data[n:]; i == uint64(len(keys)) {
				keys, data = append(keys, ledger.Key(binary.LittleEndian.Uint64(data))), data[8:]
			}
			step, n := binary.Uvarint(data)
			if n <= 0 || step > uint64(2*mission.Never-cost) {
				return nil, errChain
			}
			cost, data = cost+mission.Cost(step), data[n:]
			l.offers = append(l.offers, offer{keys[i], cost})
		}
		c = append(c, l)
	}
	return c, nil
}
