package missionfile

import (
	"errors"
	"path/filepath"
	"slices"

	"go.yaml.in/yaml/v3"

	"auction_routing/internal/files/textfile"
	"auction_routing/internal/mission"
)

var (
	siteKeys    = []string{"places", "chargers", "parking"}
	placeKeys   = []string{"name", "x", "y", "yaw"}
	chargerKeys = slices.Concat(placeKeys, []string{"dock_id"})
	closureKeys = []string{"id", "area", "earliest", "latest"}
)

// isSite reports whether a mapping has any of a site's lists.
func isSite(n *yaml.Node) bool {
	return slices.ContainsFunc(siteKeys, func(key string) bool { return child(n, key) != nil })
}

// site reads a site, or the file that n names. In a site, places may name a file too.
func (r *reader) site(n *yaml.Node) (site mission.Site) {
	if n.Kind == yaml.ScalarNode {
		return r.siteFile(n)
	}
	rec := r.record(n, "a site", siteKeys)
	for _, list := range site.Lists() {
		switch value := rec.values[list.Key]; {
		case !rec.has(list.Key):
		case list.Key == "places" && value.Kind == yaml.ScalarNode:
			site.Places = r.siteFile(value).Places
		default:
			*list.Places = r.places(rec.list(list.Key, list.Limit), list)
		}
	}
	return site
}

func (r *reader) places(entries []*yaml.Node, list mission.SiteList) []mission.Place {
	places, names, keys := []mission.Place{}, map[string]int{}, placeKeys
	if list.Key == "chargers" {
		keys = chargerKeys
	}
	for _, n := range entries {
		rec := r.record(n, "a "+list.Noun, keys)
		rec.require("name")
		p := mission.Place{Name: rec.name("name"), At: rec.point(), DockID: rec.name("dock_id")}
		if rec.has("yaw") {
			p.Yaw = new(rec.yaw())
		} else if list.Key == "chargers" {
			p.Yaw = new(0.0)
			r.warn(n.Line, "the charger %.40q has no yaw, so robots face along x to dock", p.Name)
		}
		if err := p.Validate(); err != nil {
			r.fail(n, "%s %.40q: %v", list.Noun, p.Name, err)
		}
		r.claim(names, list.Noun+"'s name", mission.PlaceKey(p.Name), n)
		places = append(places, p)
	}
	return places
}

func (r *reader) siteFile(name *yaml.Node) mission.Site {
	path := r.scalar("the site's file", name)
	switch {
	case r.err != nil:
		return mission.Site{}
	case r.uploaded || r.wanted == &placeList:
		r.fail(name, "%.40q names another file, which is not read from here; write the site out in its place", path)
		return mission.Site{}
	case !filepath.IsAbs(path):
		dir, err := realDir(r.path)
		if err != nil {
			r.fail(name, "finding its site: %v", err)
		}
		path = filepath.Join(dir, path)
	}
	site, warnings, err := r.loadSite(path)
	if err != nil {
		r.fail(name, "its site: %v", err)
	}
	r.warnings = append(r.warnings, warnings...)
	return site
}

// loadSite reads a site, a mission file that has one, or named waypoints as places.
func (o Options) loadSite(path string) (mission.Site, []string, error) {
	o.Site, o.otherSite, o.forTeam = "", mission.Site{}, true
	f, _, err := o.read(path, &placeList)
	switch {
	case err != nil:
		return mission.Site{}, nil, err
	case !f.Mission.Site.Given():
		return mission.Site{}, nil, textfile.Locate(path, errors.New("the file holds no site, and no named places"))
	}
	return f.Mission.Site, f.Warnings, nil
}

func (r *reader) closures(file record) (closures []mission.Closure) {
	ids := map[string]int{}
	for _, n := range file.list("closures", mission.MaxClosures) {
		c := r.closure(n)
		r.claim(ids, "closure id", c.ID, n)
		closures = append(closures, c)
	}
	return closures
}

func (r *reader) closure(n *yaml.Node) mission.Closure {
	rec := r.record(n, "a closure", closureKeys)
	rec.require("id", "area")
	c := mission.Closure{ID: rec.name("id"), Latest: rec.deadline("latest").Cost}
	c.Earliest = rec.opening(c.Latest)
	for _, corner := range rec.list("area", mission.MaxCorners) {
		c.Area = append(c.Area, r.record(corner, "a corner", pointKeys).point())
	}
	if err := c.Validate(); err != nil {
		r.fail(n, "closure %.40q: %v", c.ID, err)
	}
	return c
}

// Closure returns one whose times are written as in a mission file, or are empty.
func (o Options) Closure(id string, area []mission.Point, earliest, latest string) (mission.Closure, []string, error) {
	corners := sequence(0)
	for _, p := range area {
		corners.Content = append(corners.Content, pointNode(0, formatted(p.X), formatted(p.Y)))
	}
	r := o.reader("", nil)
	entry := fill(mapping(0), 0, map[string]string{"id": id, "earliest": earliest, "latest": latest}, closureKeys)
	c := r.closure(set(entry, "area", corners))
	return c, r.warnings, r.err
}
