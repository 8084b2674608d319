package sim

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
	"auction_routing/internal/team"
	"auction_routing/internal/team/ledger"
)

// storm does things to a world at random.
type storm struct {
	dice
	w       *World
	targets []mission.Job
}

func (s storm) someone() *Host      { return s.w.Hosts[s.IntN(len(s.w.Hosts))] }
func (s storm) target() mission.Job { return s.targets[s.IntN(len(s.targets))] }

func (s storm) place() mission.Point {
	stops := s.target().Stops
	return stops[s.IntN(len(stops))].At
}

func (s storm) say(format string, args ...any) {
	if s.w.Log != nil {
		fmt.Fprintf(s.w.Log, "%9.3f *** %s\n", s.w.Now.Seconds(), fmt.Sprintf(format, args...))
	}
}

func (s storm) strike() {
	blows := []func(*Host){s.order, s.order, s.order, s.rewire, s.crash, s.crash, s.blackout, s.hinder, s.stall}
	blows[s.IntN(len(blows))](s.someone())
}

func (s storm) order(h *Host) {
	moved := s.target()
	moved.Stops = slices.Clone(moved.Stops)
	moved.Stops[0].At = s.place()
	orders := []team.Order{
		{Jobs: []mission.Job{s.target()}, Again: s.oneIn(2)},
		{Jobs: s.targets},
		{Jobs: []mission.Job{moved}},
		{Command: team.Cancel, IDs: []string{s.target().ID}},
		{Command: team.Pause},
		{Command: team.Resume},
		{Command: team.Withdraw, Robot: s.someone().Body.Name},
		{Command: team.Rejoin, Robot: s.someone().Body.Name},
		{Command: team.Settle, IDs: []string{s.target().ID}, Settlement: ledger.Settlements[s.IntN(len(ledger.Settlements))]},
	}
	i := s.IntN(len(orders))
	s.say("order %d to %s: %.80s", i, h.Body.Name, fmt.Sprint(orders[i]))
	if o := orders[i]; o.Command != team.Add || s.oneIn(2) {
		h.Order(o, nil)
		return
	}
	o := orders[i]
	o.Origin, o.Latched = s.w.Message(o.Jobs), s.oneIn(3)
	late := 200 * time.Millisecond
	if o.Latched { // it may come late, and after newer ones
		late = 8 * time.Second
	}
	for _, listener := range s.w.Hosts {
		s.w.After(s.upTo(late), func() { listener.Hear(o) })
	}
}

// parameters returns a robot's own.
func (s storm) parameters() func(*team.Config) {
	timeout, rounds, size, durable := 2*time.Second+s.upTo(6*time.Second), 1+s.IntN(8), s.IntN(4), s.oneIn(2)
	return func(cfg *team.Config) {
		cfg.PeerTimeout, cfg.RoundsPerExchange, cfg.TeamSize, cfg.Durable = timeout, rounds, size, durable
	}
}

// stall has a robot hold the auctions up, though its heartbeats go on.
func (s storm) stall(h *Host) {
	if !s.oneIn(3) {
		return
	}
	s.say("%s stalls", h.Body.Name)
	if s.oneIn(2) {
		h.Hang(true)
		return
	}
	for _, other := range s.w.Hosts {
		s.w.CutBids(h, other)
	}
}

// rewire picks a topology: whole, two sides, a chain, a one-way ring, or random one-way cuts.
func (s storm) rewire(*Host) {
	n := len(s.w.Hosts)
	place, border, kind := s.Perm(n), s.IntN(n), s.IntN(5)
	s.say("topology %d over %v, border %d", kind, place, border)
	for i, from := range s.w.Hosts {
		for j, to := range s.w.Hosts {
			a, b := place[i], place[j]
			s.w.Cut(from, to, []bool{false, a < border != (b < border), max(a-b, b-a) > 1, (a+1)%n != b, s.oneIn(3)}[kind])
		}
	}
}

func (s storm) crash(h *Host) {
	s.say("%s goes down", h.Body.Name)
	if s.oneIn(4) {
		h.Leave()
	} else {
		// Soon after an order, a crash may meet a write or an auction.
		if s.oneIn(2) {
			s.order(h)
		}
		s.w.After(sometimes(s.dice, 500*time.Millisecond)+s.upTo(20*time.Millisecond), h.Crash)
	}
	if s.oneIn(5) { // it is replaced, and the team's ids are new to it
		s.w.After(550*time.Millisecond, h.Wipe)
	}
	if !s.oneIn(4) { // or it stays away for the rest of the storm
		s.w.After(600*time.Millisecond+sometimes(s.dice, 10*time.Second), h.Start)
	}
}

