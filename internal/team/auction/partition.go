package auction

import (
	"maps"
	"slices"

	"auction_routing/internal/team/ledger"
)

// partition decides what becomes of lost robots' jobs. A side with most of the
// team takes them at once. A smaller side is more likely to be the one that is
// cut off, so it first finishes what it had.
type partition struct {
	roster map[string]bool       // the team, when it last answered for every job
	held   map[ledger.Key]string // left to lost robots for now, with their names
	own    map[ledger.Key]bool   // what this side had when it was cut off
}

// divide updates held as the given team enters an auction. owners is the last plan.
func (p *partition) divide(team []string, owners map[ledger.Key]string, jobs Jobs, now ledger.Time) {
	lost := func(robot string) bool { return p.roster[robot] && !slices.Contains(team, robot) }
	missing := 0
	for robot := range p.roster {
		if lost(robot) {
			missing++
		}
	}
	if missing == 0 || 2*missing < len(p.roster) {
		p.held, p.own = nil, nil
		return
	}
	first := p.own == nil
	if first {
		p.held, p.own = map[ledger.Key]string{}, map[ledger.Key]bool{}
	}
	for key, robot := range owners {
		if lost(robot) {
			p.held[key] = robot
			delete(p.own, key)
		} else if r, open := jobs.Open(key); first && open && !opensLater(&r, now) {
			p.own[key] = true
		}
	}
	maps.DeleteFunc(p.held, func(key ledger.Key, robot string) bool { return !lost(robot) || !isOpen(jobs, key) })
	if len(p.held) == 0 || p.finished(jobs) {
		p.held, p.own = nil, nil
	}
}

// finished reports whether it is time to take the held jobs.
func (p *partition) finished(jobs Jobs) bool {
	for key := range p.own {
		if isOpen(jobs, key) {
			return false
		}
	}
	return len(p.held) > 0
}

// adopt notes the team's new plan.
func (p *partition) adopt(team []string, owners map[ledger.Key]string) {
	if len(p.held) == 0 {
		p.roster = map[string]bool{}
	}
	for _, robot := range team {
		p.roster[robot] = true
	}
	maps.DeleteFunc(p.own, func(key ledger.Key, _ bool) bool { return owners[key] == "" })
}

// dismiss forgets a robot that has said goodbye.
func (p *partition) dismiss(robot string) { delete(p.roster, robot) }

// opensLater reports whether a robot would have to wait for a job, and so has time for others meanwhile.
func opensLater(r *ledger.Record, now ledger.Time) bool {
	for i := range r.Stops() {
		if r.Opens(i) > now {
			return true
		}
	}
	return false
}

func isOpen(jobs Jobs, key ledger.Key) bool {
	_, open := jobs.Open(key)
	return open
}
