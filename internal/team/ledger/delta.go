package ledger

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"auction_routing/internal/mission"
)

// Delta is some facts: a change, a part of a ledger, or the whole.
type Delta struct {
	Records []Record `json:"records,omitempty"`
	Ended   []Range  `json:"ended,omitempty"`
}

// Len returns the number of facts.
func (d *Delta) Len() int { return len(d.Records) + len(d.Ended) }

// Append adds the facts of more.
func (d *Delta) Append(more Delta) {
	d.Records, d.Ended = append(d.Records, more.Records...), append(d.Ended, more.Ended...)
}

var errCounter = errors.New("a counter is out of range")

// Validate names the first thing that is wrong with facts from outside.
func (d *Delta) Validate() error {
	for i := range d.Records {
		if err := d.Records[i].validate(); err != nil {
			return fmt.Errorf("record %.40q: %w", d.Records[i].ID, err)
		}
	}
	for _, r := range d.Ended {
		if r.First == 0 || r.First > r.Last || r.Last > MaxCounter || r.Stamp > MaxCounter {
			return fmt.Errorf("a range of endings: %w", errCounter)
		}
	}
	return nil
}

func (r *Record) validate() error {
	if len(r.Then) >= mission.MaxJobStops {
		return errors.New("it has too many stops")
	}
	job := r.Job()
	if err := cmp.Or(job.Validate(), r.validateArea()); err != nil {
		return err
	}
	badDot := func(d Dot) bool { return d.Counter == 0 || d.Counter > MaxCounter }
	badList := func(dots []Dot) bool {
		return slices.ContainsFunc(dots, badDot) || !slices.Equal(dots, union(dots, nil))
	}
	switch {
	case r.Kind > OfSite || r.State > Done || r.Kind != Job && r.State != Open:
		return fmt.Errorf("kind %d with state %d is unknown", r.Kind, r.State)
	case max(r.Version, r.Round, r.Retimed, uint64(r.Stamp)) > MaxCounter || r.Kind.hasDot() && badDot(r.Dot):
		return errCounter
	case badList(r.Aliases) || badList(r.Replaces) || slices.Contains(r.Replaces, r.Dot):
		return errors.New("aliases or replaces is not a short sorted list of other dots")
	case !r.Moment.Valid() || min(r.Since, r.KeptUp) < 0 || max(r.Since, r.KeptUp) > MaxTime || r.Round > 0 && r.Every == 0:
		return errors.New("a time or a round is out of range")
	case r.Kind == Progress && (r.Robot == "" || len(r.Then) == 0 || int(r.Made) >= r.Stops()) || r.Kind != Progress && r.Made != 0:
		return errors.New("progress needs a robot, and a stop that is still to be made")
	case r.isAcceptance() && (r.Stamp != 0 || r.Kind != Progress && r.Robot != ""):
		return errors.New("it is open, but has a stamp or a visitor")
	case (r.Kind != Job || r.State != Open) && (len(r.Aliases)+len(r.Replaces) > 0 || r.Sent != 0):
		return errors.New("only an open job has aliases, or replaces another")
	case r.Kind == OfSite && r.Place == "":
		return errors.New("a place of the site has no name")
	case !r.HasYaw && r.Yaw != 0 || slices.ContainsFunc(r.Then, func(s Stop) bool { return !s.HasYaw && s.Yaw != 0 }):
		return errors.New("yaw is set without has_yaw")
	case !slices.Equal(r.FailedBy, failures(r.FailedBy)):
		return errors.New("failed_by is not a short sorted list")
	}
	for _, text := range slices.Concat(r.FailedBy, []string{cmp.Or(r.Robot, "-"), cmp.Or(r.Note, "-")}) {
		if err := mission.ValidateName("robot or note", text); err != nil {
			return err
		}
	}
	return nil
}
