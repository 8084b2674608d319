package search

import (
	"cmp"
	"encoding/binary"
	"slices"
)

// loss is the jobs that a plan leaves out: two bytes for how many of each priority, the highest first.
// So of two plans, the one whose loss is the lesser string serves the more urgent jobs. It is empty if none is left out.
type loss string

// lossOf returns that of some leads.
func (m *model) lossOf(unsold []node) loss {
	if len(unsold) == 0 {
		return ""
	}
	counts := make([]byte, 2*m.tiers)
	for _, t := range unsold {
		count := counts[2*m.tier[t]:]
		binary.BigEndian.PutUint16(count, binary.BigEndian.Uint16(count)+1)
	}
	return loss(counts)
}

// exchange compares the jobs that a draft leaves out with those that were left out before it. It is negative if the draft serves more.
func (m *model) exchange(d *draft) int {
	recalled := d.recalled
	if m.tiers == 1 {
		return len(d.left) - len(recalled)
	}
	return cmp.Compare(m.lossOf(d.left), m.lossOf(recalled))
}

// urgentFirst sorts jobs by their priority, and otherwise keeps their order.
func (m *model) urgentFirst(jobs []node) {
	slices.SortStableFunc(jobs, func(a, b node) int { return int(m.tier[a] - m.tier[b]) })
}
