package replay

import (
	"cmp"
	"fmt"
	"strings"

	"auction_routing/internal/mission"
)

var aims = map[mission.Objective]string{
	mission.Max: "finish as early as possible",
	mission.Sum: "drive as little as possible",
	mission.Ave: "reach the stops early, on average",
}

// AuctionSettings says in words how a team bids. It says nothing if that is not known.
func AuctionSettings(objective mission.Objective, rule mission.Rule) []Setting {
	if rule == "" {
		return nil
	}
	by := "its route"
	if strings.HasSuffix(string(rule), "-tree") {
		by = "a tree over its stops"
	}
	return []Setting{
		{"Aim", fmt.Sprintf("To %s (%s)", cmp.Or(aims[objective], "do well"), objective)},
		{"Bids", fmt.Sprintf("Each robot prices a job by %s (%s)", by, rule)},
	}
}
