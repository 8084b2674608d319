// Package node wires one robot's state machines to ROS 2. It takes no decisions.
package node

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/planner/search"
	"auction_routing/internal/robot"
	"auction_routing/internal/robot/driver"
	"auction_routing/internal/ros/param"
	"auction_routing/internal/team"
	"auction_routing/internal/team/membership"
	"auction_routing/internal/team/traffic"
	"auction_routing/internal/travel"
	"auction_routing/internal/wire"
)

// Params holds the node's parameters. Specs explains them.
type Params struct {
	Fleet, RobotName, StateDir string
	Objective, Rule            string
	TeamSize                   int
	TeamTimeout, PeerTimeout   float64
	RoundsPerExchange          int
	ImproveTime                float64

	PoseSource, PoseTopic string
	StartPose             []float64
	MapFrame, BaseFrame   string
	TransformTimeout      float64
	UseSimTime            bool

	UseMap, AllowUnknown, UseCostmap bool
	RobotRadius                      float64

	Navigator               string
	ArrivalTolerance        float64
	Retries                 int
	StallTimeout, YieldTime float64
	WorkService             string
	WorkTimeout             float64

	Traffic, StopWhenCutOff, FollowPaths bool
	TrafficMargin                        float64

	ControllerID, GoalCheckerID, ProgressCheckerID string

	Speed, MaxDistance float64
	LearnPace          bool
	Capabilities       []string
	Home               []float64
	ReturnToStart      bool
	Capacity, HomeBy   float64

	Battery                   robot.Battery
	BatteryRuntime            float64
	Docking, DockID, DockType string
}

// Values of pose_source, navigator and docking.
const (
	fromTF     = "tf"
	fromTopic  = "topic"
	fixed      = "fixed"
	nav2       = "nav2"
	none       = "none"
	turtlebot4 = "turtlebot4"
)

// Defaults returns the parameters as they are when none is set.
func Defaults() *Params {
	return &Params{
		Fleet: wire.DefaultFleet, StateDir: auto, RoundsPerExchange: team.DefaultRoundsPerExchange, ImproveTime: 1,
		TeamTimeout: team.DefaultTeamTimeout.Seconds(), PeerTimeout: team.DefaultPeerTimeout.Seconds(),
		PoseSource: fromTF, PoseTopic: "amcl_pose", MapFrame: "map", BaseFrame: "base_link", TransformTimeout: 3,
		UseMap: true, UseCostmap: true, RobotRadius: travel.DefaultRobotRadius,
		Navigator: nav2, ArrivalTolerance: driver.DefaultTolerance, Retries: driver.DefaultRetries,
		StallTimeout: driver.DefaultStallTimeout.Seconds(), YieldTime: driver.DefaultYieldTime.Seconds(),
		WorkTimeout: driver.DefaultWorkTimeout.Seconds(),
		Traffic:     true, TrafficMargin: traffic.DefaultMargin, FollowPaths: true,
		Speed: 1, LearnPace: true, Capacity: 1, Battery: robot.DefaultBattery, Docking: auto,
	}
}

