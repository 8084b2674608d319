//go:build ros

package fleet

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/ros"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/wire"
)

const (
	tick = 50 * time.Millisecond
	// gatherTime bounds the wait for more robots, once one is heard.
	gatherTime = 3 * time.Second
	// statusSuffix follows a node's name in the name of its status topic.
	statusSuffix = "/status"
	// mostNodes leaves room for robots that have been renamed.
	mostNodes = 2 * mission.MaxRobots
)

// Client hears the robots of one fleet. It does so only while one of its methods waits.
type Client struct {
	node    *ros.Node
	fleet   string
	timeout time.Duration
	sources map[string]*source // by the full name of the robot's node
}

type source struct {
	statuses *ros.Subscription
	status   *Status           // the newest, cleaned; nil before the first
	jobs     *ros.Subscription // nil if it is not allowed
	detail   wire.JobStatusArray
	paces    *ros.Subscription // likewise
	pace     wire.Pace
}

// NewClient returns a client to the fleet with the given prefix, which waits for a robot up to timeout.
func NewClient(node *ros.Node, fleet string, timeout time.Duration) *Client {
	c := &Client{node, fleet, timeout, map[string]*source{}}
	// An ordinary client of a discovery server sees no graph, and depends on this.
	// Others do without, as when an SROS2 policy lacks the topic or a name is bad.
	_, err := ros.Subscribe(node, msg.StringType, fleet+wire.NodesTopic, ros.QoS{Reliable: true, Latched: true, Depth: mostNodes},
		func(name *msg.String, _ ros.Info) {
			if len(c.sources) < mostNodes {
				_ = c.hear(name.Data)
			}
		})
	if err != nil {
		node.Logger().Debug("looking for robots in the graph only", "cause", err)
	}
	return c
}

// Team returns the newest statuses of the fleet's robots.
func (c *Client) Team() Team {
	var team Team
	for _, name := range slices.Sorted(maps.Keys(c.sources)) {
		if s := c.sources[name]; s.heard() && s.status.Fleet == c.fleet {
			team = append(team, s.status)
		}
	}
	return team
}

func (s *source) heard() bool { return s.status != nil && s.statuses.Publishers() > 0 }

// Follow calls step several times a second, while any robot is heard, until it
// returns true or an error. It fails if no robot is heard for the client's timeout.
func (c *Client) Follow(ctx context.Context, step func(Team) (over bool, err error)) error {
	lastHeard := time.Now()
	for {
		if team := c.Team(); len(team) > 0 {
			if over, err := step(team); over || err != nil {
				return err
			}
			lastHeard = time.Now()
		} else if time.Since(lastHeard) >= c.timeout {
			return c.silence()
		}
		if err := c.listen(ctx); err != nil {
			return err
		}
	}
}

// Gather waits for a first robot, and briefly for the teammates that it names.
func (c *Client) Gather(ctx context.Context) (gathered Team, err error) {
	var first time.Time
	err = c.Follow(ctx, func(team Team) (bool, error) {
		gathered, first = team, cmp.Or(first, time.Now())
		return team.Complete() && c.detailed(time.Since(first)) || time.Since(first) >= gatherTime, nil
	})
	return gathered, err
}

// detailed reports whether the jobs and the pace have come from each robot whose status has.
// Discovery takes a moment to show whether a robot publishes any.
func (c *Client) detailed(waited time.Duration) bool {
	const discovery = 500 * time.Millisecond
	mayCome := func(s *ros.Subscription) bool { return s != nil && (s.Publishers() > 0 || waited < discovery) }
	for _, s := range c.sources {
		if s.heard() && (s.detail.Header == (msg.Header{}) && mayCome(s.jobs) || s.pace == (wire.Pace{}) && mayCome(s.paces)) {
			return false
		}
	}
	return true
}

// hear subscribes to the status of a node, unless that is done already.
func (c *Client) hear(node string) (err error) {
	if c.sources[node] != nil {
		return nil
	}
	s := &source{}
	s.statuses, err = ros.Subscribe(c.node, wire.StatusType, node+statusSuffix, ros.QoS{Reliable: true, Latched: true, Depth: 1},
		func(status *wire.Status, _ ros.Info) {
			Clean(status)
			s.status = &Status{*status, s.detail, s.pace}
		})
	if err != nil {
		return err
	}
	c.sources[node] = s
	s.jobs, err = ros.Subscribe(c.node, wire.JobStatusArrayType, node+"/jobs", ros.QoS{Reliable: true, Latched: true, Depth: 1},
		func(jobs *wire.JobStatusArray, _ ros.Info) {
			CleanJobs(jobs)
			s.detail = *jobs
			s.refresh()
		})
	if err != nil {
		c.node.Logger().Debug("going on without the detail of jobs", "cause", err)
	}
	s.paces, err = ros.Subscribe(c.node, wire.PaceType, node+"/pace", ros.QoS{Reliable: true, Latched: true, Depth: 1},
		func(pace *wire.Pace, _ ros.Info) {
			finite(&pace.Speed, &pace.Overhead)
			s.pace = *pace
			s.refresh()
		})
	if err != nil {
		c.node.Logger().Debug("going on without the pace", "cause", err)
	}
	return nil
}

func (s *source) refresh() {
	if s.status != nil {
		s.status = &Status{s.status.Status, s.detail, s.pace}
	}
}

// listen subscribes to the robots that have turned up, and takes messages for a tick.
// The graph also shows other fleets, and robots that may not announce themselves.
func (c *Client) listen(ctx context.Context) error {
	topics, err := c.node.Topics(wire.StatusType)
	if err != nil {
		return err
	}
	for _, topic := range topics {
		if node, ok := strings.CutSuffix(topic, statusSuffix); ok {
			if err := c.hear(node); err != nil {
				return err
			}
		}
	}
	spell, cancel := context.WithTimeout(ctx, tick)
	defer cancel()
	return cmp.Or(c.node.Spin(spell), ctx.Err())
}

func (c *Client) silence() error {
	others := map[string]bool{}
	for _, s := range c.sources {
		if s.heard() {
			others[s.status.Fleet] = true
		}
	}
	advice := fmt.Sprintf("Check that an auction_node runs, and that it has the same ROS_DOMAIN_ID (here %s) and\n"+
		"RMW_IMPLEMENTATION as this shell. On a slow network, raise --timeout.", cmp.Or(os.Getenv("ROS_DOMAIN_ID"), "0"))
	if len(others) > 0 {
		advice = "Other fleets are here; pick one with --fleet: " + strings.Join(slices.Sorted(maps.Keys(others)), ", ")
	}
	return fmt.Errorf("no robot of the fleet %s is listening: none was heard for %v.\n%s", c.fleet, c.timeout, advice)
}
