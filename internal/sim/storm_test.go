package sim

import (
	"fmt"
	"slices"
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"auction_routing/internal/mission"
	"auction_routing/internal/team"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/travel"
)

// brew schedules all that happens in the storm, and returns how long that lasts.
// Each storm has only some kinds of fault, or the worst would always hide the others.
func (s *storm) brew() time.Duration {
	const opening = 3 * time.Second
	w, length := s.w, 35*time.Second
	if s.oneIn(8) { // long enough for a robot that holds the team up to be left out
		length = 70 * time.Second
	}
	for i, h := range s.team {
		joins := s.upTo(500 * time.Millisecond)
		if i > 0 && s.oneIn(10) {
			joins = s.upTo(length)
			s.seen.note(lateStart)
		}
		s.after(joins, func() { s.restart(h) })
	}
	s.after(opening, func() { s.team[0].Order(team.Order{Jobs: s.jobs[:(len(s.jobs)+1)/2], Site: s.site}, nil) })
	if s.oneIn(6) {
		s.meddle(w, 20, false)
		s.seen.note(damagedMessages)
	}

	strike := func(blow func(*Host)) {
		s.after(opening+s.upTo(length-opening), func() { blow(s.someone()) })
	}
	for range 1 + s.IntN(8) {
		strike(s.order)
	}
	for _, blow := range []func(*Host){s.rewire, s.crash, s.blackout, s.spoilDisk, s.hinder, s.stall, s.drain, s.carryOff, s.addNamesake, s.movePlace, s.closeArea} {
		if s.oneIn(4) {
			for range 1 + s.IntN(3) {
				strike(blow)
			}
		}
	}
	if len(s.team) > 1 && s.oneIn(12) { // one that nobody restarts during the storm
		strike(func(*Host) { s.team[len(s.team)-1].Crash() })
	}
	for i := 1 + s.IntN(4); w.Sees && i > 0; i-- {
		s.after(sometimes(s.dice, length), s.obstruct)
	}
	if s.oneIn(12) {
		s.after(opening+s.upTo(8*time.Second), func() { s.shutIn(s.someone()) })
	}
	if len(s.team) > 1 && s.oneIn(4) {
		s.addDeadSpot()
		length += time.Minute // to meet it, drive back, and cross it
	}
	if w.Chargers != nil {
		s.changeBatteries()
	}
	if s.oneIn(20) {
		s.after(opening, func() { s.someone().Base.Circles = true })
		length = 4*time.Minute + 15*time.Second
	}
	return length
}

// order has an operator ask for something, in any of the ways that there are.
func (s *storm) order(h *Host) {
	job, moved := s.jobs[s.IntN(len(s.jobs))], s.jobs[s.IntN(len(s.jobs))]
	moved.Stops = slices.Clone(moved.Stops)
	moved.Stops[0].At, moved.Stops[0].Place = s.layout.place(s.dice, s.w.Floor), ""
	robot := s.someone().Body.Name
	send, cancel := team.Order{Jobs: []mission.Job{job}, Again: s.oneIn(2)}, team.Order{Command: team.Cancel, IDs: []string{job.ID}}
	pause, resume := team.Order{Command: team.Pause}, team.Order{Command: team.Resume}
	scripts := [][]team.Order{
		{send},
		{{Jobs: s.jobs}},
		{{Jobs: s.jobs, Again: true}},
		{{Jobs: []mission.Job{moved}}},
		{cancel},
		{send, cancel},
		{{Command: team.Cancel, All: true}, {Jobs: s.jobs}},
		{resume},
		{pause, resume},
		{resume, pause},
		{{Command: team.Withdraw, Robot: robot}},
		{{Command: team.Rejoin, Robot: robot}},
		{{Command: team.Settle, IDs: []string{job.ID}, Settlement: ledger.Settlements[s.IntN(len(ledger.Settlements))]}},
	}
	script := scripts[s.IntN(len(scripts))]
	switch way := s.IntN(4); {
	case way == 0 && script[0].Command == team.Add:
		s.publish(script[0])
	case way <= 1:
		s.say("a plain service of %s gets %s", h.Body.Name, describeOrder(&script[0]))
		h.Order(script[0], nil)
	default:
		s.fleet(&s.operators[s.IntN(len(s.operators))], script...)
	}
}

func describeOrder(o *team.Order) string {
	text := []string{"add", "cancel", "pause", "resume", "withdraw", "rejoin", "clear", "settle", "reopen"}[o.Command]
	for _, job := range o.Jobs {
		text += " " + job.ID
	}
	return fmt.Sprintf("%s %v %s%s again=%v all=%v", text, o.IDs, o.Robot, o.Settlement, o.Again, o.All)
}