// Specs declares the parameters, for ROS, config/ and the manual alike.
func (p *Params) Specs() []param.Spec {
	const day, atStart, anyTime = 86_400, true, false
	spec := func(name string, value any, readOnly bool, description string, bounds ...float64) param.Spec {
		s := param.Spec{Name: name, Value: value, ReadOnly: readOnly, Description: description}
		if bounds != nil {
			s.Range = &param.Range{Min: bounds[0], Max: bounds[1]}
		}
		return s
	}
	choice := func(name string, value *string, description string, choices ...string) param.Spec {
		return param.Spec{Name: name, Value: value, ReadOnly: atStart, Description: description, Choices: choices}
	}
	return []param.Spec{
		spec("fleet", &p.Fleet, atStart, "Prefix of the team's topics. Two teams can share a network."),
		spec("robot_name", &p.RobotName, atStart, "Unique in the team. Empty takes the namespace, or `robot` if there is none."),
		choice("objective", &p.Objective, "What the team minimises. Empty takes the rule's, or `max`.", orEmpty(mission.Objectives)...),
		choice("rule", &p.Rule, "How robots bid. Empty takes the objective's path rule.", orEmpty(mission.Rules)...),
		spec("improve_time", &p.ImproveTime, atStart, "Seconds of one search for a better plan to trade to. 0 never searches.", 0, day),
		spec("team_size", &p.TeamSize, atStart, "The first auction waits for this many robots. 0 starts with whoever is heard.", 0, mission.MaxRobots),
		spec("team_timeout", &p.TeamTimeout, atStart, "Seconds that it waits for them at most, once there are targets.", 0, day),
		spec("peer_timeout", &p.PeerTimeout, atStart, "Seconds of silence after which a teammate is given up for lost.", membership.MinPeerTimeout.Seconds(), day),
		spec("rounds_per_exchange", &p.RoundsPerExchange, atStart, "The most rounds bid ahead in one message. 1 is the paper's protocol; the plan is the same.", 1, 256),
		spec("state_dir", &p.StateDir, atStart, "Folder that keeps jobs, the home and the pace across restarts. `auto` is one under `$ROS_HOME`; empty keeps none."),

		choice("pose_source", &p.PoseSource, "Where the pose comes from. A `fixed` robot plans but never drives.", fromTF, fromTopic, fixed),
		spec("pose_topic", &p.PoseTopic, atStart, "For `topic`: a PoseWithCovarianceStamped, PoseStamped or Odometry topic."),
		spec("start_pose", &p.StartPose, anyTime, "For `fixed`: [x, y] or [x, y, yaw] in the map frame."),
		spec("map_frame", &p.MapFrame, atStart, "The frame of the map, the targets and the paths."),
		spec("base_frame", &p.BaseFrame, atStart, "For `tf`: the robot's frame. It is also looked for behind the robot's name."),
		spec("transform_timeout", &p.TransformTimeout, anyTime, "For `tf`: seconds after which a transform is stale.", 0.1, day),
		spec("use_sim_time", &p.UseSimTime, atStart, "Take the time from `/clock`."),

		spec("use_map", &p.UseMap, atStart, "Measure along shortest paths on the `map` topic, or else in straight lines."),
		spec("robot_radius", &p.RobotRadius, anyTime, "Metres that the robot's centre keeps from obstacles.", 0, mission.MaxRadius),
		spec("allow_unknown", &p.AllowUnknown, anyTime, "Take unknown space for free."),
		spec("use_costmap", &p.UseCostmap, atStart, "Plan round the obstacles in Nav2's global costmap, and tell the team of those that block a way."),

		choice("navigator", &p.Navigator, "Who drives: Nav2, or another stack that follows `~/path`.", nav2, none),
		spec("arrival_tolerance", &p.ArrivalTolerance, anyTime, "Metres from a target within which the robot has arrived.", 0.01, 100),
		spec("retries", &p.Retries, anyTime, "Further attempts at a leg before other robots are offered it.", 0, 100),
		spec("stall_timeout", &p.StallTimeout, anyTime, "Seconds without getting nearer after which the robot has a problem. If it has stood still, the attempt has failed too.", 1, day),
		spec("yield_time", &p.YieldTime, anyTime, "Seconds that the robot is left alone after a person's goal or cancel.", 0, day),
		spec("work_service", &p.WorkService, atStart, "A DoWork service to call at each stop. Empty calls none."),
		spec("work_timeout", &p.WorkTimeout, anyTime, "Seconds to wait for its answer.", 0.1, day),

		spec("traffic", &p.Traffic, atStart, "Agree with teammates on who drives where."),
		spec("traffic_margin", &p.TrafficMargin, anyTime, "Metres that the robot may be off its path, by localisation and steering together.", 0, mission.MaxRadius),
		spec("stop_when_cut_off", &p.StopWhenCutOff, anyTime, "Stand still while no teammate is heard, even on a way that is the robot's own."),
		spec("follow_paths", &p.FollowPaths, atStart, "Use Nav2's `follow_path`, if it is there, to turn on the spot and to drive among teammates. False sends only `navigate_to_pose` goals."),
		spec("controller_id", &p.ControllerID, anyTime, "The controller for `follow_path`, if Nav2 has several. Empty takes `FollowPath`, or else the first."),
		spec("goal_checker_id", &p.GoalCheckerID, anyTime, "Its goal checker. Empty takes `general_goal_checker`, or else the first."),
		spec("progress_checker_id", &p.ProgressCheckerID, anyTime, "Its progress checker. Empty takes `progress_checker`, or else the first."),

		spec("speed", &p.Speed, anyTime, "Metres per second, on average. It turns distance into cost.", mission.MinSpeed, mission.MaxSpeed),
		spec("learn_pace", &p.LearnPace, atStart, "Start from `speed`, and then bid by the speed and the overhead of the legs that were driven."),
		spec("capabilities", &p.Capabilities, anyTime, "What the robot can do; see a job's `requires`."),
		spec("max_distance", &p.MaxDistance, anyTime, "Metres for one route, the way home included. 0 is no limit.", 0, mission.MaxRange),
		spec("home", &p.Home, atStart, "[x, y] or [x, y, yaw] where routes end. Empty ends them at the last stop."),
		spec("return_to_start", &p.ReturnToStart, atStart, "Without `home`, the pose at its very first start is the home."),
		spec("home_by", &p.HomeBy, anyTime, "Seconds by which its route must end, from the first job or from a change of this, across restarts. 0 is no limit.", 0, mission.MaxTime.Seconds()),
		spec("capacity", &p.Capacity, anyTime, "The most load that it carries at once.", 0, mission.MaxLoad.Units()),

		spec("battery_low", &p.Battery.Low, anyTime, "Below this fraction of a charge the robot hands its jobs back and goes to charge. 0 never does.", 0, 1),
		spec("battery_charged", &p.Battery.Charged, anyTime, "From this fraction on it bids again.", 0, 1),
		spec("battery_scale", &p.Battery.Scale, anyTime, "What `battery_state` reports when full: 1 or 100. 0 works it out.", 0, 100),
		spec("battery_runtime", &p.BatteryRuntime, anyTime, "Seconds of work on a full charge; it takes no job that would end below `battery_low`. 0 is not known.", 0, mission.MaxTime.Seconds()),
		choice("docking", &p.Docking, "Whose actions dock the robot. `auto` takes those that are there, and docks only at the chargers of a site.", auto, none, nav2, turtlebot4),
		spec("dock_id", &p.DockID, atStart, "For `nav2`: the dock at this robot's own home, in the docking server's database."),
		spec("dock_type", &p.DockType, atStart, "For `nav2`: that dock's type, if the server has several."),
	}
}

