package search

import (
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
)

// No stop of a priority above the lowest may begin later than in the plan that the search starts from.

// urgentDeadlines returns those times per stop, with Never for the others. It is nil if all have one priority.
func (m *model) urgentDeadlines() []mission.Cost {
	for _, t := range m.wanted {
		m.lowest = max(m.lowest, m.tier[t])
	}
	if !slices.ContainsFunc(m.wanted, func(t node) bool { return m.tier[t] < m.lowest }) {
		return nil
	}
	due := slices.Repeat([]mission.Cost{mission.Never}, int(m.targets))
	for r, order := range m.start {
		for i, stop := range m.problem.Route(r, order).Stops {
			if m.tier[order[i]] < m.lowest {
				due[order[i]] = stop.Arrival
			}
		}
	}
	return due
}

// withDeadlines returns the problem with those times as its stops' latest.
func (m *model) withDeadlines() *planner.Problem {
	if m.due == nil {
		return m.problem
	}
	p := *m.problem
	p.Stops = slices.Clone(p.Stops)
	for t, due := range m.due {
		if s := &p.Stops[t]; due < s.Deadline() {
			s.Latest = max(due, 1)
		}
	}
	return &p
}

// punctual reports whether robot r keeps to those times if its route begins with order.
func (s *searcher) punctual(r int32, order []node) bool {
	robot, at := &s.problem.Robots[r], s.startOf(r)
	now := robot.Busy
	for _, t := range order {
		if s.tier[t] == s.lowest {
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
