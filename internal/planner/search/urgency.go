package search

import (
	"slices"

	"auction_routing/internal/mission"
)

// holdUrgent has no stop above a priority begin later than in the plan that the search starts from.
func (m *model) holdUrgent(above int32) {
	isUrgent := func(t node) bool { return m.problem.Stops[t].Priority > above }
	for _, t := range m.wanted {
		if isUrgent(t) {
			m.lowest = max(m.lowest, m.tier[t]+1)
		}
	}
	if m.lowest == 0 {
		return
	}
	m.due = slices.Repeat([]mission.Cost{mission.Never}, int(m.targets))
	for r, order := range m.start {
		for i, stop := range m.problem.Route(r, order).Stops {
			if isUrgent(node(order[i])) {
				m.due[order[i]] = stop.Arrival
			}
		}
	}
	m.problem = m.problem.Due(m.due)
}

// punctual reports whether robot r keeps to those times if its route begins with order.
func (s *searcher) punctual(r int32, order []node) bool {
	robot, at := &s.problem.Robots[r], s.startOf(r)
	now := robot.Busy
	for _, t := range order {
		if s.tier[t] >= s.lowest {
			break
		}
		now += robot.Drive(s.distance(at, t))
		s.ticks++
		if now > s.due[t] {
			return false
		}
		now, at = now+s.problem.Stops[t].Dwell, t
	}
	return true
}

// allPunctual is punctual for some routes as they are drafted.
func (s *searcher) allPunctual(routes ...int32) bool {
	if s.due == nil {
		return true
	}
	for _, r := range routes {
		order := s.orders[0][:0]
		for t := s.slots[s.startOf(r)].next; s.tier[t] < s.lowest; t = s.slots[t].next {
			order = append(order, t)
		}
		s.orders[0] = order
		if !s.punctual(r, order) {
			return false
		}
	}
	return true
}
