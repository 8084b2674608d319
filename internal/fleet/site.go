package fleet

import (
	"fmt"
	"strings"

	"auction_routing/internal/mission"
	"auction_routing/internal/ros/frames"
	"auction_routing/internal/wire"
)

// Site is the team's, with the keys of a mission file.
type Site map[string][]Place

// Place is a place, a charger or a parking spot.
type Place struct {
	Name   string   `json:"name"`
	X      float64  `json:"x"`
	Y      float64  `json:"y"`
	Yaw    *float64 `json:"yaw"`
	DockID string   `json:"dock_id,omitempty"`
}

func siteOf(w *wire.Site) Site {
	site, lists := Site{}, w.Mission(frames.Identity)
	for _, list := range lists.Lists() {
		site[list.Key] = []Place{}
		for _, p := range *list.Places {
			site[list.Key] = append(site[list.Key], Place{p.Name, p.At.X, p.At.Y, p.Yaw, p.DockID})
		}
	}
	return site
}

// describeSite names the first few entries of each list.
func (o *Overview) describeSite() string {
	const most = 12
	var rows strings.Builder
	for _, list := range new(mission.Site).Lists() {
		var names []string
		for i, p := range o.Site[list.Key] {
			if i == most {
				names = append(names, fmt.Sprintf("and %d more", len(o.Site[list.Key])-most))
				break
			}
			names = append(names, p.Name)
		}
		if names != nil {
			fmt.Fprintf(&rows, "%s\t%s\n", list.Key, strings.Join(names, ", "))
		}
	}
	if rows.Len() == 0 {
		return ""
	}
	return "\nSITE\tNAMES\n" + rows.String()
}
