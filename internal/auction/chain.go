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
// for the round after it has won the first quote of each earlier link.
type chain []link

// link is a robot's lowest few bids in one round, lowest first.
type link struct {
	priority int32
	quotes   []quote
	all      bool // the robot can bid on nothing else
}

// quote is a target and its price.
type quote struct {
	key  ledger.Key
	cost mission.Cost
}

func (l *link) bid(i int) bidder.Bid { return bidder.Bid{Priority: l.priority, Cost: l.quotes[i].cost} }

const (
	quotesPerLink = 4   // the lowest bid and its runners-up
	chainBytes    = 960 // with its Bid, a chain fits one Wi-Fi frame
	maxChainBytes = chainBytes + 128
)

// packer writes a chain link by link. A link is a byte with the number of
// quotes and the all flag, the priority, and then the quotes. A quote is its
// key's place among the keys met so far (and the key, if it is new), then the
// step up from the previous cost. Numbers are varints.
type packer struct {
	bytes []byte
	keys  []ledger.Key
}

const allFlag = 0x80

// add appends l and reports whether there is room for another link.
func (p *packer) add(l link) bool {
	head := byte(len(l.quotes))
	if l.all {
		head |= allFlag
	}
	p.bytes = binary.AppendVarint(append(p.bytes, head), int64(l.priority))
	var previous mission.Cost
	for _, q := range l.quotes {
		if i := slices.Index(p.keys, q.key); i >= 0 {
			p.bytes = binary.AppendUvarint(p.bytes, uint64(i))
		} else {
			p.bytes = binary.LittleEndian.AppendUint64(binary.AppendUvarint(p.bytes, uint64(len(p.keys))), uint64(q.key))
			p.keys = append(p.keys, q.key)
		}
		p.bytes = binary.AppendUvarint(p.bytes, uint64(q.cost-previous))
		previous = q.cost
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
			l.quotes = append(l.quotes, quote{keys[i], cost})
		}
		c = append(c, l)
	}
	return c, nil
}
