package team

import (
	"fmt"
	"maps"
	"slices"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/team/membership"
	"auction_routing/internal/travel"
)

// Enrolled is a robot that the team has known, and that nobody has cleared.
type Enrolled struct {
	Name  string
	Heard bool
	At    *mission.Point // where it last was; nil if that is not known
	Ago   mission.Cost   // how long ago it was last heard
}

// roster keeps track of all robots of the team, heard or not. The ledger holds them, so that
// they outlast restarts. Each robot enters itself there, and is entered again by those who lose it.
type roster struct {
	name       string
	ledger     *ledger.Ledger
	membership *membership.Membership

	position *mission.Point                // this robot's last; nil until it has had one
	latest   map[string]ledger.Whereabouts // this robot's own, and those from heartbeats
	together map[string]time.Duration      // when each last said that it hears this one

	entered   ledger.Whereabouts // what it has last put in the ledger of itself
	enteredAt time.Duration

	checkedAt    time.Duration
	missingUntil time.Duration // see missing
}

// Locate gives the robot's position, whenever it knows it.
func (m *Member) Locate(at mission.Point) { m.roster.position = &at }

// hear takes a robot's newest heartbeat.
func (r *roster) hear(now time.Duration, beat *Heartbeat, mutual bool) {
	name := beat.Sender.Robot
	if _, known := r.latest[name]; name == r.name || !known && len(r.latest) >= 2*mission.MaxRobots {
		return
	}
	r.latest[name] = beat.whereabouts(r.latest[name].At)
	if mutual {
		r.together[name] = now
	}
}

// enter returns the fact that puts this robot on the roster, if that is due: at first, and now and then as it moves.
func (r *roster) enter(now time.Duration) (d ledger.Delta) {
	const period, far = 5 * time.Minute, 1 // and metres
	own, old := r.latest[r.name], r.entered
	located := old.At == nil && own.At != nil
	moved := old.At != nil && own.At != nil && travel.Apart(*old.At, *own.At) > far
	if old.Robot == "" || located || moved && now-r.enteredAt >= period {
		r.entered, r.enteredAt = own, now
		return own.Fact()
	}
	return d
}

// all returns the last that is known of each robot, whether it is cleared or not.
func (r *roster) all() map[string]ledger.Whereabouts {
	all := maps.Clone(r.latest)
	for _, w := range r.ledger.Roster() {
		if latest, known := all[w.Robot]; !known || w.Moment > latest.Moment && !r.hears(w.Robot) {
			all[w.Robot] = w
		}
	}
	return all
}

func (r *roster) hears(name string) bool { return name == r.name || r.membership.Find(name) != nil }

// Cleared implements safety.Operator, like Withdrawn.
func (r *roster) Cleared(name string) bool   { return r.ledger.On(ledger.Subject(cleared, name)) }
func (r *roster) Withdrawn(name string) bool { return r.ledger.On(ledger.Subject(withdrawn, name)) }

func (r *roster) has(name string) bool {
	_, known := r.all()[name]
	return known || name == r.name
}

// list returns the roster, by name.
func (r *roster) list(now ledger.Time) (list []Enrolled) {
	all := r.all()
	for _, name := range slices.Sorted(maps.Keys(all)) {
		if heard := r.hears(name); heard || !r.Cleared(name) {
			list = append(list, Enrolled{name, heard, all[name].At, max(now.Sub(all[name].Time), 0)})
		}
	}
	return list
}

// clear returns the fact that takes a silent robot off the roster, and so off the floor.
func (r *roster) clear(name string, o ledger.Order) (ledger.Delta, error) {
	switch {
	case r.hears(name):
		return ledger.Delta{}, fmt.Errorf("%q is still heard; only a silent robot can be cleared", name)
	case !r.has(name) && !r.Cleared(name):
		return ledger.Delta{}, fmt.Errorf("no silent robot is named %q", mission.Plain(name))
	case r.all()[name].Moment > o.Given: // it has been back since
		return ledger.Delta{}, ledger.ErrOvertaken
	}
	return r.ledger.TurnOn(ledger.Subject(cleared, name), o)
}

// absenceLimit is for how long a robot that is out of contact may still be at work, for all that the others know.
const absenceLimit = 10 * time.Minute

// missing reports whether the robots in hearing may be only a part of the team. They must then not end a job
// merely because none of them can do it. That lasts for a while after the others are back, until their news has come.
func (r *roster) missing(now time.Duration) bool { return now < r.missingUntil }

// check brings missing up to date, and reports whether it has just ended.
func (r *roster) check(now, peerTimeout time.Duration, teamChanged bool) (ended bool) {
	if !teamChanged && now-r.checkedAt < time.Second {
		return false
	}
	was := r.missing(r.checkedAt)
	r.checkedAt = now
	for name := range r.all() {
		peer := r.membership.Find(name)
		apart := name != r.name && (peer == nil || !peer.Mutual)
		if apart && now-r.together[name] < absenceLimit && !r.Cleared(name) && (peer == nil || r.together[name] != 0) {
			r.missingUntil = now + max(peerTimeout, 2*time.Second)
		}
	}
	return was && !r.missing(now)
}
