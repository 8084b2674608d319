package travel

// visit is a way to reach a corner.
type visit struct {
	length       fine
	corner, from int32
}

// queue is a binary heap with the shortest visit on top. Unlike container/heap
// it allocates nothing per visit.
type queue []visit

func (q *queue) push(v visit) {
	*q = append(*q, v)
	q.raise(len(*q)-1, v)
}

// pop sinks the hole at the top all the way and raises the last visit from
// there, which takes half the comparisons of sinking that visit.
func (q *queue) pop() visit {
	h := *q
	n := len(h) - 1
	top, hole := h[0], 0
	for child := 1; child < n; child = 2*hole + 1 {
		child += int(uint64(h[child+1].length-h[child].length) >> 63) // the shorter, with no branch
		h[hole], hole = h[child], child
	}
	q.raise(hole, h[n])
	*q = h[:n]
	return top
}

func (q *queue) raise(hole int, v visit) {
	h := *q
	for hole > 0 && h[(hole-1)/2].length > v.length {
		h[hole], hole = h[(hole-1)/2], (hole-1)/2
	}
	h[hole] = v
}
