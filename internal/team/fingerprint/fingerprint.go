// Package fingerprint gives values 64-bit names on which all robots agree.
package fingerprint

import (
	"encoding/binary"
	"math"

	"github.com/cespare/xxhash/v2"
)

// Builder collects the values to be named. Its zero value is ready for use.
type Builder []byte

// Number adds v.
func (b Builder) Number(v uint64) Builder { return binary.LittleEndian.AppendUint64(b, v) }

// Float adds v. Both zeros are the same.
func (b Builder) Float(v float64) Builder { return b.Number(math.Float64bits(v + 0)) }

// Text adds each string with its length, so that none can run into the next.
func (b Builder) Text(texts ...string) Builder {
	for _, s := range texts {
		b = append(b.Number(uint64(len(s))), s...)
	}
	return b
}

// Sum returns the name of all that was added.
func (b Builder) Sum() uint64 { return xxhash.Sum64(b) }

// Of starts a Builder with some strings.
func Of(texts ...string) Builder { return make(Builder, 0, 128).Text(texts...) }
