package planner_test

import (
	"slices"
	"testing"

	"auction_routing/internal/planner"
)

func TestShortcutEndsInTheDeepestSubtree(t *testing.T) {
	//  3 ---- robot - 0 - 1
	//                 └------ 2
	tree := []planner.Branch{
		{Parent: planner.Root, Target: 0, Cost: 1},
		{Parent: 0, Target: 2, Cost: 6},
		{Parent: 0, Target: 1, Cost: 1},
		{Parent: planner.Root, Target: 3, Cost: 4},
	}
	if got, want := planner.Shortcut(tree), []int{3, 0, 1, 2}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