func orEmpty[T ~string](values []T) []string {
	choices := []string{""}
	for _, v := range values {
		choices = append(choices, string(v))
	}
	return choices
}

// Validate judges the parameters together.
func (p *Params) Validate() error {
	if err := wire.ValidateFleet("fleet", p.Fleet); err != nil {
		return err
	}
	switch {
	case p.PoseSource == fixed && len(p.StartPose) == 0:
		return errors.New("pose_source is fixed, so start_pose must be [x, y] or [x, y, yaw]")
	case len(p.StartPose) == 1 || len(p.StartPose) > 3:
		return fmt.Errorf("start_pose is %v, but must be [x, y] or [x, y, yaw]", p.StartPose)
	case len(p.Home) == 1 || len(p.Home) > 3 || len(p.Home) == 3 && !(math.Abs(p.Home[2]) < math.Inf(1)):
		return fmt.Errorf("home is %v, but must be [x, y] or [x, y, yaw]", p.Home)
	case p.Docking == nav2 && p.DockID == "":
		return errors.New("docking is nav2, so dock_id must name a dock in the docking server's database; for the chargers of a site, leave docking at auto")
	case p.MapFrame == "" || p.BaseFrame == "":
		return errors.New("map_frame and base_frame must not be empty")
	case p.Battery.Low > 0 && p.Battery.Charged <= p.Battery.Low:
		return fmt.Errorf("battery_charged (%v) must be above battery_low (%v)", p.Battery.Charged, p.Battery.Low)
	}
	body := p.robot(cmp.Or(p.RobotName, "robot")).Body
	if err := body.Validate(); err != nil {
		return fmt.Errorf("robot_name, start_pose, home or capabilities: %w", err)
	}
	if _, rule, err := mission.Choose(p.Objective, p.Rule); err == nil && rule != rule.Path() && p.BatteryRuntime != 0 {
		return fmt.Errorf("the rule %s builds a tree, which cannot keep to battery_runtime; use %s", rule, rule.Path())
	}
	return mission.Rule(cmp.Or(p.Rule, string(mission.MaxPath))).AdmitsRobot(&body)
}

