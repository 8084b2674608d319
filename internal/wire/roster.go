package wire

import (
	"time"

	"auction_routing/internal/ros/msg"
	"auction_routing/internal/team"
)

// Enrolled is msg/Enrolled.
type Enrolled struct {
	Name      string
	Heard     bool
	LastHeard msg.Time
	Located   bool
	Position  msg.Point
}

// NewRoster returns a roster that was drawn up at the given time.
func NewRoster(roster []team.Enrolled, now time.Time) (list []Enrolled) {
	for _, r := range roster {
		e := Enrolled{Name: r.Name, Heard: r.Heard, LastHeard: before(now, r.Ago)}
		if r.At != nil {
			e.Located, e.Position = true, point(*r.At)
		}
		list = append(list, e)
	}
	return list
}
