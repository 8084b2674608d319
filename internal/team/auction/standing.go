package auction

import (
	"cmp"
	"log/slog"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/travel"
)

// Self is what the host knows of the robot's body.
type Self struct {
	Robot   mission.Robot
	Unfit   string         // why the robot cannot take targets; empty if it can
	NoMap   string         // why it has no map, if it has none
	Staying bool           // it has reached its Goal, and works or dwells there
	Driving ledger.Key     // the Goal that it has set off for, if any
	Eager   bool           // it sets off as soon as it has a Goal
	Homing  bool           // it is on its way home
	Behind  bool           // its leg is taking far longer than planned
	Driven  mission.Length // how much of its MaxDistance is used up
}

// standing is whether the robot can bid, and whether it may move.
type standing struct {
	self      Self
	floor     travel.Floor
	at        mission.Point // the last position that was on free floor
	misplaced string        // what is wrong with the present one
	unfit     string
	motion    motion
	enteredAt mission.Point

	paused, withdrawn bool // as the ledger has them
}

// motion keeps a team that has restarted from disk from moving unannounced.
// A robot takes on the highest motion that it hears.
type motion uint8

const (
	fresh   motion = iota // it has nothing from an earlier run
	held                  // it has, and has not met a running robot
	running               // it has a plan of this run, or was told to resume
)

// displacement is how far an idle robot must be moved to want a new auction.
const displacement = 1.0 // metres

// SetSelf updates the robot's body.
func (m *Member) SetSelf(self Self) {
	old := m.self
	m.self = self
	if self.Robot.At != old.Robot.At || self.Robot.Home != old.Robot.Home || self.Unfit != old.Unfit {
		m.locate()
	}
	idle := self.Driving == 0 && !self.Homing && (len(m.route) == 0 || m.Paused())
	if self.Behind != old.Behind || self.Driven < old.Driven ||
		idle && !m.wish.pending && r2.Norm(r2.Sub(m.at, m.enteredAt)) > displacement {
		m.Replan()
	}
}

func (m *Member) locate() {
	if m.floor == nil || m.self.Unfit != "" {
		return
	}
	robot := &m.self.Robot
	start, reason := m.floor.Locate(robot.At)
	if start == nil {
		m.misplaced = "waiting for a pose on free floor: " + reason.Explain()
		return
	}
	m.at, m.misplaced = robot.At, ""
	if robot.Home != nil {
		if home, _ := m.floor.Locate(*robot.Home); home == nil || !m.floor.Joined(start, home) {
			m.misplaced = "the map shows no way home; check the home parameter"
		}
	}
}

// assess works out whether the robot can bid and move.
func (m *Member) assess() {
	unfit := m.aside
	if unfit != "" {
		m.complain("%q stands aside: %s", m.cfg.Name, unfit)
	} else if m.withdrawn {
		unfit = Withdrawn
	}
	if unfit = cmp.Or(unfit, m.self.Unfit); unfit == "" && m.floor == nil {
		unfit = strings.TrimSuffix("waiting for a map: "+m.self.NoMap, ": ")
	}
	// A pose often strays into a wall for a moment while a robot drives.
	if m.self.Driving == 0 {
		unfit = cmp.Or(unfit, m.misplaced)
	}
	if unfit != "" {
		unfit, m.route, m.leg = mission.Plain(unfit), nil, 0
	}
	if unfit != m.unfit {
		if (unfit == "") != (m.unfit == "") {
			m.Replan()
		}
		m.unfit, m.out.Changed = unfit, true
	}

	for _, p := range m.all {
		// Only a robot that has heard us is surely not a ghost from before the restart.
		if p.alive && (p.mutual || p.beat.Motion == held) {
			m.setMotion(p.beat.Motion)
		}
	}
}

func (m *Member) setMotion(to motion) {
	if to <= m.motion {
		return
	}
	if m.motion, m.out.Changed = to, true; to == held {
		m.note(slog.LevelWarn, "restarted from disk: staying still until `fleet resume`, or until a running teammate is heard")
	}
}

// Paused reports whether the robot must stay where it is.
func (m *Member) Paused() bool { return m.motion == held || m.paused }

// Dismissed reports whether the robot has been taken off the team, and so belongs to its operator.
func (m *Member) Dismissed() bool { return m.aside != "" || m.withdrawn }
