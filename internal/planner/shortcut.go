package planner

import (
	"cmp"
	"slices"

	"auction_routing/internal/mission"
)

// Root stands for the robot as a Branch's parent.
const Root = -1

// Branch is the edge of a robot's tree that leads to Target.
type Branch struct {
	Parent, Target int
	Cost           mission.Cost
}

// Shortcut turns a tree into a path of at most twice its cost, by listing the
// targets as a depth-first search meets them (section V of the paper). Parents
// must come before their children in tree. It takes O(n log n) time.
//
// The paper leaves the order of siblings open. The deepest subtree goes last
// here, because an open route never has to come back out of that one.
func Shortcut(tree []Branch) []int {
	depth := make(map[int]mission.Cost, len(tree))
	children := make(map[int][]Branch, len(tree))
	for _, b := range slices.Backward(tree) {
		depth[b.Parent] = max(depth[b.Parent], b.Cost+depth[b.Target])
		children[b.Parent] = append(children[b.Parent], b)
	}

	path := make([]int, 0, len(tree))
	var visit func(parent int)
	visit = func(parent int) {
		slices.SortFunc(children[parent], func(a, b Branch) int {
			return cmp.Or(cmp.Compare(a.Cost+depth[a.Target], b.Cost+depth[b.Target]), cmp.Compare(a.Target, b.Target))
		})
		for _, b := range children[parent] {
			path = append(path, b.Target)
			visit(b.Target)
		}
	}
	visit(Root)
	return path
}
