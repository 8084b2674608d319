package node

import (
	"fmt"
	"slices"

	"auction_routing/internal/auction"
	"auction_routing/internal/ledger"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/wire"
)

func outcome(a auction.Answer) *msg.TriggerResponse {
	if a.Err != nil {
		return &msg.TriggerResponse{Message: a.Err.Error()}
	}
	if i := slices.IndexFunc(a.Verdicts, func(v ledger.Verdict) bool { return v.Outcome == ledger.Refused }); i >= 0 {
		return &msg.TriggerResponse{Message: fmt.Sprintf("refused %q: %s", a.Verdicts[i].ID, a.Verdicts[i].Message)}
	}
	return &msg.TriggerResponse{Success: true}
}

func verdicts(a auction.Answer) *wire.Verdicts {
	o := outcome(a)
	return &wire.Verdicts{Success: o.Success, Message: o.Message, Verdicts: a.Verdicts}
}
