package report

import (
	"encoding/csv"
	"io"
	"regexp"
	"strconv"

	"auction_routing/internal/mission"
)

// WriteCSV writes a row for each visit, route by route, and then one for each
// unassigned target. The positions come from targets.
func (r *Report) WriteCSV(w io.Writer, targets []mission.Target) error {
	places := make(map[string]mission.Point, len(targets))
	for _, t := range targets {
		places[t.ID] = t.At
	}
	rows := [][]string{{"robot", "stop", "target", "x", "y", "arrival", "reason"}}
	add := func(robot, stop, id, arrival string, reason mission.Reason) {
		at := places[id]
		rows = append(rows, []string{asText(robot), stop, asText(id), decimal(at.X), decimal(at.Y), arrival, string(reason)})
	}
	for _, route := range r.Routes {
		for i, id := range route.Targets {
			add(route.Robot, strconv.Itoa(i+1), id, decimal(route.Arrivals[i]), "")
		}
	}
	for _, u := range r.Unassigned {
		add("", "", u.Target, "", u.Reason)
	}
	// Without the byte-order mark, Excel reads the file in its local code page.
	if _, err := io.WriteString(w, "\ufeff"); err != nil {
		return err
	}
	out := csv.NewWriter(w)
	out.UseCRLF = true
	return out.WriteAll(rows)
}

func decimal(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

// formula matches where a spreadsheet would start one. In many countries a
// semicolon starts a new cell, whatever the quotes.
var formula = regexp.MustCompile(`(^|;)([\s\pZ"]*[=+\-@＝＋－＠])`)

// asText keeps a name from being run as a formula.
func asText(name string) string { return formula.ReplaceAllString(name, "$1'$2") }
