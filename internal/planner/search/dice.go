package search

import (
	"math"
	"math/bits"
)

// dice is the wyrand generator. Unlike math/rand it inlines, and the search
// throws it tens of millions of times a second.
type dice struct{ state uint64 }

func newDice(seed uint64, thread int) dice {
	d := dice{seed}
	return dice{d.bits() + uint64(thread)<<48}
}

func (d *dice) bits() uint64 {
	d.state += 0xa0761d6478bd642f
	high, low := bits.Mul64(d.state, d.state^0xe7037ed1a0b428db)
	return high ^ low
}

// below returns a number from zero to n-1.
func (d *dice) below(n int) int { return int(d.bits() >> 32 * uint64(n) >> 32) }

// low is like below, but favours small numbers.
func (d *dice) low(n int) int {
	x := d.bits()
	return int(((x >> 48) * (x >> 32 & 0xffff) * (x >> 16 & 0xffff) >> 16) * uint64(n) >> 32)
}

func (d *dice) chance(p float64) bool { return float64(int64(d.bits()>>11)) < p*(1<<53) }

// exponential returns a number from the exponential distribution with mean one.
func (d *dice) exponential() float64 { return -math.Log(float64(int64(d.bits()>>11)+1) / (1 << 53)) }
