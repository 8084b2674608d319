package auction

import (
	"cmp"
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/fingerprint"
)

// maxPeers leaves room for robots' earlier incarnations.
const maxPeers = 2 * mission.MaxRobots

// peers is who is out there, and which of them this robot works with.
type peers struct {
	all []*peer // by name, the youngest incarnation first

	team   []string // by name, this robot included
	mates  []*peer  // per name of team; nil for this robot
	digest uint64   // names the team and its rule
	aside  string   // why this robot must stay out of every team
}

// receive notes a sign of life and passes the message on if others need that.
// It returns the sender, or nil if the message is a repeat or from a stranger.
func (m *Member) receive(msg Message) *peer {
	from := msg.From()
	i := slices.IndexFunc(m.all, func(p *peer) bool { return p.incarnation == from.Incarnation && p.name == from.Robot })
	var p *peer
	if i >= 0 {
		p = m.all[i]
	} else if beat, ok := msg.(*Heartbeat); ok && len(m.all) < maxPeers {
		p = m.meet(beat)
	} else {
		return nil
	}

	if !from.Relayed {
		p.directAt = m.now
	}
	if !p.seen.admit(from.Sequence) || p.beat.Leaving && !p.alive && i >= 0 {
		return nil
	}
	if from.Sequence == p.seen.newest {
		p.heardAt = m.now
		if !p.alive {
			p.alive, p.since, p.agreedAt = true, m.now, m.now
			m.form()
		}
	}
	if m.mustRelay(p) {
		relayed := msg.clone()
		relayed.From().Relayed = true
		m.out.Messages = append(m.out.Messages, relayed)
	}
	return p
}

func (m *Member) meet(beat *Heartbeat) *peer {
	from := &beat.Sender
	p := &peer{
		id: idOf(from.Robot, from.Incarnation), name: from.Robot, incarnation: from.Incarnation, beat: beat,
		born: m.now - beat.Uptime.Duration(), directAt: -time.Hour,
	}
	m.all = append(m.all, p)
	slices.SortStableFunc(m.all, func(a, b *peer) int {
		return cmp.Or(strings.Compare(a.name, b.name), cmp.Compare(b.born, a.born))
	})
	return p
}

func (m *Member) hearHeartbeat(p *peer, beat *Heartbeat) {
	if beat.Sender.Sequence < p.beat.Sender.Sequence {
		return
	}
	old := p.beat
	p.beat, p.auction = beat, max(p.auction, beat.Auction)
	m.out.Changed = m.out.Changed || beat.Unfit != old.Unfit
	if beat.Leaving {
		p.alive = false
		m.split.dismiss(p.name)
	}
	if beat.Aside {
		m.complain("%q stands aside: %s", p.name, beat.Unfit)
	}
	if mutual := p.knows(m.id); mutual != p.mutual || beat.Aside != old.Aside || beat.Leaving ||
		(beat.Auction > 0) != (old.Auction > 0) {
		p.mutual = mutual
		m.form()
	}
	m.follow(p, beat.Horizon)
	m.help(beat)
}

// expirePeers gives silent robots up for lost. They are remembered a while
// longer, so that a late copy of an old message does not bring them back.
func (m *Member) expirePeers() {
	lost := false
	for _, p := range m.all {
		if p.alive && m.now-p.heardAt > m.cfg.PeerTimeout {
			p.alive, lost = false, true
		}
	}
	m.all = slices.DeleteFunc(m.all, func(p *peer) bool { return m.now-p.heardAt > 4*m.cfg.PeerTimeout })
	if lost {
		m.form()
	}
}

// form works the team out: the robots that hear us and that we hear, each in
// its youngest incarnation, that bid by our rule.
func (m *Member) form() {
	var present []*peer
	previous, namesake := "", false
	for _, p := range m.all {
		switch {
		case !p.alive:
		case p.name == m.cfg.Name:
			namesake = namesake || p.mutual // an earlier incarnation cannot have heard us
		case p.name != previous:
			if previous = p.name; p.mutual {
				present = append(present, p)
			}
		}
	}
	if m.aside = m.oddRule(present); namesake {
		m.aside = "two nodes have this name; stop one, or give it another namespace"
	}
	mates := slices.DeleteFunc(present, func(p *peer) bool { return m.aside != "" || p.beat.Aside || !m.sameRule(p) })
	mates = mates[:min(len(mates), mission.MaxRobots-1)]
	me, _ := slices.BinarySearchFunc(mates, m.cfg.Name, func(p *peer, name string) int { return strings.Compare(p.name, name) })
	mates = slices.Insert(mates, me, nil)

	team := make([]string, len(mates))
	digest := fingerprint.Of(string(m.cfg.Objective), string(m.cfg.Rule))
	for i, p := range mates {
		if p == nil {
			team[i], digest = m.cfg.Name, digest.Text(m.cfg.Name).Number(m.cfg.Incarnation)
		} else {
			team[i], digest = p.name, digest.Text(p.name).Number(p.incarnation)
		}
	}
	if m.team != nil && !slices.Equal(team, m.team) {
		m.note(slog.LevelInfo, "the team is now %s", strings.Join(team, ", "))
		m.out.Changed = true
	}
	m.team, m.mates, m.digest = team, mates, digest.Sum()
}

func (m *Member) sameRule(p *peer) bool {
	return p.beat.Objective == m.cfg.Objective && p.beat.Rule == m.cfg.Rule
}

// oddRule says so if the team's rule is not ours. The team's is the one with
// the most robots; of equals, the one already at work, else the first robot's.
func (m *Member) oddRule(present []*peer) string {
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
		if parties[i].score += 2; atWork {
			parties[i].score |= 1
		}
	}
	join(m.cfg.Objective, m.cfg.Rule, m.cfg.Name, m.session != nil)
	for _, p := range present {
		join(p.beat.Objective, p.beat.Rule, p.name, p.beat.Auction > 0)
	}
	team := slices.MinFunc(parties, func(a, b party) int { return cmp.Or(b.score-a.score, strings.Compare(a.first, b.first)) })
	if team == parties[0] {
		return ""
	}
	return fmt.Sprintf("its rule is %s for %s, but the team's is %s for %s; restart it with the team's",
		m.cfg.Rule, m.cfg.Objective, team.rule, team.objective)
}

// everyMate reports whether ok holds for all other robots of the team.
func (m *Member) everyMate(ok func(*peer) bool) bool {
	return !slices.ContainsFunc(m.mates, func(p *peer) bool { return p != nil && !ok(p) })
}
