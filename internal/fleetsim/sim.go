//go:build ros

package fleetsim

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/ros"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/ros/param"
	"auction_routing/internal/standin"
	"auction_routing/internal/travel"
	"auction_routing/internal/view/palette"
)

// Config is the world to simulate.
type Config struct {
	Robots      []mission.Robot
	RobotRadius float64 // metres
	Floor       travel.Floor
	Grid        *mission.Grid // nil on an open floor
	Obstacles   []standin.Obstacle
	Chargers    []mission.Place
	TurtleBot4  bool    // each robot docks through its base, and has no pose on a dock
	Speed       float64 // simulated seconds per real one; zero pauses
	GlobalTF    bool    // all robots share /tf and prefix their frames
	FollowPath  bool    // each serves Nav2's controller too
	Quirks
}

const mapFrame = "map"

var latched = ros.QoS{Reliable: true, Latched: true, Depth: 1}

// began is when the clock starts. To tf2, a stamp of zero means "the latest".
var began = time.Unix(1, 0)

// sim belongs to the goroutine that spins.
type sim struct {
	Config
	node    *ros.Node
	robots  []*navigator // by name
	world   standin.World
	clock   *ros.Publisher[msg.Clock]
	markers *ros.Publisher[msg.MarkerArray]

	now, stamp         time.Time // simulated; the stamp is the transforms'
	steppedAt, drawnAt time.Time // real
	timer              *time.Timer
}

// Run simulates on node until ctx ends.
func Run(ctx context.Context, node *ros.Node, cfg Config) error {
	s := &sim{Config: cfg, node: node, now: began}
	s.world = standin.World{Floor: cfg.Floor, Obstacles: cfg.Obstacles, Solid: true, Touched: s.touched}
	if err := s.connect(); err != nil {
		return err
	}
	node.Logger().Info("started", "robots", len(s.robots), "speed", s.Speed)
	s.steppedAt, s.timer = time.Now(), time.AfterFunc(0, func() { node.Post(s.step) })
	defer s.timer.Stop()
	return node.Spin(ctx)
}

func (s *sim) connect() (err error) {
	if err := s.node.DeclareParameters([]param.Spec{{
		Name: "speed", Value: &s.Speed, Range: &param.Range{Max: MaxSpeed},
		Description: "Simulated seconds per real one. 0 pauses.",
	}, {
		Name: "goal_tolerance", Value: &s.GoalTolerance, Range: &param.Range{Max: 100},
		Description: "Metres short of its goal at which a robot stops. Nav2's default is 0.25.",
	}, {
		Name: "bodies", Value: &s.world.Solid, Description: "Robots block each other. False lets them pass through, for a team without traffic.",
	}, {
		Name: "inactive", Value: &s.Inactive, Description: "The robots whose Nav2 rejects goals, as before it is activated.",
	}, {
		Name: "lost", Value: &s.Lost, Description: "The robots whose Nav2 has no pose: it accepts each goal, and aborts it at once.",
	}}, param.Hooks{}); err != nil {
		return err
	}
	s.clock, err = ros.NewPublisher[msg.Clock](s.node, msg.ClockType, "/clock", ros.QoS{Reliable: true, Depth: 10})
	if err != nil {
		return err
	}
	s.markers, err = ros.NewPublisher[msg.MarkerArray](s.node, msg.MarkerArrayType, "~/markers", latched)
	if err != nil {
		return err
	}
	byName := func(a, b mission.Robot) int { return strings.Compare(a.Name, b.Name) }
	for _, body := range slices.SortedFunc(slices.Values(s.Robots), byName) {
		added := s.world.Add(&body, s.RobotRadius)
		added.TurtleBot4 = s.TurtleBot4
		switch {
		case len(s.Chargers) > 0:
		case s.TurtleBot4:
			added.AddOwnDock()
		default:
			added.Outlet = cmp.Or(body.Home, &body.At)
		}
		robot, err := newNavigator(s.node, added, &s.Config)
		if err == nil {
			err = s.serveMap(robot.namespace + "/map")
		}
		if err != nil {
			return fmt.Errorf("robot %q: %w", body.Name, err)
		}
		for _, other := range s.robots {
			if standin.Gap(robot.Robot, other.Robot) < 0 {
				s.world.Entangle(robot.Robot, other.Robot)
			}
		}
		s.robots = append(s.robots, robot)
	}
	s.world.AddChargers(s.Chargers)
	return s.serveMap("/map")
}