// publish sends jobs on a topic. A latched message may come late, and after newer ones.
func (s *storm) publish(o team.Order) {
	o.Origin, o.Latched = s.w.Message(o.Jobs), s.oneIn(3)
	s.say("a topic has %s", describeOrder(&o))
	late := 200 * time.Millisecond
	if o.Latched {
		late = 8 * time.Second
	}
	for _, listener := range s.w.Hosts {
		s.after(s.upTo(late), func() { listener.Hear(o) })
	}
}

// fleet gives one order after another as that command does: it asks a robot every two seconds until
// it has an answer, or gives up. A request may be lost or held up for long, and an answer may be lost.
func (s *storm) fleet(op *Operator, script ...team.Order) {
	if len(script) == 0 || s.healed || len(s.w.Running()) == 0 {
		return
	}
	if !slices.ContainsFunc(s.w.Running(), func(h *Host) bool { return h.Robot.Member.TeamMoment() != 0 }) {
		s.after(s.w.Tick, func() { s.fleet(op, script...) })
		return
	}
	o, over := op.Issue(script[0], s.w.Running()...), false
	s.say("fleet gives %s", describeOrder(&o))
	next := func() {
		if !over {
			over = true
			s.after(s.upTo(2*time.Second), func() { s.fleet(op, script[1:]...) })
		}
	}
	const patience, limit = 2 * time.Second, 6 * time.Second
	for waited := time.Duration(0); waited < limit; waited += patience {
		s.after(waited, func() {
			if !over {
				s.request(s.someone(), o, next)
			}
		})
	}
	s.after(limit, next)
}

func (s *storm) request(h *Host, o team.Order, answered func()) {
	delay, server := s.upTo(50*time.Millisecond), h.Robot
	if s.oneIn(4) {
		delay = s.upTo(10 * time.Second)
	}
	s.after(delay, func() {
		if h.Robot != server { // the middleware gives no request to a node that has restarted
			return
		}
		s.say("%s gets %s", h.Body.Name, describeOrder(&o))
		h.Order(o, func(a team.Answer) {
			s.say("%s answers %v %v", h.Body.Name, a.Verdicts, a.Err)
			if !s.oneIn(4) {
				answered()
			}
		})
	})
}

// stall has a robot hold the auctions up, though its heartbeats go on.
func (s *storm) stall(h *Host) {
	if !s.oneIn(3) || h.Robot == nil {
		return
	}
	s.say("%s stalls", h.Body.Name)
	s.seen.note(hungRobot)
	if s.oneIn(2) {
		h.Hang(true)
		return
	}
	for _, other := range s.w.Hosts {
		s.w.CutBids(h, other)
	}
}

// rewire picks a topology: whole, two sides, a chain, a one-way ring, or random one-way cuts.
func (s *storm) rewire(*Host) {
	n := len(s.team)
	place, border, kind := s.Perm(n), 1+s.IntN(n), s.IntN(6)
	s.say("topology %d over %v, border %d", kind, place, border)
	for i, from := range s.team {
		for j, to := range s.team {
			a, b := place[i], place[j]
			sides := a < border != (b < border)
			s.w.Cut(from, to, i != j && []bool{false, sides, sides, max(a-b, b-a) > 1, (a+1)%n != b, s.oneIn(3)}[kind])
		}
	}
}

// addDeadSpot takes the Wi-Fi from a part of the floor, up to 10 m long, that holds no robot's start or home.
func (s *storm) addDeadSpot() {
	for range 20 {
		middle, half := s.layout.place(s.dice, s.w.Floor), at(s.between(0.5, 5), s.between(0.5, 2))
		if s.oneIn(2) {
			half.X, half.Y = half.Y, half.X
		}
		spot := travel.Box(r2.Sub(middle, half), r2.Add(middle, half))
		if !slices.ContainsFunc(s.team, func(h *Host) bool { return spot.Distance(h.Body.At) < 1.2 }) {
			s.say("there is no Wi-Fi in %.1f", spot)
			s.w.DeadSpots = []travel.Area{spot}
			return
		}
	}
}

// shutIn closes a door on a robot. Neither the Wi-Fi nor its Nav2 gets through.
func (s *storm) shutIn(h *Host) {
	s.say("%s is shut in", h.Body.Name)
	isolate(s.w, h)
	for _, job := range s.jobs {
		for _, stop := range job.Stops {
			h.Base.Blocked = append(h.Base.Blocked, stop.At)
		}
	}
}

