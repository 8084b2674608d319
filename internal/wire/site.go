package wire

import (
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/ros/frames"
	"auction_routing/internal/ros/msg"
)

// Site is msg/Site.
type Site struct {
	Places, Chargers, Parking []SitePlace
	Emptied                   []string
}

// SitePlace is msg/SitePlace.
type SitePlace struct {
	Name     string
	Position msg.Point
	HasYaw   bool
	Yaw      float64
	DockID   string
}

// Lists returns the site's lists, in the order of those of a mission.Site.
func (w *Site) Lists() [3]*[]SitePlace { return [3]*[]SitePlace{&w.Places, &w.Chargers, &w.Parking} }

// NewSite returns s as a message.
func NewSite(s *mission.Site) (w Site) {
	for i, list := range s.Lists() {
		if *list.Places != nil && len(*list.Places) == 0 {
			w.Emptied = append(w.Emptied, list.Key)
		}
		for _, p := range *list.Places {
			stop := newJobStop(mission.Stop{At: p.At, Yaw: p.Yaw})
			*w.Lists()[i] = append(*w.Lists()[i], SitePlace{p.Name, stop.Position, stop.HasYaw, stop.Yaw, p.DockID})
		}
	}
	return w
}

// Mission returns the site in the map frame.
func (w *Site) Mission(toMap frames.Transform) (s mission.Site) {
	for i, list := range s.Lists() {
		if slices.Contains(w.Emptied, list.Key) {
			*list.Places = []mission.Place{}
		}
		for _, p := range *w.Lists()[i] {
			stop := JobStop{Position: p.Position, HasYaw: p.HasYaw, Yaw: p.Yaw}.mission(toMap)
			*list.Places = append(*list.Places, mission.Place{Name: p.Name, At: stop.At, Yaw: stop.Yaw, DockID: p.DockID})
		}
	}
	return s
}
