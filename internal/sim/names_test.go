package sim

import (
	"strings"
	"testing"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team"
)

func TestWithdrawingTellsTheLongestNamesApart(t *testing.T) {
	stem := strings.Repeat("r", mission.MaxNameBytes-1)
	w := teamWorld(mission.MaxPath, []mission.Robot{{Name: stem + "1"}, {Name: stem + "2"}})
	leaver, stayer := w.Hosts[0], w.Hosts[1]
	leaver.Start()
	stayer.Start()
	stayer.Order(team.Order{Command: team.Withdraw, Robot: leaver.Body.Name}, nil)
	must(t, w, w.RunUntil(time.Minute, leaver.Robot.Member.Dismissed))
	if stayer.Robot.Member.Dismissed() {
		t.Error("both robots were withdrawn")
	}
}
