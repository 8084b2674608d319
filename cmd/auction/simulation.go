package main

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"auction_routing/internal/mission"
	"auction_routing/internal/sim"
	"auction_routing/internal/view/report"
)

// simulation is the first plan, and what came of it.
type simulation struct {
	report.Report
	Exchanges     int                `json:"exchanges"`
	Bytes         int                `json:"bytes"`
	Done          []string           `json:"done"`
	Visits        []visit            `json:"visits"`
	FinishTime    float64            `json:"finish_time"`
	LowestBattery map[string]float64 `json:"lowest_battery"` // by robot
}

// visit is a stop that a robot has made.
type visit struct {
	ID    string       `json:"id"`
	Kind  mission.Kind `json:"kind"`
	Robot string       `json:"robot"`
	Time  float64      `json:"time"` // when it began
	Late  bool         `json:"late"`
	Place string       `json:"place,omitempty"`
	last  bool         // of its job's stops
}

func newSimulation(a *sim.Account, objective mission.Objective, rule mission.Rule) *simulation {
	s := &simulation{
		Report:    report.New(a.Plan, objective, rule, a.LowerBound),
		Exchanges: a.Exchanges, Bytes: a.Sent.Bytes, Done: []string{}, Visits: []visit{}, FinishTime: a.Finish.Seconds(),
		LowestBattery: a.LowestBattery,
	}
	for _, v := range a.Visits {
		s.Visits = append(s.Visits, visit{v.Job, v.Kind, v.Robot, v.Began.Seconds(), v.Late, v.Place, v.Last})
		if v.Last {
			s.Done = append(s.Done, v.Job)
		}
	}
	slices.SortStableFunc(s.Visits, func(a, b visit) int { return cmp.Compare(a.Time, b.Time) })
	return s
}

func (s *simulation) write(w io.Writer, jobs []mission.Job) error {
	if err := s.WriteTable(w); err != nil {
		return err
	}
	noun, periods := "Targets", map[string]float64{}
	for _, job := range jobs {
		if len(job.Stops) > 1 {
			noun = "Jobs"
		}
		periods[job.ID] = job.Every.Seconds()
	}
	distinct := func(ids []string) []string { return slices.Compact(slices.Sorted(slices.Values(ids))) }
	once := slices.DeleteFunc(slices.Clone(s.Done), func(id string) bool { return periods[id] != 0 })
	var b strings.Builder
	fmt.Fprintf(&b, "\nExchanges for this plan: %d\n%s done: %d of %d, by %.2f s\nRepeated visits: %d\n",
		s.Exchanges, noun, len(distinct(s.Done)), len(jobs), s.FinishTime, len(once)-len(distinct(once)))
	var late []string
	for _, v := range s.Visits {
		if v.Late {
			late = append(late, v.ID)
		}
	}
	if late != nil {
		fmt.Fprintf(&b, "Done late: %s\n", strings.Join(distinct(late), ", "))
	}
	if gaps := s.gaps(periods); gaps != nil {
		within := len(slices.DeleteFunc(slices.Clone(gaps), func(gap float64) bool { return gap > 1 }))
		fmt.Fprintf(&b, "Gaps between a patrol's rounds: %d of %d within the period; the longest is %.2f periods\n", within, len(gaps), slices.Max(gaps))
	}
	var batteries []string
	for _, name := range slices.Sorted(maps.Keys(s.LowestBattery)) {
		if level := s.LowestBattery[name]; level < 1 {
			batteries = append(batteries, fmt.Sprintf("%s %d%%", name, int(100*level)))
		}
	}
	if batteries != nil {
		fmt.Fprintf(&b, "Lowest battery: %s\n", strings.Join(batteries, ", "))
	}
	_, err := fmt.Fprintf(w, "%sBytes sent: %d\n", b.String(), s.Bytes)
	return err
}

// gaps returns the time from each round of a patrol to its next, in periods.
func (s *simulation) gaps(periods map[string]float64) (gaps []float64) {
	last := map[string]float64{}
	for _, v := range s.Visits {
		if periods[v.ID] == 0 || !v.last {
			continue
		}
		if before, again := last[v.ID]; again {
			gaps = append(gaps, (v.Time-before)/periods[v.ID])
		}
		last[v.ID] = v.Time
	}
	return gaps
}
