package team

import (
	"fmt"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/auction"
	"auction_routing/internal/team/ledger"
)

// Load is a load that is aboard a robot.
type Load struct {
	ID       string
	Robot    string
	Load     mission.Load
	Loading  bool           // the pickup has not ended, so it may not be aboard
	At       *mission.Point // where the robot was last heard of; nil if that is not known
	Stranded string         // why it needs an operator; empty while the robot will deliver it
}

func (m *Member) loads(team []Teammate, plan map[ledger.Key]auction.Assignment) (loads []Load) {
	for _, r := range m.Ledger().Loads() {
		loads = append(loads, Load{r.ID, r.Robot, r.Load, r.Made == 0, m.roster.all()[r.Robot].At, m.stranded(&r, team, plan)})
	}
	return loads
}

func (m *Member) stranded(load *ledger.Record, team []Teammate, plan map[ledger.Key]auction.Assignment) string {
	job, known := m.Ledger().Find(load.ID)
	i := slices.IndexFunc(team, func(t Teammate) bool { return t.Name == load.Robot })
	switch {
	case known && job.State != ledger.Open:
		return "the job has ended as " + job.State.String()
	case !m.Ledger().Carries(load):
		return "the job has ended, or has been replaced"
	case i < 0 && m.queue.started || i >= 0 && team[i].Unfit == OutOfContact:
		return "the robot is " + OutOfContact
	case i >= 0 && team[i].Unfit == Withdrawn:
		return "the robot is withdrawn"
	case i >= 0 && team[i].Unfit == "" && job.Robot == load.Robot && plan[job.Key()].Reason == mission.LoadStranded && m.agent.Settled():
		return "the robot has no way to the dropoff"
	}
	return ""
}

// needOperator returns the robots whose load of a delivery is stranded.
func (m *Member) needOperator(id string) (robots []string) {
	for _, load := range m.loads(m.teammates(), m.agent.Report().Jobs) {
		if load.ID == id && load.Stranded != "" {
			robots = append(robots, load.Robot)
		}
	}
	return robots
}

func (l *Load) problem() string {
	is := "is"
	if l.Loading {
		is = "may be"
	}
	return fmt.Sprintf("the load of %q %s aboard %s, but %s; see `fleet settle`", l.ID, is, l.Robot, l.Stranded)
}