func (s *storm) crash(h *Host) {
	s.say("%s goes down", h.Body.Name)
	if s.oneIn(4) {
		h.Leave()
	} else {
		// Soon after an order, a crash may meet a write or an auction.
		if s.oneIn(2) {
			s.order(h)
		}
		s.after(sometimes(s.dice, 500*time.Millisecond)+s.upTo(20*time.Millisecond), h.Crash)
	}
	if s.oneIn(3) {
		s.after(550*time.Millisecond, h.Wipe)
	}
	if !s.oneIn(4) { // or it stays away for the rest of the storm
		s.after(600*time.Millisecond+sometimes(s.dice, 10*time.Second), func() { s.restart(h) })
	}
}

// restart switches a robot on. One with no clock of its own comes up with any date.
func (s *storm) restart(h *Host) {
	if h.Robot != nil || h.Base.At == offTheFloor(h.index) {
		return
	}
	if h.name != "" && s.oneIn(4) {
		s.setClock(h)
	}
	s.say("%s starts", h.Body.Name)
	remembered := h.memory.Dock.Known && travel.Apart(at(h.memory.Dock.X, h.memory.Dock.Y), h.Body.At) < stagingOffset/2
	s.startedOffDock[h] = h.Base.On == nil && !remembered
	h.Start()
}

func (s *storm) blackout(*Host) {
	if s.oneIn(3) {
		s.say("blackout")
		s.seen.note(blackout)
		for _, h := range s.w.Running() {
			h.Crash()
			s.after(s.upTo(2*time.Second), func() { s.restart(h) })
		}
	}
}

func (s *storm) spoilDisk(h *Host) {
	h.Disk = DiskFault{Full: true}
	if s.oneIn(2) {
		h.Disk = DiskFault{Delay: s.upTo(20 * time.Second)}
	}
	s.say("the disk of %s is %+v", h.Body.Name, h.Disk)
}

// hinder gives a robot trouble with Nav2.
func (s *storm) hinder(h *Host) {
	kind := s.IntN(5)
	s.say("hindrance %d for %s", kind, h.Body.Name)
	switch kind {
	case 0, 4: // its Nav2 finds no way to the stops of a job, and perhaps nobody's does
		for _, stop := range s.jobs[s.IntN((len(s.jobs)+1)/2)].Stops {
			for _, other := range s.team {
				if other == h || kind == 4 {
					other.Base.Blocked = append(other.Base.Blocked, stop.At)
				}
			}
		}
	case 1:
		h.Base.Pace = 0.3
	case 2:
		h.Base.Lost = true
		s.w.After(s.upTo(20*time.Second), func() { h.Base.Lost = false })
	default:
		h.Base.Wedged = true
		s.w.After(s.upTo(40*time.Second), func() { h.Base.Wedged = false })
	}
}

func (s *storm) drain(h *Host) {
	h.Base.Charge = s.between(0.08, 0.2)
	s.say("the battery of %s is at %.2f", h.Body.Name, h.Base.Charge)
}

// carryOff has a person move a robot. It is one that stays at a stop, if there is any.
func (s *storm) carryOff(h *Host) {
	for _, other := range s.team {
		if other.Robot != nil && other.Robot.Driver.Staying() {
			h = other
		}
	}
	s.carry(h)
}

func (s *storm) carry(h *Host) {
	if to, ok := s.vacancy(); ok {
		s.say("%s is carried to %.2f", h.Body.Name, to)
		s.seen.note(carriedOff)
		s.seen.noteIf(h.Robot != nil && h.Robot.Driver.Staying(), carriedOffInAStay)
		s.seen.noteIf(h.Robot != nil && h.Base.On != nil, carriedOffADock)
		s.startedOffDock[h] = s.startedOffDock[h] || !h.memory.Dock.Known // it may not have had its first pose yet
		h.Carry(to)
	}
}

// vacancy looks for a place that is well clear of all robots.
func (s *storm) vacancy() (mission.Point, bool) {
	for range 20 {
		p := s.layout.place(s.dice, s.w.Floor)
		cluttered := slices.ContainsFunc(s.standing(), func(a travel.Area) bool { return a.Distance(p) < 0.4 })
		if !cluttered && !slices.ContainsFunc(s.w.Hosts, func(h *Host) bool { return travel.Apart(h.Base.At, p) < 1.2 }) {
			return p, true
		}
	}
	return mission.Point{}, false
}

// addNamesake puts a robot on the floor that was set up from a copy of another's card.
func (s *storm) addNamesake(*Host) {
	if h := s.namesake; h.name == "" && s.oneIn(2) {
		if to, ok := s.vacancy(); ok {
			s.say("a second %s starts at %.2f", h.Body.Name, to)
			s.seen.note(twoOfOneName)
			h.Carry(to)
			h.Start()
		}
	}
}
