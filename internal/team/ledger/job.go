package ledger

import (
	"math"
	"slices"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/fingerprint"
)

// Time is a reading of the team's clock, in microseconds. Zero is none.
type Time int64

// MaxTime bounds the times that are taken in.
const MaxTime Time = 1 << 60

// Add returns the time that is d later.
func (t Time) Add(d mission.Cost) Time { return t + Time(d) }

// Sub returns how much later t is than o.
func (t Time) Sub(o Time) mission.Cost { return mission.Cost(t - o) }

// TimeOf converts a time since 1970, as ROS counts it.
func TimeOf(t time.Time) Time { return Time(min(max(t.UnixMicro(), 0), int64(MaxTime/2))) }

// Key names one stop of a job: moving the job, or a patrol's next round, changes
// its keys. The key of the first stop also names the job.
type Key uint64

const indexBits = 8 // hold mission.MaxJobStops

// Job returns the key of the stop's job.
func (k Key) Job() Key { return k >> indexBits << indexBits }

// Index returns which of its job's stops k is.
func (k Key) Index() int { return int(k - k.Job()) }

// Stop returns the key of another stop of the same job.
func (k Key) Stop(index int) Key { return k.Job() + Key(index) }

// Stop is a mission.Stop as it is sent and saved.
type Stop struct {
	X        float64      `json:"x,omitempty"`
	Y        float64      `json:"y,omitempty"`
	HasYaw   bool         `json:"has_yaw,omitempty"`
	Yaw      float64      `json:"yaw,omitempty"`
	Dwell    mission.Cost `json:"dwell_us,omitempty"`
	Earliest mission.Cost `json:"earliest_us,omitempty"`
	Latest   mission.Cost `json:"latest_us,omitempty"`
	Place    string       `json:"place,omitempty"`
}

func stopOf(s mission.Stop) Stop {
	stop := Stop{X: s.At.X, Y: s.At.Y, Dwell: s.Dwell, Earliest: s.Earliest, Latest: s.Latest, Place: s.Place}
	if s.Yaw != nil {
		stop.HasYaw, stop.Yaw = true, *s.Yaw
	}
	return stop
}

// At returns where the stop lies.
func (s *Stop) At() mission.Point { return mission.Point{X: s.X, Y: s.Y} }

// same allows for rounding: amd64 and arm64 get different last bits from one quaternion, or one transform.
func (s *Stop) same(o *Stop) bool {
	const rounding = 1e-7 // metres or radians
	samePlace := math.Abs(s.X-o.X) <= rounding && math.Abs(s.Y-o.Y) <= rounding
	if s.Place != "" || o.Place != "" { // it may have moved
		samePlace = s.Place == o.Place || mission.PlaceKey(s.Place) == mission.PlaceKey(o.Place)
	}
	return samePlace && s.HasYaw == o.HasYaw && s.Dwell == o.Dwell &&
		(s.Yaw == o.Yaw || math.Abs(math.Remainder(s.Yaw-o.Yaw, 2*math.Pi)) <= rounding)
}

// recordOf returns a valid job that is accepted now.
func recordOf(j mission.Job, now Time) Record {
	r := Record{
		ID: j.ID, Stop: stopOf(j.Stops[0]), Delivery: j.Delivery, Load: j.Load, Every: j.Every, Priority: j.Priority, Only: j.Robot,
		Unbroken: j.Unbroken && len(j.Stops) > 1, Requires: slices.Compact(slices.Sorted(slices.Values(j.Requires))),
	}
	for _, s := range j.Stops[1:] {
		r.Then = append(r.Then, stopOf(s))
	}
	if j.Timed() {
		r.Since = now
	}
	for i := 0; j.Every != 0 && i < len(j.Stops); i++ {
		r.KeptUp = max(r.KeptUp, now.Add(j.Stops[i].Earliest))
	}
	return r
}

// Stops returns how many the job has.
func (r *Record) Stops() int { return 1 + len(r.Then) }

// StopAt returns the stop with the given index.
func (r *Record) StopAt(i int) *Stop {
	if i == 0 {
		return &r.Stop
	}
	return &r.Then[i-1]
}

// Job returns the job as it was sent.
func (r *Record) Job() mission.Job {
	j := mission.Job{
		ID: r.ID, Stops: make([]mission.Stop, r.Stops()), Delivery: r.Delivery, Load: r.Load, Every: r.Every,
		Priority: r.Priority, Requires: r.Requires, Robot: r.Only, Unbroken: r.Unbroken,
	}
	for i := range j.Stops {
		s := r.StopAt(i)
		j.Stops[i] = mission.Stop{At: s.At(), Place: s.Place, Dwell: s.Dwell, Earliest: s.Earliest, Latest: s.Latest}
		if s.HasYaw {
			j.Stops[i].Yaw = new(s.Yaw)
		}
	}
	return j
}

