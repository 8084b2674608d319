package fleet

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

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
	Reopen   Verb = "reopen"
)

// Order is what an operator asks of the team.
type Order struct {
	Verb Verb

	Jobs     []mission.Job // to send
	Site     mission.Site
	Closures []mission.Closure
	Again    bool
	Frame    string

	IDs     []string // to cancel or reopen, or the one to settle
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
	case Reopen:
		if len(o.IDs) == 0 || len(o.IDs) > 2*mission.MaxClosures {
			return fmt.Errorf("give the ids of from 1 to %d closed areas", 2*mission.MaxClosures)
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
	case o.Verb == Send && len(o.Jobs) == 0:
		text = o.arrangements()
	case o.Verb == Cancel, o.Verb == Send && len(r.Verdicts) == len(o.Jobs):
		if _, err := io.WriteString(w, o.arrangements()); err != nil {
			return err
		}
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

// arrangements says what the team has taken of a file besides its jobs.
func (o *Order) arrangements() string {
	var counts []string
	for _, list := range o.Site.Lists() {
		if n := len(*list.Places); n == 1 {
			counts = append(counts, "1 "+list.Noun)
		} else if *list.Places != nil {
			counts = append(counts, fmt.Sprintf("%d %ss", n, list.Noun))
		}
	}
	var text strings.Builder
	if counts != nil {
		fmt.Fprintf(&text, "The site has %s.\n", strings.Join(counts, ", "))
	}
	for _, c := range o.Closures {
		from, until := "is closed", "until `fleet reopen`"
		if c.Earliest != 0 {
			from = fmt.Sprintf("closes in %v,", duration(c.Earliest.Seconds()))
		}
		if c.Latest != 0 {
			until = fmt.Sprintf("for %v", duration((c.Latest - c.Earliest).Seconds()))
		}
		fmt.Fprintf(&text, "The area %q %s %s.\n", c.ID, from, until)
	}
	return text.String()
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
	case Reopen:
		return "Open again: " + Printable(strings.Join(o.IDs, ", "))
	case Settle:
		return fmt.Sprintf("The load of %q is settled as %s.", o.IDs[0], o.Outcome)
	default:
		return ""
	}
}
