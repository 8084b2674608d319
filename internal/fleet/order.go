package fleet

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/ledger"
)

// Verb is a kind of order. See srv/GiveOrder.
type Verb string

// The verbs.
const (
	Send     Verb = "send"
	Cancel   Verb = "cancel"
	Settle   Verb = "settle"
	Pause    Verb = "pause"
	Resume   Verb = "resume"
	Withdraw Verb = "withdraw"
	Rejoin   Verb = "rejoin"
	Clear    Verb = "clear"
)

// Order is what an operator asks of the team.
type Order struct {
	Verb Verb

	Jobs  []mission.Job // to send
	Again bool
	Frame string

	IDs     []string // to cancel, or the one to settle
	All     bool
	Outcome ledger.Settlement

	Robot string // to withdraw, rejoin or clear
}

// Reply is one robot's answer to an Order.
type Reply struct {
	Success  bool
	Message  string
	Verdicts Verdicts // of Send and Cancel
	Robot    string
	Before   Team // as it was heard when the order first went out
}

// Validate refuses an order that makes no sense, whatever the team does.
func (o *Order) Validate() error {
	switch o.Verb {
	case Cancel:
		if o.All == (len(o.IDs) > 0) {
			return errors.New("give either the ids of jobs or all")
		}
		if len(o.IDs) > mission.MaxStops {
			return fmt.Errorf("%d ids are more than the limit of %d", len(o.IDs), mission.MaxStops)
		}
	case Settle:
		if !slices.Contains(ledger.Settlements, o.Outcome) {
			return fmt.Errorf("the outcome %.40q is not one of %v", o.Outcome, ledger.Settlements)
		}
	case Withdraw, Rejoin, Clear:
		return mission.ValidateName("robot's name", o.Robot)
	default:
	}
	return nil
}

// WriteReply prints what has come of o. The error says so if the team has refused any of it.
func (o *Order) WriteReply(w io.Writer, r *Reply) error {
	text := ""
	switch {
	case o.Verb == Cancel, o.Verb == Send && len(r.Verdicts) == len(o.Jobs):
		if err := r.Verdicts.WriteText(w); err != nil {
			return err
		}
	case r.Success:
		text = o.confirmation() + "\n"
	}
	if refused := r.Verdicts.Count(ledger.Refused); refused > 0 {
		return fmt.Errorf("refused: %d of %d targets", refused, len(r.Verdicts))
	}
	if !r.Success || o.Verb == Send && len(r.Verdicts) != len(o.Jobs) {
		return fmt.Errorf("%s answers: %s", r.Robot, Printable(r.Message))
	}
	_, err := io.WriteString(w, text)
	return err
}

func (o *Order) confirmation() string {
	switch o.Verb {
	case Pause:
		return "The team is paused."
	case Resume:
		return "The team has resumed."
	case Withdraw:
		return o.Robot + " is withdrawn."
	case Rejoin:
		return o.Robot + " may bid again."
	case Clear:
		return o.Robot + " is no longer in the way."
	case Settle:
		return fmt.Sprintf("The load of %q is settled as %s.", o.IDs[0], o.Outcome)
	default:
		return ""
	}
}
