package safety

import "slices"

// A robot that does not answer may still be driving, with teammates of its own. So a request also needs witnesses: the greater
// part of the team must have heard it. Any two such parts share a robot. That one tells the later of two requests of the earlier.
// A side of a split that is not the greater part is thus granted nothing, and stays where the others know it to be.

// lacks returns how many more robots it takes, beside this one and the teammates that count, to make the greater part of the team.
// Half will do if it has the first robot by name.
func (t *Team) lacks(counts func(*Peer) bool) int {
	all, with := 1, 1
	firstName, firstID, hasFirst := t.self.Name, t.self.ID, true
	for _, p := range t.all {
		if !p.votes() {
			continue
		}
		all++
		if counts(p) {
			with++
		}
		if p.name < firstName || p.name == firstName && p.id < firstID {
			firstName, firstID, hasFirst = p.name, p.id, counts(p)
		}
	}
	if hasFirst {
		return max((all+1)/2-with, 0)
	}
	return max(all/2+1-with, 0)
}

func (p *Peer) votes() bool { return !p.left && !p.abstains }

// count works out who has a vote, and whether this robot is outvoted. While all answer, all have one.
//
// A robot that is withdrawn has none, since it does not drive. One that joins or rejoins the lesser side of a split
// has none until that is over, since the other side does not count it.
func (t *Team) count(operator Operator) {
	t.mute = t.mute[:0]
	for _, p := range t.all {
		if !p.answers {
			t.mute = append(t.mute, p)
		}
	}
	for _, p := range t.all {
		p.abstains = len(t.mute) > 0 && (operator.Withdrawn(p.name) || p.abstains && t.outvoted)
	}
	t.outvoted = t.lacks((*Peer).Answers) > 0
}

// Outvoted reports whether too few teammates answer for anything to be granted.
func (t *Team) Outvoted() bool { return t.outvoted }

// Unheard returns the names of the teammates that do not answer, and may be driving.
func (t *Team) Unheard() (names []string) {
	for _, p := range t.all {
		if !p.answers && p.votes() {
			names = append(names, p.name)
		}
	}
	return slices.Compact(names)
}

// CutOff reports whether the robot hears none of its teammates, though some may still be driving.
func (t *Team) CutOff() bool {
	return !slices.ContainsFunc(t.all, (*Peer).Answers) && t.Unheard() != nil
}

// witnesses reports whether p has heard a request, and knows of no claim that the request may clash with.
// That is a newer one than we have of a robot that does not answer us, or one beyond the reach that we allow for.
func (t *Team) witnesses(p *Peer, request odometer) bool {
	return p.answers && !p.notice.Outvoted && p.acked && p.ack == request && !p.knowsOfLeap && !slices.ContainsFunc(t.mute, func(o *Peer) bool {
		i := slices.IndexFunc(p.notice.Acks, func(a Ack) bool { return a.Robot == o.id })
		return i >= 0 && p.notice.Acks[i].Odometer.ahead(o.notice.Place.Odometer) > 0
	})
}

// leapt reports whether a robot has claimed more than its reach since we last heard it.
func (t *Team) leapt(a Ack) bool {
	p := t.byID[a.Robot]
	return p != nil && a.Odometer.ahead(p.notice.Place.Odometer) > float64(p.notice.Reach)
}

// missingWitnesses adds to the robots that a request waits for as many as it takes to have it witnessed.
func (t *Team) missingWitnesses(awaited []*Peer, request odometer) (all []*Peer, witnessed bool) {
	const mostAsked = 8 // in a large team the heartbeats of the others come soon enough
	lacking := t.lacks(func(p *Peer) bool { return t.witnesses(p, request) })
	for _, p := range t.all {
		if len(awaited) < min(lacking, mostAsked) && p.answers && !t.witnesses(p, request) && !slices.Contains(awaited, p) {
			awaited = append(awaited, p)
		}
	}
	return awaited, lacking == 0
}
