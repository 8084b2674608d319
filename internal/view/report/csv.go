package report

import (
	"encoding/csv"
	"io"
	"regexp"
	"slices"
	"strconv"

	"auction_routing/internal/mission"
)

// WriteCSV writes a row for each stop, route by route, and then one for each stop of an
// unassigned job. The positions come from jobs. If any is a delivery, a last column gives each stop's kind.
func (r *Report) WriteCSV(w io.Writer, jobs []mission.Job) error {
	byID := make(map[string]*mission.Job, len(jobs))
	for i := range jobs {
		byID[jobs[i].ID] = &jobs[i]
	}
	rows := [][]string{{"robot", "stop", "target", "x", "y", "arrival", "reason", "kind"}}
	add := func(robot, stop string, job *mission.Job, index int, arrival string, reason mission.Reason) {
		at := job.Stops[index].At
		rows = append(rows, []string{asText(robot), stop, asText(job.ID), decimal(at.X), decimal(at.Y), arrival, string(reason), string(job.Kind(index))})
	}
	for _, route := range r.Routes {
		for i, index := range route.Indices(func(id string) int { return len(byID[id].Stops) }) {
			add(route.Robot, strconv.Itoa(i+1), byID[route.Targets[i]], index, decimal(route.Arrivals[i]), "")
		}
	}
	for _, u := range r.Unassigned {
		for index := range byID[u.Target].Stops {
			add("", "", byID[u.Target], index, "", u.Reason)
		}
	}
	if !slices.ContainsFunc(jobs, func(j mission.Job) bool { return j.Delivery }) {
		for i, row := range rows {
			rows[i] = row[:len(row)-1]
		}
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