func (s *sim) touched(mover, other *standin.Robot) {
	s.node.Logger().With("robot", mover.Name).Error("contact: it ran into another robot", "other", other.Name, "at", fmt.Sprintf("%.2f,%.2f", mover.At.X, mover.At.Y))
}

func (s *sim) serveMap(topic string) error {
	if s.Grid == nil {
		return nil
	}
	return latch(s.node, msg.OccupancyGridType, topic, gridMessage(s.Grid, msg.NewTime(s.now)))
}

func gridMessage(g *mission.Grid, stamp msg.Time) *msg.OccupancyGrid {
	return &msg.OccupancyGrid{
		Header: msg.Header{Stamp: stamp, FrameID: mapFrame},
		Info: msg.MapMetaData{
			Resolution: g.Resolution, Width: uint32(g.Width), Height: uint32(g.Height), Origin: msg.NewPose(g.Origin.X, g.Origin.Y, 0),
		},
		Data: g.Cells,
	}
}

func latch[T any](node *ros.Node, typeName, topic string, message *T) error {
	publisher, err := ros.NewPublisher[T](node, typeName, topic, latched)
	if err != nil {
		return err
	}
	return publisher.Publish(message)
}

func (s *sim) step() {
	const drawEvery = 50 * time.Millisecond
	wall := time.Now()
	passed := step(s.Speed, wall.Sub(s.steppedAt))
	s.now, s.steppedAt = s.now.Add(passed), wall
	s.timer.Reset(interval(s.Speed))
	if ahead := s.now.Add(lead(s.Speed)); ahead.After(s.stamp) { // stamps never go back
		s.stamp = ahead
	}

	// The transforms go first, so that nobody's clock is ahead of them.
	var err error
	s.world.Shortfall = s.GoalTolerance
	for _, robot := range s.robots {
		err = errors.Join(err, robot.advance(s.now.Sub(began), msg.NewTime(s.stamp)))
	}
	err = errors.Join(err, s.clock.Publish(&msg.Clock{Clock: msg.NewTime(s.now)}))
	if wall.Sub(s.drawnAt) >= drawEvery {
		s.drawnAt, err = wall, errors.Join(err, s.markers.Publish(s.drawing()))
	}
	if err != nil {
		s.node.Logger().Warn("could not publish", "error", err)
	}
}

// drawing shows each robot as a disc in its route's colour, with its heading and name.
func (s *sim) drawing() *msg.MarkerArray {
	const height = 0.2
	width := max(2*s.RobotRadius, 0.2)
	var all []msg.Marker
	for i, robot := range s.robots {
		add := func(ns string, shape int32, z float64, scale msg.Vector3, text string) {
			pose := msg.NewPose(robot.At.X, robot.At.Y, robot.Yaw)
			pose.Position.Z = z
			all = append(all, msg.Marker{
				Header: msg.Header{FrameID: mapFrame}, NS: ns, ID: int32(i), Type: shape, Pose: pose, Scale: scale, Text: text,
				Color: msg.NewColor(palette.Robot(i)),
			})
		}
		add("robots", msg.MarkerCylinder, height/2, msg.Vector3{X: width, Y: width, Z: height}, "")
		add("headings", msg.MarkerArrow, height, msg.Vector3{X: width, Y: width / 6, Z: width / 6}, "")
		add("names", msg.MarkerText, 3*height, msg.Vector3{Z: 0.3}, robot.Name)
	}
	return &msg.MarkerArray{Markers: all}
}
