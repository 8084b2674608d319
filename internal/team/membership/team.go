package membership

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/fingerprint"
)

// Team is the robots that hold auctions together. A Team is never changed, only replaced.
type Team struct {
	Names  []string // sorted, this robot's included
	IDs    []ID     // per name
	Me     int      // this robot's place in both
	Digest uint64   // names the robots' incarnations and their rule
}

// Team returns the robots that this one works with.
func (m *Membership) Team() Team { return m.team }

// Aside says why this robot must stay out of every team. It is empty if it need not.
func (m *Membership) Aside() string { return m.aside }

// form works the team out.
func (m *Membership) form() {
	m.shortest, m.longest = m.cfg.PeerTimeout, m.cfg.PeerTimeout
	var present []*Peer
	previous, namesake := "", false
	m.circle = uint64(m.id)
	for p := range m.Peers() {
		m.circle += uint64(p.ID)
		timeout := p.Presence.PeerTimeout.Duration()
		m.shortest, m.longest = min(m.shortest, timeout), max(m.longest, timeout)
		p.excluded = ""
		switch {
		case p.Name == m.cfg.Name:
			namesake = namesake || p.Mutual // an earlier incarnation cannot have heard us
		case p.Name != previous && p.Mutual:
			present = append(present, p)
		}
		previous = p.Name
	}

	excluded := m.exclude(present)
	m.aside = cmp.Or(m.oddRule(present), excluded[m.cfg.Name])
	m.namesake = namesake
	switch {
	case namesake:
		m.aside = "two nodes have this name; stop one, or give it another namespace"
	case m.mixedUp:
		m.aside = "two robots had this name, and one has a load aboard; restart the node if this is that robot, or else settle the load"
	}
	for _, p := range present {
		p.excluded = excluded[p.Name]
	}
	mates := slices.DeleteFunc(present, func(p *Peer) bool {
		sameRule := p.Presence.Objective == m.cfg.Objective && p.Presence.Rule == m.cfg.Rule
		return m.aside != "" || p.Presence.Aside || p.excluded != "" || !sameRule
	})
	team := m.teamOf(mates[:min(len(mates), mission.MaxRobots-1)])
	if m.team.Names != nil && !slices.Equal(team.Names, m.team.Names) {
		m.out.Notes.Infof("the team is now %s", strings.Join(team.Names, ", "))
		m.out.Changed = true
	}
	m.team = team
}

func (m *Membership) teamOf(mates []*Peer) Team {
	var team Team
	team.Me, _ = slices.BinarySearchFunc(mates, m.cfg.Name, func(p *Peer, name string) int { return strings.Compare(p.Name, name) })
	digest := fingerprint.Of(string(m.cfg.Objective), string(m.cfg.Rule))
	for _, p := range slices.Insert(mates, team.Me, &Peer{ID: m.id, Name: m.cfg.Name, incarnation: m.cfg.Incarnation}) {
		team.Names, team.IDs = append(team.Names, p.Name), append(team.IDs, p.ID)
		digest = digest.Text(p.Name).Number(p.incarnation)
	}
	team.Digest = digest.Sum()
	return team
}

// report names the robots that stand aside, but do not say so to this one.
func (m *Membership) report() {
	if m.aside != "" {
		m.out.Notes.Problemf("%q stands aside: %s", m.cfg.Name, m.aside)
	}
	for _, p := range m.peers {
		if p.alive && p.excluded != "" {
			m.out.Notes.Problemf("%q stands aside: %s", p.Name, p.excluded)
		}
	}
}

// oddRule says so if the team's rule is not ours. The team's is the one with
// the most robots; of equals, the one already at work, else the first robot's.
func (m *Membership) oddRule(present []*Peer) string {
	type party struct {
		objective mission.Objective
		rule      mission.Rule
		first     string
		score     int
	}
	parties := []party{{m.cfg.Objective, m.cfg.Rule, m.cfg.Name, 0}}
	join := func(objective mission.Objective, rule mission.Rule, name string, atWork bool) {
		i := slices.IndexFunc(parties, func(p party) bool { return p.objective == objective && p.rule == rule })
		if i < 0 {
			i, parties = len(parties), append(parties, party{objective, rule, name, 0})
		}
		parties[i].first = min(parties[i].first, name)
		parties[i].score += 2
		if atWork {
			parties[i].score |= 1
		}
	}
	join(m.cfg.Objective, m.cfg.Rule, m.cfg.Name, m.atWork)
	for _, p := range present {
		join(p.Presence.Objective, p.Presence.Rule, p.Name, p.Presence.AtWork)
	}
	team := slices.MinFunc(parties, func(a, b party) int { return cmp.Or(b.score-a.score, strings.Compare(a.first, b.first)) })
	if team == parties[0] {
		return ""
	}
	return fmt.Sprintf("its rule is %s for %s, but the team's is %s for %s; restart it with the team's",
		m.cfg.Rule, m.cfg.Objective, team.rule, team.objective)
}
