package fleet

import (
	"fmt"
	"io"
	"strings"

	"auction_routing/internal/team/ledger"
	"auction_routing/internal/view/report"
)

// Verdicts is a robot's answer to adding or cancelling targets.
type Verdicts []ledger.Verdict

// Count returns how many targets had the outcome.
func (vs Verdicts) Count(outcome ledger.Outcome) int { return vs.counts()[outcome] }

func (vs Verdicts) counts() map[ledger.Outcome]int {
	counts := map[ledger.Outcome]int{}
	for _, v := range vs {
		counts[v.Outcome]++
	}
	return counts
}

// WriteText prints a summary, and each target that was refused or had ended.
func (vs Verdicts) WriteText(w io.Writer) error {
	var b strings.Builder
	fmt.Fprintf(&b, "Targets: %s\n", tally(vs.counts(),
		ledger.Added, ledger.Changed, ledger.Reopened, ledger.Unchanged, ledger.Removed, ledger.AlreadyEnded, ledger.Refused))
	for _, v := range vs {
		switch v.Outcome {
		case ledger.AlreadyEnded:
			fmt.Fprintf(&b, "  %s\talready ended: %s\n", Printable(v.ID), Printable(v.State))
		case ledger.Refused:
			fmt.Fprintf(&b, "  %s\trefused: %s\n", Printable(v.ID), Printable(v.Message))
		case ledger.Removed:
			if v.Message != "" {
				fmt.Fprintf(&b, "  %s\t%s\n", Printable(v.ID), Printable(v.Message))
			}
		default:
		}
	}
	return report.WriteColumns(w, b.String())
}
