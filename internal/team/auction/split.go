package auction

import (
	"maps"
	"slices"

	"auction_routing/internal/team/ledger"
)

// split decides what becomes of lost robots' targets. A side with most of the
// team takes them at once. A smaller side is more likely to be the one that is
// cut off, so it first finishes what it had.
type split struct {
	roster map[string]bool       // the team, when it last answered for every target
	held   map[ledger.Key]string // left to lost robots for now, with their names
	own    map[ledger.Key]bool   // what this side had when it was cut off
}

// divide updates held as the given team enters an auction. owners is the last plan.
func (s *split) divide(team []string, owners map[ledger.Key]string, l *ledger.Ledger) {
	lost := func(robot string) bool { return s.roster[robot] && !slices.Contains(team, robot) }
	missing := 0
	for robot := range s.roster {
		if lost(robot) {
			missing++
		}
	}
	if missing == 0 || 2*missing < len(s.roster) {
		s.held, s.own = nil, nil
		return
	}
	first := s.own == nil
	if first {
		s.held, s.own = map[ledger.Key]string{}, map[ledger.Key]bool{}
	}
	for key, robot := range owners {
		if lost(robot) {
			s.held[key] = robot
			delete(s.own, key)
		} else if first {
			s.own[key] = true
		}
	}
	maps.DeleteFunc(s.held, func(key ledger.Key, robot string) bool { return !lost(robot) || !isOpen(l, key) })
	if len(s.held) == 0 || s.finished(l) {
		s.held, s.own = nil, nil
	}
}

// finished reports whether it is time to take the held targets.
func (s *split) finished(l *ledger.Ledger) bool {
	for key := range s.own {
		if isOpen(l, key) {
			return false
		}
	}
	return len(s.held) > 0
}

// adopt notes the team's new plan.
func (s *split) adopt(team []string, owners map[ledger.Key]string) {
	if len(s.held) == 0 {
		s.roster = map[string]bool{}
	}
	for _, robot := range team {
		s.roster[robot] = true
	}
	maps.DeleteFunc(s.own, func(key ledger.Key, _ bool) bool { return owners[key] == "" })
}

// dismiss forgets a robot that has said goodbye.
func (s *split) dismiss(robot string) { delete(s.roster, robot) }

func isOpen(l *ledger.Ledger, key ledger.Key) bool {
	_, open := l.Open(key)
	return open
}
