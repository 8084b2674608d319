package ledger

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"auction_routing/internal/mission"
)

// Each place, charger and parking spot is an acceptance of its own. A job keeps the names of its places, and
// an open one is shown with where those are now. So a place that moves takes its stops along, even those
// of a job that was accepted on the other side of a split.

// siteSubject is that of an order which sends a site.
const siteSubject = "site"

func siteName(list, place string) name { return name{OfSite, Subject(list, mission.PlaceKey(place))} }

// Site returns the team's site, each list by name. It is never changed, only replaced.
func (l *Ledger) Site() *mission.Site { return l.site }

// Places returns the site's places.
func (l *Ledger) Places() mission.Directory { return l.places }

// SetSite replaces those lists of the team's site that the request has.
func (l *Ledger) SetSite(q *Request) (d Delta, err error) {
	if !q.Site.Given() {
		return d, nil
	}
	if err := cmp.Or(q.Site.Validate(), l.checkPlacesInUse(q.Site.Places)); err != nil {
		return d, fmt.Errorf("the site is refused: %w", err)
	}
	if q.Topic == nil && l.marked(siteSubject) > q.Order.Given {
		return d, ErrOvertaken
	}
	next, now := len(q.Jobs)+len(q.Closures), l.site.Lists()
	for i, list := range q.Site.Lists() {
		kept := map[name]bool{}
		for _, p := range *list.Places {
			r := placeRecord(list.Key, &p)
			kept[r.name()], r.Dot = true, q.dot(next)
			next++
			if old := l.accepted.current(r.name()); old == nil || old.Stop != r.Stop || old.Note != r.Note {
				l.supersede(&d, r)
			}
		}
		for _, old := range *now[i].Places {
			if n := siteName(list.Key, old.Name); *list.Places != nil && !kept[n] {
				d.Ended = append(d.Ended, l.endAll(n)...)
			}
		}
	}
	d.Records, d.Ended = append(d.Records, l.mark(siteSubject, q.Order)), compact(d.Ended)
	return d, nil
}

func placeRecord(list string, p *mission.Place) Record {
	n := siteName(list, p.Name)
	return Record{Kind: n.kind, ID: n.id, Stop: stopOf(mission.Stop{At: p.At, Yaw: p.Yaw, Place: p.Name}), Note: p.DockID}
}

// checkPlacesInUse refuses a list of places that lacks one at which a stop is still to be made.
func (l *Ledger) checkPlacesInUse(places []mission.Place) error {
	if places == nil {
		return nil
	}
	kept := mission.NewDirectory(places)
	var faults []string
	for _, job := range l.open {
		for i := range job.Stops() {
			place := job.StopAt(i).Place
			key := mission.PlaceKey(place)
			_, stays := kept[key]
			_, exists := l.places[key]
			if exists && !stays && (i >= int(job.Made) || job.Every != 0) {
				faults = append(faults, fmt.Sprintf("it lacks the place %q, where the job %q has a stop; keep the place, or cancel the job first", place, job.ID))
			}
		}
	}
	if faults != nil {
		return fmt.Errorf("%s", slices.Min(faults))
	}
	return nil
}

// supersede adds r to d, and ends all other acceptances of its name. It does nothing if r is from a repeated order.
func (l *Ledger) supersede(d *Delta, r Record) {
	if r.Dot == (Dot{}) {
		r.Dot = l.nextDot()
	} else if l.knows(&r) {
		return
	}
	if old := l.accepted.current(r.name()); old != nil {
		r.Version = min(old.Version+1, MaxCounter)
	}
	d.Records, d.Ended = append(d.Records, r), append(d.Ended, l.endAll(r.name())...)
}

func (l *Ledger) endAll(n name) (ranges []Range) {
	for _, r := range l.accepted.byName[n] {
		ranges = append(ranges, r.ends(l.clock)...)
	}
	return ranges
}

func (r *Record) namesPlaces() bool {
	return r.Place != "" || slices.ContainsFunc(r.Then, func(s Stop) bool { return s.Place != "" })
}

// located returns a job with its stops where their places now are. A stop whose place has gone stays where that was when it was sent.
func (a *acceptances) located(job *Record) *Record {
	if !job.namesPlaces() {
		return job
	}
	moved := *job
	moved.Then = slices.Clone(job.Then)
	for i := range moved.Stops() {
		s := moved.StopAt(i)
		if place := a.current(siteName("places", s.Place)); s.Place != "" && place != nil {
			s.Place, s.X, s.Y = place.Place, place.X, place.Y
		}
	}
	return &moved
}

// publishSite brings the site up to date with the acceptances. Split teams may together have more than the limits.
// All robots then leave out the same entries.
func (l *Ledger) publishSite() {
	l.site = &mission.Site{}
	for _, list := range l.site.Lists() {
		var places []mission.Place
		for n := range l.accepted.byName {
			if n.kind == OfSite && strings.HasPrefix(n.id, list.Key) {
				r := l.accepted.current(n)
				stop := r.Job().Stops[0]
				places = append(places, mission.Place{Name: stop.Place, At: stop.At, Yaw: stop.Yaw, DockID: r.Note})
			}
		}
		slices.SortFunc(places, func(a, b mission.Place) int { return strings.Compare(a.Name, b.Name) })
		*list.Places = places[:min(len(places), list.Limit)]
	}
	l.places = mission.NewDirectory(l.site.Places)
}
