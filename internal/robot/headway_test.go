package robot

import (
	"testing"
	"time"

	"auction_routing/internal/mission"
)

func TestAWideCircleDoesNotEndAStall(t *testing.T) {
	const timeout, look = 2 * time.Minute, 3 * time.Second
	var h headway
	drive := func(metresLeft float64) {
		h.advance(look, timeout, mission.Point{X: metresLeft}, 1, func() float64 { return metresLeft })
	}
	drive(8.7)
	for h.lost <= timeout {
		drive(8.3)
		drive(8.4)
	}
	drive(8.15)
	if h.lost <= timeout {
		t.Error("15 cm have ended the stall")
	}
	drive(7.5)
	if h.lost != 0 {
		t.Error("65 cm have not ended the stall")
	}
}
