//go:build ros

package fleet

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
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
	// stateTime is how long an order waits for a first robot's state.
	stateTime = time.Second
	// listenTime is how long it waits for the team's moment, which a robot knows only once it has listened for its teammates.
	listenTime = 3 * time.Second
)

type orderClient = ros.Client[wire.OrderRequest, wire.Verdicts]

// Give asks one robot after another, until any of them answers. Several may
// thus get the order, or one may get it twice, but it acts only once.
func (c *Client) Give(ctx context.Context, o Order) (Reply, error) {
	request := wire.OrderRequest{
		ID: rand.Uint64() | 1, Verb: string(o.Verb), IDs: o.IDs, All: o.All, Outcome: o.Outcome, Robot: o.Robot,
		JobArray: wire.JobArray{Header: msg.Header{FrameID: o.Frame}, Again: o.Again}, Site: wire.NewSite(&o.Site),
	}
	for i := range o.Closures {
		request.Closures = append(request.Closures, wire.NewAreaClosure(&o.Closures[i]))
	}
	for i := range o.Jobs {
		request.Jobs = append(request.Jobs, wire.NewJob(&o.Jobs[i]))
	}
	size := mission.CountStops(o.Jobs) + len(o.IDs) + len(o.Site.Places)
	asking := call{
		client: c, request: &request, asked: map[string]int{}, owed: map[string]int{},
		patience: answerTime + time.Duration(size)*timePerTarget,
	}
	err := c.Follow(ctx, asking.step)
	asking.withdraw()
	r := asking.response
	if r == nil {
		return Reply{}, err
	}
	// The answer counts even if the robot has left since.
	return Reply{Success: r.Success, Message: r.Message, Verdicts: r.Verdicts, Robot: asking.robot, Before: asking.before}, nil
}

// call is one order on its way.
type call struct {
	client   *Client
	request  *wire.OrderRequest
	patience time.Duration

	asked  map[string]int // how often, by node
	owed   map[string]int // and how many answers have yet to come
	began  time.Time
	next   time.Time // when to ask again
	before Team

	response *wire.Verdicts
	robot    string
}

func (c *call) step(team Team) (bool, error) {
	if c.response != nil {
		return true, nil
	}
	c.began = cmp.Or(c.began, time.Now())
	if limit := max(c.client.timeout, turns*c.patience); time.Since(c.began) >= limit {
		return false, fmt.Errorf("no robot answered %s within %v; `fleet status` shows whether it took effect", c.request.Verb, limit.Round(time.Second))
	}
	node, service, err := c.choose(team)
	if err != nil || service == nil || time.Now().Before(c.next) {
		return false, err
	}
	if c.before == nil {
		// A status may be old, but a state is fresh. With an old moment the order could be taken for overtaken.
		if waited := time.Since(c.began); len(c.client.Sightings()) == 0 && waited < stateTime || !c.client.moments.known && waited < listenTime {
			return false, nil
		}
		c.before, c.request.Moment = team, c.client.moments.next()
	}
	c.asked[node]++
	c.owed[node]++
	c.next = time.Now().Add(c.patience)
	robot := c.client.sources[node].status.Robot
	_, err = service.Call(c.request, func(response *wire.Verdicts) {
		c.owed[node]--
		if c.response == nil {
			c.response, c.robot = response, robot
		}
	})
	return false, err
}

// withdraw closes the clients whose requests are unanswered. The middleware would go on
// sending those, and an order that its sender has given up on could act much later.
func (c *call) withdraw() {
	for node, owed := range c.owed {
		if owed > 0 {
			if err := c.client.services[node].Close(); err != nil {
				c.client.Logger().Warn("a request may still arrive", "cause", err)
			}
			delete(c.client.services, node)
		}
	}
}

// choose returns the node to ask next: of those that can be reached and have
// been asked least, the most credible. Its service is nil if there is none.
func (c *call) choose(team Team) (best string, chosen *orderClient, err error) {
	for _, status := range team.Ranked() {
		node := c.client.nodeOf(status)
		service, made := c.client.services[node]
		if !made {
			service, err = ros.NewClient[wire.OrderRequest, wire.Verdicts](c.client.node, wire.GiveOrderType, node+wire.OrderService)
			if err != nil {
				return "", nil, err
			}
			c.client.services[node] = service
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
