package replay

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"auction_routing/internal/mission"
)

// event is one line of what tools/demo_recording.py writes: a place, a plan, a wait or an ending.
type event struct {
	Time   float64     `json:"time"` // seconds
	Robot  string      `json:"robot"`
	At     *[2]float64 `json:"at"`
	Plan   *view       `json:"plan"`
	Target string      `json:"target"`
	Stop   *int        `json:"stop"` // of the job Target, that has been made
	Late   bool        `json:"late"`
	State  string      `json:"state"`
	Reason string      `json:"reason"`
	Waits  *string     `json:"waits_for"`
}

const (
	maxLineBytes = 32 << 20 // enough for a plan of the largest mission
	maxSeconds   = 1e9
)

// Read adds the events of a run on real nodes, one JSON object to a line.
func (m *Mission) Read(events io.Reader) error {
	lines := bufio.NewScanner(events)
	lines.Buffer(nil, maxLineBytes)
	line := 1
	for ; lines.Scan(); line++ {
		if err := m.apply(lines.Bytes()); err != nil {
			return fmt.Errorf("line %d: %w", line, err)
		}
	}
	if err := lines.Err(); err != nil {
		return fmt.Errorf("line %d: %w", line, err)
	}
	return nil
}

func (m *Mission) apply(line []byte) error {
	var e event
	if err := json.Unmarshal(line, &e); err != nil {
		return err
	}
	if e.Time < 0 || e.Time > maxSeconds {
		return fmt.Errorf("the time is %v, outside 0 to %v s", e.Time, maxSeconds)
	}
	if m.robot(e.Robot) == nil && (e.Robot != "" || e.Target == "") {
		return fmt.Errorf("robot %.40q is not in the mission", e.Robot)
	}
	now := mission.CostOf(e.Time).Duration()
	switch {
	case e.At != nil:
		at := mission.Point{X: e.At[0], Y: e.At[1]}
		if err := mission.ValidatePoint(at); err != nil {
			return err
		}
		m.Moved(now, e.Robot, at)
	case e.Waits != nil:
		m.Waits(now, e.Robot, *e.Waits)
	case e.Plan != nil:
		m.Objective, m.Rule = e.Plan.Objective, e.Plan.Rule
		m.planned(now, e.Robot, e.Plan, nil)
	case e.Stop != nil:
		m.Visited(now, e.Robot, e.Target, *e.Stop, e.Late)
	case isEnding(e.State):
		if j := m.byID[e.Target]; j != nil { // or else a person has added it meanwhile
			m.ended(now, e.Robot, j, e.State, e.Reason)
		}
	default:
		return errors.New("neither a place, a plan nor an ending")
	}
	return nil
}
