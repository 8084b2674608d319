package fleet

import (
	"fmt"
	"strings"
	"time"

	"auction_routing/internal/team"
	"auction_routing/internal/travel"
)

// Closure is an area that no robot drives into; see msg/Closure.
type Closure struct {
	X     float64   `json:"x"` // of its middle
	Y     float64   `json:"y"`
	Area  []Corner  `json:"area"`
	Robot string    `json:"robot"` // who found it
	Since time.Time `json:"since"`
}

// Corner is one of a closure's area.
type Corner struct {
	X float64 `json:"x"`
	Y float64 `json:"y"`
}

func closuresOf(view *Status) []Closure {
	closures := []Closure{}
	for _, c := range view.Closures {
		middle := c.Corners().Centre()
		closure := Closure{X: middle.X, Y: middle.Y, Robot: c.Robot, Since: c.Since.Time().Truncate(time.Second)}
		for _, p := range c.Area {
			closure.Area = append(closure.Area, Corner{p.X, p.Y})
		}
		closures = append(closures, closure)
	}
	return closures
}

func (o *Overview) describeClosures() string {
	var rows strings.Builder
	for _, c := range o.Closures {
		fmt.Fprintf(&rows, "%s\t%s\t%s\n", team.Spot(travel.Area{{X: c.X, Y: c.Y}}), c.Robot, c.Since.Format(time.DateTime))
	}
	if rows.Len() == 0 {
		return ""
	}
	return "\nCLOSED AT\tFOUND BY\tSINCE\n" + rows.String()
}
