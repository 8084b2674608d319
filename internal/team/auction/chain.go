package auction

import (
	"encoding/binary"
	"errors"

	"auction_routing/internal/bidder"
	"auction_routing/internal/mission"
	"auction_routing/internal/team/ledger"
)

// chain is a robot's lowest bid, and then those that follow if each turns out as it guesses.
type chain []chainBid

// chainBid is one bid of a chain.
type chainBid struct {
	guess    guess
	key      ledger.Key
	priority int32
	cost     mission.Cost
}

// guess is what the rest of a chain assumes of a bid.
type guess uint8

const (
	passes guess = iota // there is no rest: the robot has no bid left
	wins                // the robot buys the job
	loses               // another robot does
)

// sale returns the sale that the bid would make if it won.
func (b chainBid) sale(robot int) bidder.Sale {
	return bidder.Sale{Robot: robot, Bid: bidder.Bid{Priority: b.priority, Cost: b.cost}}
}

const (
	chainBytes    = 960 // with its Bid, a chain fits one Wi-Fi frame
	keyBytes      = 8
	maxChainBytes = chainBytes + 1 + keyBytes + 2*binary.MaxVarintLen64
)

// pack appends b to a packed chain: its guess and, unless it passes, its key,
// priority and cost. The last two are varints.
func (b chainBid) pack(data []byte) []byte {
	data = append(data, byte(b.guess))
	if b.guess == passes {
		return data
	}
	data = binary.LittleEndian.AppendUint64(data, uint64(b.key))
	return binary.AppendUvarint(binary.AppendVarint(data, int64(b.priority)), uint64(b.cost))
}

var errChain = errors.New("its chain of bids is damaged")

// unpack reads a packed chain.
func unpack(data []byte) (chain, error) {
	c := make(chain, 0, len(data)/keyBytes+1)
	for len(data) > 0 {
		b := chainBid{guess: guess(data[0])}
		data = data[1:]
		if b.guess == passes && len(data) == 0 {
			return append(c, b), nil
		}
		if b.guess != wins && b.guess != loses || len(data) < keyBytes {
			return nil, errChain
		}
		b.key, data = ledger.Key(binary.LittleEndian.Uint64(data)), data[keyBytes:]
		priority, n := binary.Varint(data)
		if n <= 0 {
			return nil, errChain
		}
		cost, m := binary.Uvarint(data[n:])
		if m <= 0 || cost > uint64(2*mission.Never) {
			return nil, errChain
		}
		b.priority, b.cost, data = int32(priority), mission.Cost(cost), data[n+m:]
		c = append(c, b)
	}
	return c, nil
}
