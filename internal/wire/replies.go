package wire

import (
	"fmt"
	"slices"

	"auction_routing/internal/ros/msg"
	"auction_routing/internal/team"
	"auction_routing/internal/team/ledger"
)

// NewResponse returns a as a success, or as its error or first refusal.
func NewResponse(a team.Answer) *msg.TriggerResponse {
	if a.Err != nil {
		return &msg.TriggerResponse{Message: a.Err.Error()}
	}
	if i := slices.IndexFunc(a.Verdicts, func(v ledger.Verdict) bool { return v.Outcome == ledger.Refused }); i >= 0 {
		return &msg.TriggerResponse{Message: fmt.Sprintf("refused %q: %s", a.Verdicts[i].ID, a.Verdicts[i].Message)}
	}
	return &msg.TriggerResponse{Success: true}
}

// NewVerdicts is NewResponse with the verdict on each target.
func NewVerdicts(a team.Answer) *Verdicts {
	r := NewResponse(a)
	return &Verdicts{Success: r.Success, Message: r.Message, Verdicts: a.Verdicts}
}
