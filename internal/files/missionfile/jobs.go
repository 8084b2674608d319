package missionfile

import (
	"cmp"
	"slices"

	"go.yaml.in/yaml/v3"

	"auction_routing/internal/mission"
)

var (
	stopKeys     = []string{"place", "x", "y", "yaw", "dwell", "earliest", "latest"}
	jobKeys      = []string{"priority", "requires", "robot", "every"}
	targetKeys   = slices.Concat([]string{"id"}, stopKeys, jobKeys)
	deliveryKeys = slices.Concat([]string{"id", "pickup", "dropoff", "load"}, jobKeys)
	sequenceKeys = slices.Concat([]string{"id", "stops", "unbroken"}, jobKeys)
)

// jobLists are the lists of a mission file that hold jobs, and how each gives its stops.
var jobLists = []struct {
	key, noun string
	keys      []string
	stops     func(rec record, job *mission.Job) []record
}{
	{"targets", "target", targetKeys, func(rec record, _ *mission.Job) []record { return []record{rec} }},
	{"deliveries", "delivery", deliveryKeys, deliveryStops},
	{"sequences", "sequence", sequenceKeys, sequenceStops},
}

func deliveryStops(rec record, job *mission.Job) (stops []record) {
	job.Delivery, job.Load = true, rec.load("load")
	for _, key := range []string{"pickup", "dropoff"} {
		rec.require(key)
		if rec.has(key) {
			stops = append(stops, rec.record(spelledOut(rec.values[key], "place"), "a "+key, stopKeys))
		}
	}
	return stops
}

func sequenceStops(rec record, job *mission.Job) (stops []record) {
	job.Unbroken = rec.flag("unbroken")
	rec.require("stops")
	for _, n := range rec.list("stops", mission.MaxJobStops) {
		stops = append(stops, rec.record(spelledOut(n, "place"), "a stop", stopKeys))
	}
	return stops
}

// spelledOut returns a stop that is only a place's name as a mapping, with that name under the given keys.
func spelledOut(n *yaml.Node, keys ...string) *yaml.Node {
	if n.Kind != yaml.ScalarNode || isNull(n) {
		return n
	}
	stop := mapping(n.Line)
	for _, key := range keys {
		set(stop, key, n)
	}
	return stop
}

// jobs reads all jobs of a file. They may name only the given robots, if there are any.
func (r *reader) jobs(file record, robots []mission.Robot) (jobs []mission.Job) {
	var names []string
	for _, robot := range robots {
		names = append(names, robot.Name)
	}
	ids, stops := map[string]int{}, 0
	for _, list := range jobLists {
		for _, n := range file.list(list.key, mission.MaxStops) {
			if list.key == "targets" {
				n = spelledOut(n, "id", "place")
			}
			rec := r.record(n, "a "+list.noun, list.keys)
			rec.require("id")
			job := mission.Job{
				ID: rec.name("id"), Priority: rec.integer("priority"), Requires: rec.texts("requires", mission.MaxCapabilities),
				Robot: rec.name("robot"), Every: rec.period("every"),
			}
			job.Stops = r.stops(list.stops(rec, &job), list.noun, job.ID)
			stops += len(job.Stops)
			r.check(&job, list.noun, n, names)
			r.claim(ids, list.noun+" id", job.ID, n)
			if stops > mission.MaxStops {
				r.fail(n, "the file is past the limit of %d targets and stops", mission.MaxStops)
			}
			if r.err != nil {
				return nil
			}
			jobs = append(jobs, job)
		}
	}
	return jobs
}

func (r *reader) check(job *mission.Job, noun string, n *yaml.Node, robots []string) {
	if err := job.Validate(); err != nil {
		r.fail(n, "%s %.40q: %v", noun, job.ID, err)
	}
	if job.Robot != "" && robots != nil && r.Robots == "" && !r.forTeam && !slices.Contains(robots, job.Robot) {
		near, _ := nearest(job.Robot, robots)
		r.fail(n, "%s %.40q names the robot %.40q, which the mission does not have; did you mean %q?", noun, job.ID, job.Robot, near)
	}
}

func (r *reader) stops(records []record, noun, id string) []mission.Stop {
	stops := make([]mission.Stop, len(records))
	for i, rec := range records {
		stops[i].Place, stops[i].At = rec.place()
		stops[i].Latest = rec.deadline("latest").Cost
		if rec.has("yaw") {
			stops[i].Yaw = new(rec.yaw())
		}
		var err error
		stops[i].Dwell, err = mission.DwellOf(rec.seconds("dwell"))
		if err != nil {
			r.fail(rec.node, "%s %.40q: %v", noun, id, err)
		}
	}
	var due mission.Cost
	for i := range slices.Backward(stops) {
		if latest := stops[i].Latest; latest != 0 {
			due = min(cmp.Or(due, latest), latest)
		}
		stops[i].Earliest = records[i].opening(due)
	}
	return stops
}

// place returns the name and the position of a stop. The first is empty if it gives only x and y, and the second zero if that is the team's to find.
func (rec record) place() (string, mission.Point) {
	if !rec.has("place") && !rec.has("x") && !rec.has("y") {
		rec.fail(rec.node, `%s needs a value for "x" and "y", or the name of a place`, rec.what)
	}
	if !rec.has("place") {
		return "", rec.point()
	}
	p, n := mission.Place{Name: rec.name("place")}, rec.values["place"]
	if mission.PlaceKey(p.Name) == "" {
		rec.fail(n, "the name of its place is empty")
	}
	if rec.known != nil && rec.err == nil {
		found, err := rec.known.Find(p.Name)
		p = found
		if len(rec.known) == 0 {
			rec.fail(n, "%s names the place %s, but there is no site with places; add the key site, or name its file with --site", rec.what, describe(n))
		} else if err != nil {
			rec.fail(n, "%v", err)
		}
	}
	// The normal form has both.
	if (rec.has("x") || rec.has("y")) && (rec.known == nil || rec.point() != p.At) {
		rec.fail(n, "%s has both a place and a position of its own; remove one", rec.what)
	}
	return p.Name, p.At
}

// load reads a load or a capacity, which is one unless it is given.
func (rec record) load(key string) mission.Load {
	if !rec.has(key) {
		return mission.Unit
	}
	return mission.LoadOf(rec.number(key))
}
