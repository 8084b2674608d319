package robot

import (
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// whereabouts is how a robot stands to its base.
type whereabouts int

const (
	content whereabouts = iota // it has no reason to go there: it has not moved yet, or has given up
	away                       // it goes there once it has nothing else to do
	staged                     // it has come home, and not left since
	beside                     // it has stopped nearby, as another robot was there
)

// home is whether a robot is at its base, and where it first started.
type home struct {
	start   *travel.Pose // its first pose or, if that was on a dock, where it undocked to; nil until it has had one
	is      whereabouts
	retryAt time.Duration // when it tries again to get there; zero if it need not
}

func (h *home) startAt() *mission.Point {
	if h.start == nil {
		return nil
	}
	return &h.start.At
}

// leave gives the robot a reason to go home.
func (h *home) leave() { h.is = away }

// arrive notes the end of a drive home, so many metres from it.
func (h *home) arrive(off, tolerance float64) {
	h.is = staged
	if off > tolerance {
		h.is = beside
	}
}

// fail notes that the robot could not get to its base. One that needs to tries again.
func (h *home) fail(now time.Duration, needed bool) {
	const pause = 30 * time.Second
	h.is = content
	if needed {
		h.retryAt = now + pause
	}
}

func (h *home) tick(now time.Duration) {
	if h.retryAt != 0 && now >= h.retryAt {
		h.is, h.retryAt = away, 0
	}
}
