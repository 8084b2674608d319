package fleet

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"auction_routing/internal/mission"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/wire"
)

// Printable replaces the control characters in text from the network.
func Printable[T ~string](text T) T {
	return T(strings.Map(func(c rune) rune {
		if mission.IsControl(c) {
			return unicode.ReplacementChar
		}
		return c
	}, string(text)))
}

// Clean makes all of s fit for a terminal and for JSON.
func Clean(s *wire.Status) {
	s.Objective, s.Rule = Printable(s.Objective), Printable(s.Rule)
	printable(&s.Fleet, &s.Robot, &s.Waiting, &s.Activity)
	finite(&s.Sum, &s.Max, &s.Ave, &s.LowerBound)
	for i := range s.Problems {
		printable(&s.Problems[i])
	}
	for i := range s.Team {
		printable(&s.Team[i].Name, &s.Team[i].Unfit)
	}
	for i := range s.Roster {
		r := &s.Roster[i]
		printable(&r.Name)
		finite(&r.Position.X, &r.Position.Y)
	}
	s.Closures = slices.DeleteFunc(s.Closures[:min(len(s.Closures), ledger.MaxClosures+2*mission.MaxClosures)], func(c wire.Closure) bool {
		return c.Validate() != nil
	})
	for i := range s.Closures {
		printable(&s.Closures[i].Robot, &s.Closures[i].ID)
	}
	for i := range s.Targets {
		t := &s.Targets[i]
		printable(&t.ID, &t.State, &t.Robot, &t.Buyer, &t.Reason)
		finite(&t.Position.X, &t.Position.Y, &t.Arrival, &t.Bid)
	}
	for i := range s.Routes {
		r := &s.Routes[i]
		printable(&r.Robot)
		finite(&r.Cost, &r.Wait, &r.Length)
		for j := range r.Targets {
			printable(&r.Targets[j])
		}
		for j := range r.Arrivals {
			finite(&r.Arrivals[j])
		}
	}
}

// CleanJobs is Clean for the detail of jobs.
func CleanJobs(a *wire.JobStatusArray) {
	for i := range a.Jobs {
		j := &a.Jobs[i]
		printable(&j.ID)
		finite(&j.Due, &j.Every, &j.Keeps)
		for k := range j.Stops {
			finite(&j.Stops[k].X, &j.Stops[k].Y)
		}
		for k := range j.Places {
			printable(&j.Places[k])
		}
	}
	for _, list := range a.Site.Lists() {
		*list = (*list)[:min(len(*list), mission.MaxPlaces)]
		for i := range *list {
			p := &(*list)[i]
			printable(&p.Name, &p.DockID)
			finite(&p.Position.X, &p.Position.Y, &p.Yaw)
		}
	}
	for i := range a.Loads {
		l := &a.Loads[i]
		printable(&l.ID, &l.Robot, &l.Stranded)
		finite(&l.Load, &l.Position.X, &l.Position.Y)
	}
}

// CleanState is Clean for a robot's state. A place that cannot be is no place.
func CleanState(s *wire.RobotState) {
	printable(&s.WaitsFor)
	s.Located, s.Home = s.Located && !impossible(s.Pose.Position), slices.DeleteFunc(s.Home, impossible)
	s.Charge = slices.DeleteFunc(s.Charge, func(level float64) bool { return !(level >= 0 && level <= 1) })
	finite(&s.Radius)
}

func impossible(p msg.Point) bool { return mission.ValidatePoint(mission.Point{X: p.X, Y: p.Y}) != nil }

func printable(texts ...*string) {
	for _, text := range texts {
		*text = Printable(*text)
	}
}

func finite(numbers ...*float64) {
	const huge = 1e100 // so that sums and products stay finite too
	for _, v := range numbers {
		if !(math.Abs(*v) < huge) {
			*v = 0
		}
	}
}
