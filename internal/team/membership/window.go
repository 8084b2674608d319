package membership

// window remembers which of a peer's recent messages have arrived.
type window struct {
	newest uint64
	bits   [windowSize / 64]uint64
}

const windowSize = 2048

// admit reports whether sequence is new. What is older than the window is not.
func (w *window) admit(sequence uint64) bool {
	if sequence+windowSize <= w.newest {
		return false
	}
	if sequence > w.newest+windowSize {
		*w = window{newest: sequence}
	}
	for w.newest < sequence {
		w.newest++
		w.bits[w.newest%windowSize/64] &^= 1 << (w.newest % 64)
	}
	word, bit := &w.bits[sequence%windowSize/64], uint64(1)<<(sequence%64)
	fresh := *word&bit == 0
	*word |= bit
	return fresh
}