func seconds(s float64) time.Duration { return time.Duration(s * float64(time.Second)) }

func (p *Params) robot(name string) robot.Config {
	body := mission.Robot{
		Name: name, Speed: p.Speed, Capabilities: p.Capabilities, MaxDistance: p.MaxDistance,
		Capacity: mission.LoadOf(p.Capacity), HomeBy: mission.TimeOf(p.HomeBy),
	}
	if len(p.StartPose) >= 2 {
		body.At = mission.Point{X: p.StartPose[0], Y: p.StartPose[1]}
	}
	if len(p.StartPose) == 3 {
		body.Yaw = p.StartPose[2]
	}
	if len(p.Home) >= 2 {
		body.Home = &mission.Point{X: p.Home[0], Y: p.Home[1]}
	}
	cfg := robot.Config{
		Body: body, ReturnToStart: p.ReturnToStart, PlansOnly: p.PoseSource == fixed, Battery: p.Battery, Traffic: p.traffic(),
		Learns: p.LearnPace, MayDock: p.Docking != none && p.PoseSource != fixed,
	}
	cfg.Docks = cfg.MayDock && p.Docking != auto
	cfg.Battery.Runtime = seconds(p.BatteryRuntime)
	if len(p.Home) == 3 {
		cfg.HomeYaw = new(p.Home[2])
	}
	return cfg
}

func (p *Params) traffic() traffic.Config {
	cfg := traffic.Config{
		Radius: p.RobotRadius, Margin: p.TrafficMargin, Slack: driver.DefaultSlack, Speed: p.Speed, Tolerance: p.ArrivalTolerance, StopsAlone: p.StopWhenCutOff,
	}
	if p.Navigator == nav2 {
		cfg.Berth = traffic.DefaultBerth
	}
	return cfg
}

func (p *Params) member(name string, incarnation uint64) (team.Config, error) {
	objective, rule, err := mission.Choose(p.Objective, p.Rule)
	cfg := team.Config{
		Name: name, Incarnation: incarnation, Objective: objective, Rule: rule, TeamSize: p.TeamSize,
		TeamTimeout: seconds(p.TeamTimeout), PeerTimeout: seconds(p.PeerTimeout), RoundsPerExchange: p.RoundsPerExchange,
		Search: search.Options{Time: seconds(p.ImproveTime)}, Durable: p.StateDir != "",
	}
	if p.Traffic && p.PoseSource != fixed {
		cfg.Traffic = new(p.traffic())
	}
	return cfg, err
}

func (p *Params) driver(incarnation uint64) driver.Config {
	return driver.Config{
		Incarnation: incarnation, Follows: p.Navigator == none, Tolerance: p.ArrivalTolerance, Retries: p.Retries,
		StallTimeout: seconds(p.StallTimeout), YieldTime: seconds(p.YieldTime),
		Works: p.WorkService != "", WorkTimeout: seconds(p.WorkTimeout), Radius: p.RobotRadius, Slack: driver.DefaultSlack, Shortcut: p.TrafficMargin / 3,
	}
}

func (p *Params) floor() travel.Options {
	return travel.Options{RobotRadius: p.RobotRadius, Tolerance: travel.DefaultTolerance, AllowUnknown: p.AllowUnknown}
}
