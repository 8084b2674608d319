//go:build ros

package fleet

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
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
	// Silence is after how long a robot whose state has stopped coming is no longer
	// heard. The middleware takes far longer to miss one that has died.
	Silence time.Duration
	// AfterListening is called several times a second while any method waits. It may be nil.
	AfterListening func()

	node     *ros.Node
	fleet    string
	timeout  time.Duration
	sources  map[string]*source      // by the full name of the robot's node
	services map[string]*orderClient // likewise
	moments  moments
	grids    grids
}

// NewClient returns a client to the fleet with the given prefix, which waits for a robot up to timeout.
func NewClient(node *ros.Node, fleet string, timeout time.Duration) *Client {
	c := &Client{
		Silence: 5 * time.Second, node: node, fleet: fleet, timeout: timeout,
		sources: map[string]*source{}, services: map[string]*orderClient{}, moments: moments{started: time.Now()}, grids: grids{asked: map[string]bool{}},
	}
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
		if s := c.sources[name]; c.hears(s) {
			team = append(team, s.status)
		}
	}
	return team
}

func (c *Client) hears(s *source) bool {
	return s.heard() && s.status.Fleet == c.fleet && (s.state == nil || time.Since(s.state.HeardAt) < c.Silence)
}

// Sightings returns, by name, where the robots of Team are.
func (c *Client) Sightings() map[string]Sighting {
	sightings := map[string]Sighting{}
	for _, s := range c.sources {
		if s.state != nil && c.hears(s) {
			sightings[s.status.Robot] = *s.state
		}
	}
	return sightings
}

// Logger returns that of the client's node.
func (c *Client) Logger() *slog.Logger { return c.node.Logger() }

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
		if err := c.Listen(ctx); err != nil {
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

// detailed reports whether the jobs, the pace and the state have come from each robot whose status has.
// Discovery takes a moment to show whether a robot publishes any.
func (c *Client) detailed(waited time.Duration) bool {
	const discovery = 500 * time.Millisecond
	mayCome := func(s *ros.Subscription) bool { return s != nil && (s.Publishers() > 0 || waited < discovery) }
	for _, s := range c.sources {
		if s.heard() && (s.detail.Header == (msg.Header{}) && mayCome(s.jobs) || s.pace == (wire.Pace{}) && mayCome(s.paces) || s.state == nil && mayCome(s.states)) {
			return false
		}
	}
	return true
}

// hear subscribes to the topics of a node, unless that is done already.
func (c *Client) hear(node string) error {
	if c.sources[node] != nil {
		return nil
	}
	s, err := newSource(c.node, node, &c.moments)
	if err == nil {
		c.sources[node] = s
	}
	return err
}

// Listen subscribes to the robots that have turned up, and takes messages for a tick.
// The graph also shows other fleets, and robots that may not announce themselves.
func (c *Client) Listen(ctx context.Context) error {
	topics, err := c.node.Topics(wire.StatusType)
	if err != nil {
		return err
	}
	for _, topic := range topics {
		if node, ok := strings.CutSuffix(topic, statusSuffix); ok && len(c.sources) < mostNodes {
			if err := c.hear(node); err != nil {
				return err
			}
		}
	}
	spell, cancel := context.WithTimeout(ctx, tick)
	defer cancel()
	if err := cmp.Or(c.node.Spin(spell), ctx.Err()); err != nil {
		return err
	}
	for _, s := range c.sources {
		s.drain()
	}
	if c.AfterListening != nil {
		c.AfterListening()
	}
	return nil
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
