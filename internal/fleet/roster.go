package fleet

import (
	"fmt"
	"strings"
	"time"
)

// Enrolled is a robot that the team has known, and that nobody has cleared; see msg/Enrolled.
type Enrolled struct {
	Name      string    `json:"name"`
	Heard     bool      `json:"heard"`
	LastHeard time.Time `json:"last_heard"`
	X         *float64  `json:"x"` // null, like y, if it is not known
	Y         *float64  `json:"y"`
}

func rosterOf(view *Status) []Enrolled {
	roster := []Enrolled{}
	for _, r := range view.Roster {
		e := Enrolled{Name: r.Name, Heard: r.Heard, LastHeard: r.LastHeard.Time().Truncate(time.Second)}
		if r.Located {
			e.X, e.Y = new(r.Position.X), new(r.Position.Y)
		}
		roster = append(roster, e)
	}
	return roster
}

// describeMissing lists the robots that are not heard.
func (o *Overview) describeMissing() string {
	var rows strings.Builder
	for _, r := range o.Roster {
		place := "unknown"
		if r.X != nil {
			place = fmt.Sprintf("(%.1f, %.1f)", *r.X, *r.Y)
		}
		if !r.Heard {
			fmt.Fprintf(&rows, "%s\t%s\t%s\n", r.Name, r.LastHeard.Format(time.DateTime), place)
		}
	}
	if rows.Len() == 0 {
		return ""
	}
	return "\nMISSING\tLAST HEARD\tAT\n" + rows.String() + "\nIf you have taken a missing robot away, say so with `fleet clear ROBOT`.\n"
}
