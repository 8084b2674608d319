package replay

import (
	"slices"

	"auction_routing/internal/mission"
)

// Site is what the page draws of the team's site. It has no history: the newest is shown for all times.
type Site struct {
	Places []sitePlace `json:"places"`
}

type sitePlace struct {
	Name string  `json:"name"`
	Kind string  `json:"kind"` // the key of its list
	X    float64 `json:"x"`
	Y    float64 `json:"y"`
}

// SetSite gives the team's site, or a new one.
func (r *Recorder) SetSite(s *mission.Site) {
	site := &Site{Places: []sitePlace{}}
	for _, list := range s.Lists() {
		for _, p := range *list.Places {
			site.Places = append(site.Places, sitePlace{p.Name, list.Key, rounded(p.At.X), rounded(p.At.Y)})
		}
	}
	if r.site == nil && len(site.Places) > 0 || r.site != nil && !slices.Equal(r.site.Places, site.Places) {
		r.site = site
	}
}