// IsTarget is that of the job.
func (r *Record) IsTarget() bool {
	return len(r.Then) == 0 && r.Earliest == 0 && r.Latest == 0 && r.Every == 0
}

// Opens returns the time before which a stop may not begin, or zero. A patrol's own windows hold for its first round.
func (r *Record) Opens(i int) Time {
	switch earliest := r.StopAt(i).Earliest; {
	case r.Round > 0: // with a little to spare, since teammates' clocks lag by a message's delay
		return r.Since.Add(r.Every/2 + min(r.Every/20, mission.Second))
	case earliest != 0:
		return r.Since.Add(earliest)
	}
	return 0
}

// Deadline returns the time by which a stop should begin, or zero.
func (r *Record) Deadline(i int) Time {
	if latest := r.StopAt(i).Latest; latest != 0 && r.Round == 0 {
		return r.Since.Add(latest)
	}
	return 0
}

// Grace is by how much a stop may miss its deadline, and not be called late.
const Grace = mission.Second

// Misses reports whether a stop that begins at the given time is late.
func (r *Record) Misses(i int, begins Time) bool {
	return r.Deadline(i) != 0 && begins.Sub(r.Deadline(i)) > Grace
}

// Overdue reports whether r is a patrol that has not been done for more than its period.
func (r *Record) Overdue(now Time) bool { return r.Every != 0 && now.Sub(r.KeptUp) > r.Every+Grace }

// Key returns the name by which bids refer to the job.
func (r *Record) Key() Key {
	if r.Place != "" { // it is the same job when its place moves
		return Key(fingerprint.Of(r.ID, mission.PlaceKey(r.Place)).Number(r.Round).Sum()).Job()
	}
	return Key(fingerprint.Of(r.ID).Float(r.X).Float(r.Y).Number(r.Round).Sum()).Job()
}

// Terms returns a number that changes with anything that could change a bid, but for progress.
func (r *Record) Terms() uint64 {
	return fingerprint.Of(r.FailedBy...).Number(r.Content()).Number(r.Version).Number(r.Round).Sum()
}

// standing is Terms with the progress.
func (r *Record) standing() uint64 {
	if r.Robot == "" && r.Made == 0 {
		return r.Terms()
	}
	return fingerprint.Of(r.Robot).Number(r.Terms()).Number(uint64(r.Made)).Sum()
}

// Content names the job as its sender described it.
func (r *Record) Content() uint64 {
	f := fingerprint.Of(r.ID, r.Only).Number(uint64(r.Priority)).Number(uint64(r.Every)).Number(uint64(len(r.Then)))
	if r.Delivery {
		f = f.Text("").Number(uint64(r.Load))
	}
	for i := range r.Stops() {
		s := r.StopAt(i)
		f = f.Float(s.X).Float(s.Y).Number(uint64(s.Dwell)).Number(uint64(s.Earliest)).Number(uint64(s.Latest))
		if s.HasYaw {
			f = f.Text("").Float(s.Yaw)
		}
		if s.Place != "" {
			f = f.Text(s.Place)
		}
	}
	for _, coordinate := range r.Area {
		f = f.Float(coordinate)
	}
	if r.Unseen || r.Unbroken { // one is of closures, and the other of jobs
		f = f.Text("")
	}
	return f.Text(r.Requires...).Sum()
}

// sameWork reports whether two records describe the same job, but perhaps for its windows.
// A list with times of day has other windows whenever it is sent.
func (r *Record) sameWork(o *Record) bool {
	return r.ID == o.ID && r.Priority == o.Priority && slices.Equal(r.Requires, o.Requires) && r.Only == o.Only &&
		r.Delivery == o.Delivery && r.Unbroken == o.Unbroken && r.Load == o.Load && r.Every == o.Every &&
		r.same(&o.Stop) && slices.EqualFunc(r.Then, o.Then, func(a, b Stop) bool { return a.same(&b) })
}

// Same reports whether two records describe the same job.
func (r *Record) Same(o *Record) bool {
	sameWindow := func(a, b Stop) bool { return a.Earliest == b.Earliest && a.Latest == b.Latest }
	return r.sameWork(o) && sameWindow(r.Stop, o.Stop) && slices.EqualFunc(r.Then, o.Then, sameWindow)
}
