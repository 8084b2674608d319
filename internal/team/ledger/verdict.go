package ledger

// Outcome is what became of one job of a request. Programs may compare these strings.
type Outcome string

// The outcomes of adding and cancelling.
const (
	Added        Outcome = "added"
	Changed      Outcome = "changed"
	Unchanged    Outcome = "unchanged"
	Reopened     Outcome = "reopened"
	AlreadyEnded Outcome = "already_ended"
	Removed      Outcome = "cancelled"
	Refused      Outcome = "refused"
)

// Verdict is the answer for one job of a request.
type Verdict struct {
	ID      string
	Outcome Outcome
	Version uint64
	State   string // with AlreadyEnded
	Message string
}

func alreadyEnded(r *Record) Verdict {
	return Verdict{r.ID, AlreadyEnded, r.Version, r.State.String(), "it is " + r.State.String()}
}
