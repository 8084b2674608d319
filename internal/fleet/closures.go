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
	ID    string    `json:"id,omitempty"` // that an operator gave it
	Until time.Time `json:"until,omitzero"`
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
		closure := Closure{X: middle.X, Y: middle.Y, Robot: c.Robot, Since: c.Since.Time().Round(time.Second), ID: c.ID}
		if !c.Until.IsZero() {
			closure.Until = c.Until.Time().Round(time.Second)
		}
		for _, p := range c.Area {
			closure.Area = append(closure.Area, Corner{p.X, p.Y})
		}
		closures = append(closures, closure)
	}
	return closures
}

func (o *Overview) describeClosures() (text string) {
	var found, ordered strings.Builder
	for _, c := range o.Closures {
		spot, since, until := team.Spot(travel.Area{{X: c.X, Y: c.Y}}), c.Since.Format(time.DateTime), "`fleet reopen`"
		if !c.Until.IsZero() {
			until = c.Until.Format(time.DateTime)
		}
		if c.ID == "" {
			fmt.Fprintf(&found, "%s\t%s\t%s\n", spot, c.Robot, since)
		} else {
			fmt.Fprintf(&ordered, "%s\t%s\t%s\t%s\n", c.ID, spot, since, until)
		}
	}
	if found.Len() > 0 {
		text += "\nCLOSED AT\tFOUND BY\tSINCE\n" + found.String()
	}
	if ordered.Len() > 0 {
		text += "\nCLOSED AREA\tAT\tFROM\tUNTIL\n" + ordered.String()
	}
	return text
}
