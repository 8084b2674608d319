//go:build ros

package fleet

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/ros"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/wire"
)

const (
	// answerTime is how long one robot has to answer before the next is asked.
	answerTime = 2 * time.Second
	// timePerTarget is added to it for a large request.
	timePerTarget = 250 * time.Microsecond
	// turns is how many of those pass before giving up. A robot that has just
	// started answers only once it has caught up with its team.
	turns = 8
)

// Give asks one robot after another, until any of them answers. Several may
// thus get the order, or one may get it twice.
func (c *Client) Give(ctx context.Context, o Order) (Reply, error) {
	switch o.Verb {
	case Send:
		return c.send(ctx, &o)
	case Cancel:
		return ask(ctx, c, wire.CancelTargetsType, "cancel_targets", &wire.CancelRequest{IDs: o.IDs, All: o.All}, len(o.IDs), verdictsReply)
	case Settle:
		return ask(ctx, c, wire.SettleType, string(o.Verb), &wire.SettleRequest{ID: o.IDs[0], Outcome: o.Outcome}, 0, plainReply)
	case Pause, Resume:
		return ask(ctx, c, msg.TriggerType, string(o.Verb), &msg.TriggerRequest{}, 0, plainReply)
	default:
		return ask(ctx, c, wire.RobotCommandType, string(o.Verb), &wire.RobotRequest{Robot: o.Robot}, 0, plainReply)
	}
}

// send has plain targets go by their own service, which a node of an earlier release offers too.
func (c *Client) send(ctx context.Context, o *Order) (Reply, error) {
	header := msg.Header{FrameID: o.Frame}
	if slices.ContainsFunc(o.Jobs, func(j mission.Job) bool { return !j.IsTarget() || j.Robot != "" }) {
		request := wire.JobArray{Header: header, Again: o.Again}
		for i := range o.Jobs {
			request.Jobs = append(request.Jobs, wire.NewJob(&o.Jobs[i]))
		}
		return ask(ctx, c, wire.AddJobsType, "add_jobs", &request, mission.CountStops(o.Jobs), verdictsReply)
	}
	request := wire.TargetArray{Header: header, Again: o.Again}
	for i := range o.Jobs {
		request.Targets = append(request.Targets, wire.NewTarget(&o.Jobs[i], 0))
	}
	return ask(ctx, c, wire.AddTargetsType, "add_targets", &request, len(o.Jobs), verdictsReply)
}

func plainReply(r *msg.TriggerResponse) Reply { return Reply{Success: r.Success, Message: r.Message} }

func verdictsReply(r *wire.Verdicts) Reply {
	return Reply{Success: r.Success, Message: r.Message, Verdicts: r.Verdicts}
}

// ask calls a service that every robot offers, with a request that names so many targets.
func ask[Req, Res any](ctx context.Context, client *Client, typeName, service string, request *Req, targets int, read func(*Res) Reply) (Reply, error) {
	c := call[Req, Res]{
		client: client, typeName: typeName, service: service, request: request, asked: map[string]int{}, owed: map[string]int{},
		patience: answerTime + time.Duration(targets)*timePerTarget,
	}
	err := client.Follow(ctx, c.step)
	c.withdraw()
	if c.response == nil {
		return Reply{}, err
	}
	reply := read(c.response) // even if the robot has left since
	reply.Robot, reply.Before = c.robot, c.before
	return reply, nil
}

type call[Req, Res any] struct {
	client            *Client
	typeName, service string
	request           *Req
	patience          time.Duration

	asked  map[string]int // how often, by node
	owed   map[string]int // and how many answers have yet to come
	began  time.Time
	next   time.Time // when to ask again
	before Team

	response *Res
	robot    string
}

func (c *call[Req, Res]) step(team Team) (bool, error) {
	if c.response != nil {
		return true, nil
	}
	c.began = cmp.Or(c.began, time.Now())
	if limit := max(c.client.timeout, turns*c.patience); time.Since(c.began) >= limit {
		return false, fmt.Errorf("no robot answered %s within %v; `fleet status` shows whether it took effect", c.service, limit.Round(time.Second))
	}
	node, service, err := c.choose(team)
	if err != nil || service == nil || time.Now().Before(c.next) {
		return false, err
	}
	if c.before == nil {
		c.before = team
	}
	c.asked[node]++
	c.owed[node]++
	c.next = time.Now().Add(c.patience)
	robot := c.client.sources[node].status.Robot
	_, err = service.Call(c.request, func(response *Res) {
		c.owed[node]--
		if c.response == nil {
			c.response, c.robot = response, robot
		}
	})
	return false, err
}

// withdraw closes the clients whose requests are unanswered. The middleware would go on
// sending those, and a robot that is back in range could get a resume after a later pause.
func (c *call[Req, Res]) withdraw() {
	for node, owed := range c.owed {
		if name := node + "/" + c.service; owed > 0 {
			if err := c.client.services[name].Close(); err != nil {
				c.client.Logger().Warn("a request may still arrive", "cause", err)
			}
			delete(c.client.services, name)
		}
	}
}

// choose returns the node to ask next: of those that can be reached and have
// been asked least, the most credible. Its service is nil if there is none.
func (c *call[Req, Res]) choose(team Team) (best string, chosen *ros.Client[Req, Res], err error) {
	for _, status := range team.Ranked() {
		node := c.client.nodeOf(status)
		name := node + "/" + c.service
		service, made := c.client.services[name].(*ros.Client[Req, Res])
		if !made {
			service, err = ros.NewClient[Req, Res](c.client.node, c.typeName, name)
			if err != nil {
				return "", nil, err
			}
			c.client.services[name] = service
		}
		if service.Ready() && (chosen == nil || c.asked[node] < c.asked[best]) {
			best, chosen = node, service
		}
	}
	return best, chosen, nil
}

func (c *Client) nodeOf(status *Status) string {
	for node, s := range c.sources {
		if s.status == status {
			return node
		}
	}
	return ""
}
