package wire

import (
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/ros/frames"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/team/fingerprint"
	"auction_routing/internal/team/ledger"
)

// JobStop is msg/JobStop.
type JobStop struct {
	Position                msg.Point
	HasYaw                  bool
	Yaw                     float64
	Dwell, Earliest, Latest float64
	Place                   string
}

// Job is msg/Job.
type Job struct {
	ID                   string
	Stops                []JobStop
	Delivery             bool
	Load                 float64
	Priority             int32
	RequiredCapabilities []string
	Robot                string
	Every                float64
	Unbroken             bool
}

// JobArray is msg/JobArray, and the request of srv/AddJobs.
type JobArray struct {
	Header msg.Header
	Jobs   []Job
	Again  bool
}

func point(p mission.Point) msg.Point { return msg.Point{X: p.X, Y: p.Y} }

func newJobStop(s mission.Stop) JobStop {
	w := JobStop{Position: point(s.At), Dwell: s.Dwell.Seconds(), Earliest: s.Earliest.Seconds(), Latest: s.Latest.Seconds(), Place: s.Place}
	if s.Yaw != nil {
		w.HasYaw, w.Yaw = true, *s.Yaw
	}
	return w
}

// NewJob returns j as a message.
func NewJob(j *mission.Job) Job {
	w := Job{
		ID: j.ID, Delivery: j.Delivery, Load: j.Load.Units(), Priority: j.Priority, RequiredCapabilities: j.Requires,
		Robot: j.Robot, Every: j.Every.Seconds(), Unbroken: j.Unbroken,
	}
	for _, s := range j.Stops {
		w.Stops = append(w.Stops, newJobStop(s))
	}
	return w
}

// Mission returns the jobs in the map frame. A bad number stays bad, so that
// the ledger refuses that job alone.
func (a *JobArray) Mission(toMap frames.Transform) []mission.Job {
	jobs := make([]mission.Job, len(a.Jobs))
	for i, w := range a.Jobs {
		jobs[i] = mission.Job{
			ID: w.ID, Stops: make([]mission.Stop, len(w.Stops)), Delivery: w.Delivery, Priority: w.Priority,
			Requires: w.RequiredCapabilities, Robot: w.Robot, Every: mission.TimeOf(w.Every), Unbroken: w.Unbroken,
		}
		if w.Delivery {
			jobs[i].Load = mission.LoadOf(w.Load)
		}
		for k, s := range w.Stops {
			jobs[i].Stops[k] = s.mission(toMap)
		}
	}
	return jobs
}

func (w JobStop) mission(toMap frames.Transform) mission.Stop {
	at, yaw := transform(toMap, w.Position, w.Yaw)
	dwell, err := mission.DwellOf(w.Dwell)
	if err != nil {
		dwell = -1
	}
	s := mission.Stop{At: at, Place: w.Place, Dwell: dwell, Earliest: mission.TimeOf(w.Earliest), Latest: mission.TimeOf(w.Latest)}
	if w.HasYaw {
		s.Yaw = &yaw
	}
	return s
}

// transform returns a position and a heading in the map frame. A bad number stays bad.
func transform(toMap frames.Transform, at msg.Point, yaw float64) (mission.Point, float64) {
	if from, ok := frames.Of(msg.Pose{Position: at}); ok && toMap != frames.Identity {
		pose := toMap.After(from).Pose()
		at, yaw = pose.Position, yaw+pose.Orientation.Yaw()
	}
	return mission.Point{X: at.X, Y: at.Y}, yaw
}

// Origin names a message that a publisher sent at the given time. It leaves out
// what differs between its hearers: the publisher's id, as on Cyclone DDS, and yaws.
func (a *JobArray) Origin(sent time.Time) ledger.Origin {
	f := fingerprint.Of(a.Header.FrameID)
	for _, j := range a.Jobs {
		f = f.Text(j.ID, j.Robot).Number(uint64(j.Priority)).Float(j.Every).Text(j.RequiredCapabilities...)
		for _, s := range j.Stops {
			f = f.Float(s.Position.X).Float(s.Position.Y).Float(s.Dwell).Float(s.Earliest).Float(s.Latest)
			if s.Place != "" {
				f = f.Text(s.Place)
			}
		}
	}
	return ledger.Origin{Sent: sent.UnixNano(), Content: f.Sum()}
}
