package planner

import (
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// sketch holds the few edges between spots that a light forest is likely to use.
// Its forests are quick to find, and prove nothing.
type sketch struct {
	floor travel.Floor
	spots []*travel.Spot
	edges [][]edge // by spot

	heap        []int // the spots outside the forest, the lightest attachment on top
	place       []int // of each spot in heap, or -1
	attachments []attachment
}

type edge struct {
	to     int
	length mission.Length
}

// newSketch connects each spot to its nearest few, as the crow flies.
func newSketch(floor travel.Floor, spots []*travel.Spot) *sketch {
	const neighbours = 5
	m := len(spots)
	s := &sketch{floor, spots, make([][]edge, m), make([]int, m), make([]int, m), make([]attachment, m)}
	for i, from := range spots {
		var near []edge
		reach := mission.NoWay.Metres()
		for j, to := range spots {
			// Differences alone, so that no fused multiply-add can change the choice.
			if dx, dy := to.At.X-from.At.X, to.At.Y-from.At.Y; j == i || dx >= reach || -dx >= reach || dy >= reach || -dy >= reach {
				continue
			}
			near = keepShortest(near, edge{j, travel.Straight(from, to)}, neighbours)
			if len(near) == neighbours {
				reach = near[neighbours-1].length.Metres()
			}
		}
		for _, e := range near {
			s.connect(i, e.to)
		}
	}
	return s
}

// keepShortest adds e to the sorted list, and cuts that to n edges.
func keepShortest(list []edge, e edge, n int) []edge {
	at := len(list)
	for at > 0 && e.length < list[at-1].length {
		at--
	}
	if at == n {
		return list
	}
	return slices.Insert(list[:min(len(list), n-1)], at, e)
}

func (s *sketch) connect(i, j int) {
	if !slices.ContainsFunc(s.edges[i], func(e edge) bool { return e.to == j }) {
		length := s.floor.Distance(s.spots[i], s.spots[j])
		s.edges[i], s.edges[j] = append(s.edges[i], edge{j, length}), append(s.edges[j], edge{i, length})
	}
}

// learn adds the edges of a forest.
func (s *sketch) learn(attachments []attachment) {
	for i, l := range attachments {
		if l.parent != Root {
			s.connect(i, l.parent)
		}
	}
}

// forest is spanningForest on the sketch's edges alone, in O(m log m) time. The
// next call overwrites the result.
func (s *sketch) forest(roots, penalties []mission.Length) []attachment {
	s.heap = s.heap[:len(roots)]
	for i, root := range roots {
		s.attachments[i] = attachment{Root, root}
		s.raise(i, i)
	}
	for len(s.heap) > 0 {
		j := s.pop()
		for _, e := range s.edges[j] {
			if w := e.length + penalties[j] + penalties[e.to]; s.place[e.to] >= 0 && w < s.attachments[e.to].weight {
				s.attachments[e.to] = attachment{j, w}
				s.raise(e.to, s.place[e.to])
			}
		}
	}
	return s.attachments
}

// raise puts spot into the heap, at the given place or above it.
func (s *sketch) raise(spot, at int) {
	for at > 0 && s.attachments[spot].weight < s.attachments[s.heap[(at-1)/2]].weight {
		s.put(s.heap[(at-1)/2], at)
		at = (at - 1) / 2
	}
	s.put(spot, at)
}

func (s *sketch) pop() int {
	top, last, at := s.heap[0], len(s.heap)-1, 0
	for child := 1; child < last; at, child = child, 2*child+1 {
		if child+1 < last && s.attachments[s.heap[child+1]].weight < s.attachments[s.heap[child]].weight {
			child++
		}
		s.put(s.heap[child], at)
	}
	s.raise(s.heap[last], at)
	s.heap, s.place[top] = s.heap[:last], -1
	return top
}

func (s *sketch) put(spot, at int) { s.heap[at], s.place[spot] = spot, at }
