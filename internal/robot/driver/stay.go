package driver

import (
	"fmt"
	"time"
)

// stay has the work done and waits out the dwell, both from the moment of arrival, or from when the place opens.
func (d *Driver) stay() {
	l := d.leg
	if l.call == 0 && (d.in.Early || l.early) {
		l.arrivedAt, l.workAt, l.early = d.in.Time, d.in.Time, d.in.Early
	}
	if l.early {
		return
	}
	if d.in.Held && l.call == 0 {
		l.workAt = d.in.Time
	}
	switch working := d.Works && !l.NoWork && !l.worked; {
	case d.in.Held:
	case l.refusal != "":
		d.end(Rejected, l.refusal)
	case working && d.in.Time-l.workAt > d.WorkTimeout:
		d.end(Failed, fmt.Sprintf("the work service gave no answer in %v", d.WorkTimeout))
	case working && l.call == 0 && d.in.WorkReady:
		d.calls++
		l.call, d.out.Work = d.calls, d.calls
	case !working && d.in.Time-l.arrivedAt >= l.Dwell:
		d.end(Done, "")
	}
}

// Worked takes the answer to Output.Work.
func (d *Driver) Worked(call uint64, success bool, message string) {
	for _, l := range []*progress{d.leg, d.interrupted} {
		if l == nil || l.call != call {
			continue
		}
		l.worked = true
		if !success {
			l.refusal = "the work failed: " + message
		}
	}
}

// Stays returns how much of the dwell is left, if the robot has arrived.
func (d *Driver) Stays() time.Duration {
	if !d.Staying() {
		return 0
	}
	return max(d.leg.Dwell-(d.in.Time-d.leg.arrivedAt), 0)
}
