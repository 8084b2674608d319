package missionfile

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"

	"go.yaml.in/yaml/v3"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

var (
	fileKeys    = []string{"map", "robot_radius", "allow_unknown", "return_to_start", "robots", "targets", "deliveries", "sequences", "site", "closures"}
	robotKeys   = []string{"name", "x", "y", "yaw", "speed", "capabilities", "max_distance", "home", "capacity", "home_by", "robot_radius"}
	batteryKeys = []string{"battery_start", "battery_runtime", "battery_low", "charge_time"}
	pointKeys   = []string{"x", "y"}
)

func (r *reader) file(root *yaml.Node) *File {
	rec := r.record(root, "a mission", fileKeys)
	f := &File{
		Map:           rec.text("map"),
		RobotRadius:   travel.DefaultRobotRadius,
		AllowUnknown:  rec.flag("allow_unknown"),
		ReturnToStart: rec.flag("return_to_start"),
	}
	if strings.ContainsFunc(f.Map, unicode.IsControl) {
		r.fail(rec.values["map"], "map is %.80q, which holds a control character; write / between folders", f.Map)
	}
	if rec.has("robot_radius") {
		f.RobotRadius = rec.number("robot_radius")
		if err := (travel.Options{RobotRadius: f.RobotRadius}).Validate(); err != nil {
			r.fail(rec.values["robot_radius"], "%v", err)
		}
	}

	names := map[string]int{}
	for _, n := range rec.list("robots", mission.MaxRobots) {
		robot := r.robot(n)
		r.claim(names, "robot name", robot.Name, n)
		f.Mission.Robots = append(f.Mission.Robots, robot)
	}
	f.fillHomes()
	f.Mission.Site = r.otherSite
	if rec.has("site") && r.Site == "" {
		f.Mission.Site = r.site(rec.values["site"])
	}
	if f.Mission.Site.Places != nil || !r.forTeam {
		r.known = mission.NewDirectory(f.Mission.Site.Places)
	}
	f.Mission.Closures = r.closures(rec)
	f.Mission.Jobs = r.jobs(rec, f.Mission.Robots)
	if r.err == nil && !slices.ContainsFunc([]string{"robots", "targets", "deliveries", "sequences", "site", "closures"}, rec.has) {
		r.err = errEmpty
	}
	f.Warnings = r.warnings
	return f
}

func (r *reader) robot(n *yaml.Node) mission.Robot {
	rec := r.record(n, "a robot", slices.Concat(robotKeys, batteryKeys))
	rec.require("name")
	robot := mission.Robot{
		Name:         rec.name("name"),
		At:           rec.point(),
		Yaw:          rec.yaw(),
		Speed:        rec.positive("speed"),
		Capabilities: rec.texts("capabilities", mission.MaxCapabilities),
		MaxDistance:  rec.positive("max_distance"),
		Capacity:     rec.load("capacity"),
		HomeBy:       rec.deadline("home_by").Cost,
		Radius:       rec.positive("robot_radius"),
		Battery:      rec.battery(),
	}
	if rec.has("home") {
		robot.Home = new(r.record(rec.values["home"], "a home", pointKeys).point())
	}
	if err := robot.Validate(); err != nil {
		r.fail(n, "robot %.40q: %v", robot.Name, err)
	}
	return robot
}

// battery returns nil for a robot that has none of the keys.
func (rec record) battery() *mission.Battery {
	if !slices.ContainsFunc(batteryKeys, rec.has) {
		return nil
	}
	b := mission.DefaultBattery
	if rec.has("battery_start") {
		b.Start = rec.number("battery_start")
	}
	if rec.has("battery_low") {
		b.Low = rec.number("battery_low")
	}
	b.Runtime, b.ChargeTime = rec.period("battery_runtime"), cmp.Or(rec.period("charge_time"), b.ChargeTime)
	return &b
}

// claim notes the line of a name, and refuses one that is taken.
func (r *reader) claim(lines map[string]int, what, name string, n *yaml.Node) {
	if first, taken := lines[name]; taken {
		r.fail(n, "the %s %.40q is repeated; it is first on line %d", what, name, first)
	}
	lines[name] = n.Line
}

func (rec record) point() mission.Point {
	rec.require("x", "y")
	return mission.Point{X: rec.number("x"), Y: rec.number("y")}
}

const fullTurn = 2*math.Pi + 0.02 // as people round it

// yaw warns, once a file, of an angle that was probably meant in degrees.
func (rec record) yaw() float64 {
	yaw := rec.number("yaw")
	if math.Abs(yaw) > fullTurn && !rec.warnedOfYaw {
		rec.warnedOfYaw = true
		rec.warn(rec.values["yaw"].Line, "yaw is %v, more than a full turn; it is read as radians, not degrees", yaw)
	}
	return yaw
}
