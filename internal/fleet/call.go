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

// Request is a call of a service that every robot offers.
type Request[Req any] struct {
	Type, Service string
	Message       *Req
	Targets       int // how many it names
}

// Answer is a robot's response to a Request.
type Answer[Res any] struct {
	Message *Res
	Robot   string
	Before  Team // as it was heard when the request first went out
}

// Call asks one robot after another, until any of them answers. Several may
// thus get the request, or one may get it twice.
func Call[Req, Res any](ctx context.Context, client *Client, request Request[Req]) (Answer[Res], error) {
	c := call[Req, Res]{
		client: client, request: request, clients: map[string]*ros.Client[Req, Res]{}, asked: map[string]int{},
		patience: answerTime + time.Duration(request.Targets)*timePerTarget,
	}
	err := client.Follow(ctx, c.step)
	if c.answer.Message != nil { // even if the robot has left since
		err = nil
	}
	return c.answer, err
}

// Add sends jobs, with the header and the flag of request. Plain targets go by their
// own service, which a node of an earlier release offers too.
func (c *Client) Add(ctx context.Context, request wire.JobArray, jobs []mission.Job) (Answer[wire.Verdicts], error) {
	if slices.ContainsFunc(jobs, func(j mission.Job) bool { return !j.IsTarget() || j.Robot != "" }) {
		for i := range jobs {
			request.Jobs = append(request.Jobs, wire.NewJob(&jobs[i]))
		}
		return Call[wire.JobArray, wire.Verdicts](ctx, c, Request[wire.JobArray]{wire.AddJobsType, "add_jobs", &request, mission.CountStops(jobs)})
	}
	targets := wire.TargetArray{Header: request.Header, Again: request.Again}
	for i := range jobs {
		targets.Targets = append(targets.Targets, wire.NewTarget(&jobs[i], 0))
	}
	return Call[wire.TargetArray, wire.Verdicts](ctx, c, Request[wire.TargetArray]{wire.AddTargetsType, "add_targets", &targets, len(jobs)})
}

type call[Req, Res any] struct {
	client   *Client
	request  Request[Req]
	patience time.Duration
	clients  map[string]*ros.Client[Req, Res] // by node
	asked    map[string]int                   // how often, by node
	began    time.Time
	next     time.Time // when to ask again
	answer   Answer[Res]
}

func (c *call[Req, Res]) step(team Team) (bool, error) {
	if c.answer.Message != nil {
		return true, nil
	}
	c.began = cmp.Or(c.began, time.Now())
	if limit := max(c.client.timeout, turns*c.patience); time.Since(c.began) >= limit {
		return false, fmt.Errorf("no robot answered %s within %v; `fleet status` shows whether it took effect",
			c.request.Service, limit.Round(time.Second))
	}
	node, err := c.choose(team)
	if err != nil || node == "" || time.Now().Before(c.next) {
		return false, err
	}
	if c.answer.Before == nil {
		c.answer.Before = team
	}
	c.asked[node]++
	c.next = time.Now().Add(c.patience)
	robot := c.client.sources[node].status.Robot
	_, err = c.clients[node].Call(c.request.Message, func(response *Res) {
		if c.answer.Message == nil {
			c.answer.Message, c.answer.Robot = response, robot
		}
	})
	return false, err
}

// choose returns the node to ask next: of those that can be reached and have
// been asked least, the most credible. It is empty if there is none.
func (c *call[Req, Res]) choose(team Team) (best string, err error) {
	for _, status := range team.Ranked() {
		node := c.client.nodeOf(status)
		if c.clients[node] == nil {
			c.clients[node], err = ros.NewClient[Req, Res](c.client.node, c.request.Type, node+"/"+c.request.Service)
			if err != nil {
				return "", err
			}
		}
		if c.clients[node].Ready() && (best == "" || c.asked[node] < c.asked[best]) {
			best = node
		}
	}
	return best, nil
}

func (c *Client) nodeOf(status *Status) string {
	for node, s := range c.sources {
		if s.status == status {
			return node
		}
	}
	return ""
}
