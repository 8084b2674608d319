package node

import (
	"slices"
	"testing"

	"auction_routing/internal/mission"
	"auction_routing/internal/ros/msg"
)

func TestAnUpdatePatchesTheCostmap(t *testing.T) {
	g := &mission.Grid{Width: 10, Height: 4, Resolution: 1, Origin: mission.Point{X: -5}, Cells: make([]int8, 40)}
	if err := patch(g, &msg.OccupancyGridUpdate{X: 7, Y: 1, Width: 3, Height: 2, Data: []int8{100, 99, -1, 0, 0, 100}}); err != nil {
		t.Fatal(err)
	}
	for centre, want := range map[mission.Point][]mission.Point{
		{X: 3, Y: 2}:   {{X: 2.5, Y: 1.5}, {X: 4.5, Y: 2.5}},
		{X: 1, Y: 0}:   {{X: 2.5, Y: 1.5}},
		{X: 1e7, Y: 2}: nil,
	} {
		if got := lethalAround(g, centre, 2); !slices.Equal(got, want) {
			t.Errorf("around %v are %v, want %v", centre, got, want)
		}
	}
	for _, bad := range []msg.OccupancyGridUpdate{{X: -1}, {X: 9, Width: 2, Height: 1, Data: []int8{0, 0}}, {Width: 1, Height: 1}, {Width: 1 << 31, Height: 1 << 31}} {
		if patch(g, &bad) == nil {
			t.Errorf("%+v is taken", bad)
		}
	}
}
