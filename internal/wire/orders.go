package wire

import (
	"errors"
	"fmt"

	"auction_routing/internal/mission"
	"auction_routing/internal/ros/frames"
	"auction_routing/internal/team"
	"auction_routing/internal/team/ledger"
)

// OrderService follows a node's name in the name of the service that `fleet` calls.
const OrderService = "/order"

// OrderRequest is the request of srv/GiveOrder.
type OrderRequest struct {
	ID     uint64
	Moment ledger.Moment
	Verb   string
	JobArray
	IDs      []string
	All      bool
	Outcome  ledger.Settlement
	Robot    string
	Site     Site
	Closures []AreaClosure
}

// Request returns the plain order to add the jobs, with no id or moment.
func (a *JobArray) Request() *OrderRequest { return &OrderRequest{Verb: "send", JobArray: *a} }

var commands = map[string]team.Command{
	"send": team.Add, "cancel": team.Cancel, "pause": team.Pause, "resume": team.Resume,
	"withdraw": team.Withdraw, "rejoin": team.Rejoin, "clear": team.Clear, "settle": team.Settle, "reopen": team.Reopen,
}

// Order returns the request with its jobs in the map frame, or what is wrong with it.
func (r *OrderRequest) Order(toMap frames.Transform) (team.Order, error) {
	command, known := commands[r.Verb]
	switch {
	case !known:
		return team.Order{}, fmt.Errorf("the verb %q is unknown", mission.Plain(r.Verb))
	case command == team.Settle && len(r.IDs) != 1:
		return team.Order{}, errors.New("settle takes the id of one delivery")
	}
	return team.Order{
		Command: command, ID: r.ID, Given: r.Moment,
		Jobs: r.Mission(toMap), Again: r.Again, IDs: r.IDs, All: r.All, Settlement: r.Outcome, Robot: r.Robot,
		Site: r.Site.Mission(toMap), Closures: closuresOf(r.Closures, toMap),
	}, nil
}
