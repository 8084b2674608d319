package mission

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// Site is what a team knows of its building besides the map.
//
// In a site that is sent, a nil list leaves the team's list as it is. Any other list replaces it.
type Site struct {
	Places   []Place
	Chargers []Place // each is where a robot stands to dock
	Parking  []Place
}

// Place is a pose with a name.
type Place struct {
	Name   string
	At     Point
	Yaw    *float64 // radians; nil is the direction of arrival
	DockID string   // of a charger, in the database of Nav2's docking server
}

// ID returns what the docking server calls a charger.
func (p *Place) ID() string { return cmp.Or(p.DockID, p.Name) }

// SiteList is one of a site's lists.
type SiteList struct {
	Key    string // as users write it
	Noun   string // for one entry
	Limit  int
	Places *[]Place
}

// Limits on a site.
const (
	MaxPlaces = 2000
	MaxSpots  = MaxRobots // chargers, and as many parking spots
)

// Lists returns the site's lists, for whatever treats them alike.
func (s *Site) Lists() [3]SiteList {
	return [3]SiteList{{"places", "place", MaxPlaces, &s.Places}, {"chargers", "charger", MaxSpots, &s.Chargers}, {"parking", "parking spot", MaxSpots, &s.Parking}}
}

// Given reports whether the site has any list, even an empty one.
func (s *Site) Given() bool { return s.Places != nil || s.Chargers != nil || s.Parking != nil }

// PlaceKey returns what counts of a name: neither letter case nor stray spaces do.
func PlaceKey(name string) string {
	return norm.NFC.String(cases.Fold().String(strings.Join(strings.Fields(name), " ")))
}

// Validate names the first thing that is wrong with s.
func (s *Site) Validate() error {
	for _, list := range s.Lists() {
		if n := len(*list.Places); n > list.Limit {
			return fmt.Errorf("%s has %d entries, past the limit of %d", list.Key, n, list.Limit)
		}
		names := map[string]string{}
		for _, p := range *list.Places {
			if err := p.Validate(); err != nil {
				return fmt.Errorf("%s %.40q: %w", list.Noun, p.Name, err)
			}
			if other, taken := names[PlaceKey(p.Name)]; taken {
				return fmt.Errorf("the %s %q has the same name as %q; letter case and spaces do not count", list.Noun, p.Name, other)
			}
			names[PlaceKey(p.Name)] = p.Name
		}
	}
	return nil
}

// Validate names the first thing that is wrong with p.
func (p *Place) Validate() error {
	switch {
	case PlaceKey(p.Name) == "":
		return errors.New("the name is empty")
	case p.Yaw != nil && !finite(*p.Yaw):
		return fmt.Errorf("yaw is %v, not a finite number", *p.Yaw)
	}
	return cmp.Or(ValidateName("name", p.Name), ValidateName("dock_id", p.ID()), ValidatePoint(p.At))
}

// Directory finds places by name.
type Directory map[string]Place

// NewDirectory returns that of some places.
func NewDirectory(places []Place) Directory {
	d := make(Directory, len(places))
	for _, p := range places {
		d[PlaceKey(p.Name)] = p
	}
	return d
}

// Find returns the place of a name. If there is none, the error offers the nearest names.
func (d Directory) Find(name string) (Place, error) {
	key := PlaceKey(Plain(name))
	if p, known := d[key]; known {
		return p, nil
	}
	if len(d) == 0 {
		return Place{}, fmt.Errorf("no place is named %q, as there is no site with places; send one first, or give x and y", Plain(name))
	}
	return Place{}, fmt.Errorf("no place is named %q; did you mean %s?", Plain(name), strings.Join(d.nearest(key), " or "))
}

// nearest returns the few names that are most like a key, in quotes.
func (d Directory) nearest(key string) (names []string) {
	const most, leeway = 3, 1 // names, and letters by which one may be worse than the best
	type candidate struct {
		name     string
		distance int
	}
	var all []candidate
	for other, p := range d {
		c := candidate{p.Name, levenshtein.ComputeDistance(key, other)}
		if strings.Contains(other, key) { // as "ward" is in "ward 3 east"
			c.distance = 1
		}
		all = append(all, c)
	}
	slices.SortFunc(all, func(a, b candidate) int {
		return cmp.Or(cmp.Compare(a.distance, b.distance), strings.Compare(a.name, b.name))
	})
	for _, c := range all[:min(len(all), most)] {
		if c.distance <= all[0].distance+leeway {
			names = append(names, fmt.Sprintf("%q", c.name))
		}
	}
	return names
}

// Resolve returns j with the position, and the site's own spelling, of each place that it names.
func (d Directory) Resolve(j Job) (Job, error) {
	j.Stops = slices.Clone(j.Stops)
	for i := range j.Stops {
		s := &j.Stops[i]
		if s.Place == "" {
			continue
		}
		p, err := d.Find(s.Place)
		if err != nil {
			return j, err
		}
		s.Place, s.At = p.Name, p.At
	}
	return j, nil
}