func (s storm) blackout(*Host) {
	if s.oneIn(3) {
		s.say("blackout")
		for _, h := range s.w.Hosts {
			h.Crash()
			s.w.After(s.upTo(2*time.Second), h.Start)
		}
	}
}

func (s storm) hinder(h *Host) {
	kind := s.IntN(4)
	s.say("hindrance %d for %s", kind, h.Body.Name)
	switch {
	case kind == 0:
		h.Base.Blocked = append(h.Base.Blocked, s.place())
	case kind == 1:
		h.Base.Pace = 0.3
	case kind == 2:
		h.Base.Lost = true
		s.w.After(s.upTo(20*time.Second), func() { h.Base.Lost = false })
	case h.Robot != nil:
		h.Robot.SetCharge(0.2 * s.Float64())
	}
}

// calm lets the last blows land, has every robot back at work, and waits for the end.
func (s storm) calm() error {
	w := s.w
	if err := w.Run(11 * time.Second); err != nil {
		return err
	}
	if len(w.Running()) == 0 { // the last blow has landed on the last robot
		w.Hosts[0].Start()
	}
	for _, h := range w.Running() {
		h.Robot.SetCharge(1)
		if h.Robot.Member.Dismissed() {
			h.Order(team.Order{Command: team.Rejoin, Robot: h.Body.Name}, nil)
		}
	}
	w.Running()[0].Order(team.Order{Command: team.Resume}, nil)
	if err := w.Run(time.Second); err != nil {
		return err
	}
	if err := s.endPatrols(); err != nil {
		return err
	}
	backingOff := func(h *Host) bool { return strings.Contains(h.Robot.Member.Agent().Unfit(), "will try again") }
	return w.RunUntil(time.Hour, func() bool { return w.Finished() && !slices.ContainsFunc(w.Running(), backingOff) })
}

// endPatrols lets the patrols go on for a while, and cancels them.
func (s storm) endPatrols() error {
	var ids []string
	for _, job := range s.targets {
		if job.Every != 0 {
			ids = append(ids, job.ID)
		}
	}
	if ids == nil {
		return nil
	}
	if err := s.w.Run(s.upTo(30 * time.Second)); err != nil {
		return err
	}
	if err := s.w.RunUntil(20*time.Minute, s.w.Settled); err != nil {
		return err
	}
	s.w.Running()[0].Order(team.Order{Command: team.Cancel, IDs: ids}, nil)
	return nil
}

// leftovers checks that no robot could still take any of the open targets.
func (s storm) leftovers() error {
	var m mission.Mission
	l := s.w.Running()[0].Robot.Member.Ledger()
	for _, h := range s.w.Running() {
		body := h.Body
		// A robot bids anew only once it has been moved by a metre.
		body.At, body.Capacity = h.Base.At, body.Capacity-l.Aboard(body.Name)
		if body.MaxDistance > 0 {
			body.MaxDistance = max(body.MaxDistance-2, 1e-3)
		}
		if body.HomeBy == 0 { // or its day may be over
			m.Robots = append(m.Robots, body)
		}
	}
	barred := map[string][]string{}
	for _, r := range l.AllOpen() {
		switch holder := s.w.Host(r.Robot); {
		case holder == nil:
			m.Jobs, barred[r.ID] = append(m.Jobs, r.Job()), r.FailedBy
		case r.Delivery && r.Made == 0 && l.Aboard(r.Robot)+r.Load > holder.Body.Capacity: // a stranded load has taken its room
		case holder.Robot != nil || !r.Delivery:
			return fmt.Errorf("seed %d: %s has begun %s, and left it\n%s", s.w.Seed, r.Robot, r.ID, describe(s.w))
		}
	}
	p := planner.New(&m, s.w.Floor)
	for _, lead := range p.Unsold(nil) {
		for r, robot := range p.Robots {
			if id := p.Stops[lead].ID; p.Faults(r, p.StopsOf(lead))&^planner.Late == 0 && !slices.Contains(barred[id], robot.Name) {
				return fmt.Errorf("seed %d: %s could still do %s\n%s", s.w.Seed, robot.Name, id, describe(s.w))
			}
		}
	}
	return nil
}
