package missionfile

import (
	"slices"

	"go.yaml.in/yaml/v3"

	"auction_routing/internal/mission"
)

var (
	stopKeys     = []string{"x", "y", "yaw", "dwell", "earliest", "latest"}
	jobKeys      = []string{"priority", "requires", "robot", "every"}
	targetKeys   = slices.Concat([]string{"id"}, stopKeys, jobKeys)
	deliveryKeys = slices.Concat([]string{"id", "pickup", "dropoff", "load"}, jobKeys)
	sequenceKeys = slices.Concat([]string{"id", "stops"}, jobKeys)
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
			stops = append(stops, rec.record(rec.values[key], "a "+key, stopKeys))
		}
	}
	return stops
}

func sequenceStops(rec record, _ *mission.Job) (stops []record) {
	rec.require("stops")
	for _, n := range rec.list("stops", mission.MaxJobStops) {
		stops = append(stops, rec.record(n, "a stop", stopKeys))
	}
	return stops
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
	if job.Robot != "" && robots != nil && r.ownRobots && !slices.Contains(robots, job.Robot) {
		near, _ := nearest(job.Robot, robots)
		r.fail(n, "%s %.40q names the robot %.40q, which the mission does not have; did you mean %q?", noun, job.ID, job.Robot, near)
	}
}

func (r *reader) stops(records []record, noun, id string) []mission.Stop {
	stops, opens := make([]mission.Stop, len(records)), make([]moment, len(records))
	for i, rec := range records {
		opens[i] = rec.moment("earliest")
		stops[i] = mission.Stop{At: rec.point(), Latest: rec.deadline("latest").Cost}
		if rec.has("yaw") {
			stops[i].Yaw = new(rec.yaw())
		}
		var err error
		stops[i].Dwell, err = mission.DwellOf(rec.seconds("dwell"))
		if err != nil {
			r.fail(rec.node, "%s %.40q: %v", noun, id, err)
		}
	}
	// A time of day is its next occurrence, unless the window that it opens is open now.
	due := mission.Never
	for i := range slices.Backward(stops) {
		if stops[i].Latest != 0 {
			due = min(due, stops[i].Latest)
		}
		stops[i].Earliest = opens[i].Cost
		if opens[i].daily && opens[i].Cost > due {
			stops[i].Earliest = 0
		} else {
			records[i].warnOfTomorrow("earliest", opens[i])
		}
	}
	return stops
}

// load reads a load or a capacity, which is one unless it is given.
func (rec record) load(key string) mission.Load {
	if !rec.has(key) {
		return mission.Unit
	}
	return mission.LoadOf(rec.number(key))
}
