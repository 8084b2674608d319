package travel

import (
	"sync"
	"sync/atomic"

	"auction_routing/internal/mission"
)

// What a Map may keep. Whatever it drops is measured again to the same result.
const (
	fieldBytes = 48 << 20
	viewBytes  = 32 << 20
	// Each place that a robot bids from is a new spot. On a small map, those would take days to fill the room.
	mostKept  = mission.MaxStops + 2*mission.MaxRobots
	pairSlots = 1 << 19
	pageSlots = 1 << 12
	spotBytes = 160 // a Spot, which a keeper holds alive, and its entry there
)

// keeper bounds the memory of the slices kept in spots, dropping the oldest.
type keeper[T any] struct {
	itemBytes int

	mu   sync.Mutex
	room int // bytes
	kept []*atomic.Pointer[[]T]
}

// get returns what place holds, after filling it from measure if it is empty.
func (k *keeper[T]) get(place *atomic.Pointer[[]T], measure func() []T) []T {
	if items := place.Load(); items != nil {
		return *items
	}
	items := measure()
	k.mu.Lock()
	defer k.mu.Unlock()
	if place.CompareAndSwap(nil, &items) {
		k.kept = append(k.kept, place)
		k.room -= k.size(items)
	}
	for (k.room < 0 || len(k.kept) > mostKept) && len(k.kept) > 1 {
		k.room += k.size(*k.kept[0].Swap(nil))
		k.kept[0], k.kept = nil, k.kept[1:]
	}
	return items
}

func (k *keeper[T]) size(items []T) int { return spotBytes + len(items)*k.itemBytes }

// pairTable remembers distances. A pair has one slot, and replaces what is there.
// Pages come on first use, since a map that SLAM soon replaces needs few.
type pairTable [pairSlots / pageSlots]atomic.Pointer[[pageSlots]pairSlot]

type pairSlot struct {
	mu     sync.Mutex
	ids    [2]uint64
	length mission.Length
}

// get returns the distance between two spots, from measure unless it is known.
func (t *pairTable) get(a, b *Spot, measure func(a, b *Spot) mission.Length) mission.Length {
	// Numbered as in a triangular matrix, the first 1,000 spots share no slot.
	low, high := min(a.id, b.id), max(a.id, b.id)
	slot, ids := t.slot((high*(high-1)/2+low)%pairSlots), [2]uint64{low, high}
	slot.mu.Lock()
	length, known := slot.length, slot.ids == ids
	slot.mu.Unlock()
	if !known {
		length = measure(a, b)
		slot.mu.Lock()
		slot.ids, slot.length = ids, length
		slot.mu.Unlock()
	}
	return length
}

func (t *pairTable) slot(index uint64) *pairSlot {
	page := &t[index/pageSlots]
	if page.Load() == nil {
		page.CompareAndSwap(nil, new([pageSlots]pairSlot))
	}
	return &page.Load()[index%pageSlots]
}
