package ledger

import (
	"cmp"
	"slices"
	"strings"
)

// history keeps the newest notes of one kind, one per id. Which those are follows
// from the notes alone, so all ledgers forget the same ones.
type history struct {
	limit int
	byID  map[string]*Record
	order []*Record // oldest first
}

func byStamp(a, b *Record) int {
	return cmp.Or(cmp.Compare(a.Stamp, b.Stamp), strings.Compare(a.ID, b.ID))
}

// merge takes r in, and returns the note that it gives if that is news.
func (h *history) merge(r Record, x *index) *Record {
	if old := h.byID[r.ID]; old != nil {
		r = mergeNotes(*old, r)
		if r.digest() == old.digest() {
			return nil
		}
		h.remove(old, x)
	}
	if len(h.order) == h.limit {
		if byStamp(&r, h.order[0]) < 0 {
			return nil
		}
		h.remove(h.order[0], x)
	}
	i, _ := slices.BinarySearchFunc(h.order, &r, byStamp)
	h.order, h.byID[r.ID] = slices.Insert(h.order, i, &r), &r
	x.toggleRecord(&r)
	return &r
}

func (h *history) remove(r *Record, x *index) {
	i, _ := slices.BinarySearchFunc(h.order, r, byStamp)
	h.order = slices.Delete(h.order, i, i+1)
	delete(h.byID, r.ID)
	x.toggleRecord(r)
}
