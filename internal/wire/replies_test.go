package wire

import (
	"errors"
	"testing"

	"github.com/google/go-cmp/cmp"

	"auction_routing/internal/team"
	"auction_routing/internal/team/ledger"
)

func TestAReplyNamesTheFirstRefusal(t *testing.T) {
	refused := []ledger.Verdict{{ID: "a"}, {ID: "b", Outcome: ledger.Refused, Message: "x is NaN"}}
	for want, answer := range map[*Verdicts]team.Answer{
		{Success: true}:        {},
		{Message: "disk full"}: {Err: errors.New("disk full")},
		{Message: `refused "b": x is NaN`, Verdicts: refused}: {Verdicts: refused},
	} {
		if diff := cmp.Diff(want, NewVerdicts(answer)); diff != "" {
			t.Error(diff)
		}
	}
}
