// Package fleet is the operator's side of a team: what to believe of the robots'
// statuses, and how to show it. Only Client needs ROS.
package fleet

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team"
	"auction_routing/internal/travel"
	"auction_routing/internal/wire"
)

// Status is what one robot has said last, on its topics.
type Status struct {
	wire.Status
	Detail wire.JobStatusArray
	Pace   wire.Pace
	Charge *int // percent; nil if it is not measured
}

// Sighting is where a robot has last said that it is.
type Sighting struct {
	wire.RobotState
	HeardAt time.Time
}

// Ground is what a team drives on. Its zero value is not known yet.
type Ground struct {
	Open    bool // there is no map
	Grid    *mission.Grid
	Options travel.Options
}

// Team is the newest status of each robot that is heard. Robots may disagree,
// and one that has died is still heard until the middleware misses it.
type Team []*Status

// Ranked returns the statuses with the most credible first: that of the robot
// which the fewest have lost contact with, then that with the newest plan.
func (t Team) Ranked() Team {
	missed := map[string]int{}
	for _, s := range t {
		for _, mate := range s.Team {
			if mate.Unfit == team.OutOfContact {
				missed[mate.Name]++
			}
		}
	}
	return slices.SortedStableFunc(slices.Values(t), func(a, b *Status) int {
		return cmp.Or(cmp.Compare(missed[a.Robot], missed[b.Robot]), cmp.Compare(b.Auction, a.Auction),
			strings.Compare(a.Robot, b.Robot))
	})
}

// View returns the most credible status. The team must not be empty.
func (t Team) View() *Status { return t.Ranked()[0] }

// Complete reports whether every teammate that the view is in contact with is heard.
func (t Team) Complete() bool {
	return len(t) > 0 && !slices.ContainsFunc(t.View().Team, func(mate team.Teammate) bool {
		return mate.Unfit != team.OutOfContact && t.find(mate.Name) == nil
	})
}

// Hears reports whether a robot's own status is among them.
func (t Team) Hears(robot string) bool { return t.find(robot) != nil }

func (t Team) find(robot string) *Status {
	if i := slices.IndexFunc(t, func(s *Status) bool { return s.Robot == robot }); i >= 0 {
		return t[i]
	}
	return nil
}

// Holdup says why the team is not at work. It is empty if nothing holds it up.
func (t Team) Holdup() string {
	view := t.View()
	switch {
	case view.Paused:
		return "paused until `fleet resume`"
	case !slices.ContainsFunc(view.Team, func(mate team.Teammate) bool { return mate.Unfit == "" }):
		return "no robot bids; see `fleet status`"
	case view.Auction == 0 && view.Waiting != team.WaitingForTargets:
		return view.Waiting
	}
	if i := slices.IndexFunc(t, func(s *Status) bool { return len(s.Problems) > 0 }); i >= 0 {
		return t[i].Robot + " has a problem; see `fleet status`"
	}
	return ""
}
