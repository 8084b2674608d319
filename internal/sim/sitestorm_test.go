package sim

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"auction_routing/internal/mission"
	"auction_routing/internal/team"
	"auction_routing/internal/travel"
)

// shareChargers turns a row of docks into the chargers of a site. There may be fewer than robots, and batteries soon run down.
func (s *storm) shareChargers(o *Options, docks []mission.Point) {
	yaw := 0.0
	if o.Backwards {
		yaw = math.Pi
	}
	for i, dock := range docks[:1+s.IntN(len(docks))] {
		s.site.Chargers = append(s.site.Chargers, mission.Place{Name: fmt.Sprint("c", i+1), At: at(dock.X-stagingOffset, dock.Y), Yaw: &yaw})
	}
	o.Docks, o.Chargers, o.Runtime = false, s.site.Chargers, 30*time.Minute
}

// addPlaces gives the site its places, and perhaps parking spots. Those may well lie in passages.
func (s *storm) addPlaces() {
	for i := range 2 + s.IntN(3) {
		s.site.Places = append(s.site.Places, mission.Place{Name: fmt.Sprint("Room ", i+1), At: s.layout.place(s.dice, s.w.Floor)})
	}
	for i := range s.IntN(len(s.team) + 1) {
		s.site.Parking = append(s.site.Parking, mission.Place{Name: fmt.Sprint("p", i+1), At: s.layout.place(s.dice, s.w.Floor)})
	}
}

// name puts a stop at one of the site's places, if there are any.
func (s *storm) name(stop *mission.Stop) {
	if len(s.site.Places) > 0 && !s.oneIn(3) {
		p := s.site.Places[s.IntN(len(s.site.Places))]
		stop.Place, stop.At = strings.ToUpper(p.Name), p.At
	}
}

// movePlace has an operator send the site again, with one place elsewhere.
func (s *storm) movePlace(*Host) {
	if len(s.site.Places) == 0 {
		return
	}
	s.site.Places = slices.Clone(s.site.Places)
	s.site.Places[s.IntN(len(s.site.Places))].At = s.layout.place(s.dice, s.w.Floor)
	s.seen.note(placeMoved)
	s.fleet(&s.operators[0], team.Order{Site: s.site})
}

// closeArea has an operator close a part of the floor: now or later, and for a time or until it is reopened.
func (s *storm) closeArea(*Host) {
	middle, half := s.layout.place(s.dice, s.w.Floor), at(s.between(0.3, 1.5), s.between(0.3, 1.5))
	s.closures++
	c := mission.Closure{ID: fmt.Sprint("area", s.closures), Area: travel.Box(r2.Sub(middle, half), r2.Add(middle, half))}
	if s.oneIn(3) { // an L
		c.Area = slices.Insert(c.Area[:3:3], 3, middle)
	}
	c.Earliest = mission.CostOf(sometimes(s.dice, 15.0))
	if !s.oneIn(3) {
		c.Latest = c.Earliest + mission.CostOf(s.between(5, 40))
	}
	s.say("the area %.2f is to be closed from %v to %v", c.Area, c.Earliest.Duration(), c.Latest.Duration())
	script := []team.Order{{Closures: []mission.Closure{c}}}
	if s.oneIn(4) {
		script = append(script, team.Order{Command: team.Reopen, IDs: []string{c.ID}})
	}
	s.fleet(&s.operators[s.IntN(len(s.operators))], script...)
}

// siteOrders returns what an operator must do about the site before a robot can finish: reopen its areas, or send it to a team that has lost it.
func (s *storm) siteOrders(status *team.Status) (orders []team.Order) {
	for _, area := range status.ClosedAreas {
		orders = append(orders, team.Order{Command: team.Reopen, IDs: []string{area.ID}})
	}
	if len(status.Site.Chargers) < len(s.site.Chargers) {
		orders = append(orders, team.Order{Site: mission.Site{Chargers: s.site.Chargers}})
	}
	return orders
}

// changeBatteries has a person see to each battery that is nearly flat, for as long as the robot may have no way to a charger.
// The last leaves it low. From then on it must get to one by itself.
func (s *storm) changeBatteries() {
	const nearlyFlat, low = 0.02, 0.19
	hindered := !s.healed || s.w.DeadSpots != nil || s.standing() != nil || s.pending > 0
	for _, h := range s.team {
		if h.Base.Charge < nearlyFlat && hindered || s.wereHindered && !hindered {
			h.Base.Charge = max(h.Base.Charge, low)
		}
	}
	s.wereHindered = hindered
	s.w.After(time.Second, s.changeBatteries)
}
