package report

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"auction_routing/internal/mission"
)

// routeWidth is the number of characters after which a route goes on in the next line.
const routeWidth = 60

// WriteTable prints the routes, the unassigned targets and the totals. Names
// are printed as they are: they must have passed mission.ValidateName.
func (r *Report) WriteTable(w io.Writer) error {
	var b strings.Builder
	b.WriteString("ROBOT\tTARGETS\tCOST\tLENGTH\tROUTE\n")
	var wait float64
	for _, route := range r.Routes {
		wait += route.Wait
		fmt.Fprintf(&b, "%s\t%d\t%.2f s\t%.2f m\t%s\n", route.Robot, len(route.Targets), route.Cost, route.Length,
			strings.Join(wrap(route.labels()), "\n\t\t\t\t"))
	}
	if len(r.Unassigned) > 0 {
		b.WriteString("\nUNASSIGNED\tREASON\n")
		for _, u := range r.Unassigned {
			fmt.Fprintf(&b, "%s\t%s: %s\n", u.Target, u.Reason, u.Explain())
		}
	}
	if late := r.late(); late != nil {
		fmt.Fprintf(&b, "\nWill be late, as robots must take turns at a stop: %s\n", strings.Join(late, ", "))
	}
	fmt.Fprintf(&b, "\nsum %.2f s, max %.2f s, ave %.2f s", r.Sum, r.Max, r.Ave)
	if wait > 0 {
		fmt.Fprintf(&b, "; sum leaves out %.2f s of waiting", wait)
	}
	fmt.Fprintf(&b, "\n%s\n", r.Verdict())
	return WriteColumns(w, b.String())
}

// late returns the ids of the jobs that have a late stop, sorted.
func (r *Report) late() (ids []string) {
	for _, route := range r.Routes {
		for _, s := range route.Stops {
			if s.Late {
				ids = append(ids, s.ID)
			}
		}
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

// Verdict says in one line how the plan was made and how good it is.
func (r *Report) Verdict() string {
	how := "rule " + string(r.Rule)
	if r.Rule == Exact {
		how = "solved exactly"
	}
	verdict := fmt.Sprintf("Objective %s, %s: %.2f s", r.Objective, how, r.Value())
	switch {
	case len(r.Unassigned) > 0 && !slices.ContainsFunc(r.Routes, func(route Route) bool { return len(route.Targets) > 0 }):
		return fmt.Sprintf("Objective %s, %s: no job could be assigned", r.Objective, how)
	case r.MayServeMore() && r.LowerBound > 0:
		return fmt.Sprintf("%s (lower bound %.2f s for these jobs); it is not proven that no plan serves more", verdict, r.LowerBound)
	case r.Value() <= r.LowerBound:
		return verdict + ", optimal"
	case r.LowerBound <= 0:
		return verdict
	}
	// Rounded up, so that "at most" stays true.
	percent := math.Ceil((r.Value()-r.LowerBound)*1000/r.LowerBound) / 10
	verdict = fmt.Sprintf("%s, at most %.1f%% above optimal (lower bound %.2f s)", verdict, percent, r.LowerBound)
	// After a search, so wide a gap is mostly the bound's. Only under Sum is that tight.
	const wide = 10 // percent
	if percent > wide && r.Objective != mission.Sum {
		verdict += "; the bound may be loose"
	}
	return verdict
}

// labels names each stop, with what is done there if that is more than a visit.
func (r *Route) labels() []string {
	labels, stops, made := slices.Clone(r.Targets), map[string]int{}, map[string]int{}
	for _, id := range r.Targets {
		stops[id]++
	}
	for i, s := range r.Stops {
		id := r.Targets[i]
		made[id]++
		var detail string
		switch {
		case s.Kind != mission.Visit:
			detail = string(s.Kind)
		case stops[id] > 1:
			detail = fmt.Sprint("stop ", made[id])
		}
		if s.Place != "" && mission.PlaceKey(s.Place) != mission.PlaceKey(strings.ReplaceAll(id, "-", " ")) && s.Place != id {
			detail = strings.TrimSpace(detail + " at " + s.Place)
		}
		if detail != "" {
			labels[i] += " (" + detail + ")"
		}
	}
	return labels
}

// wrap lays a route out in lines, never breaking an id.
func wrap(targets []string) []string {
	if len(targets) == 0 {
		return []string{"-"}
	}
	lines := []string{targets[0]}
	for _, id := range targets[1:] {
		last := &lines[len(lines)-1]
		if longer := *last + " > " + id; screen.StringWidth(longer) <= routeWidth {
			*last = longer
		} else {
			*last += " >"
			lines = append(lines, id)
		}
	}
	return lines
}
