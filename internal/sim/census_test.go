package sim

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot"
	"auction_routing/internal/robot/dock"
	"auction_routing/internal/robot/driver"
	"auction_routing/internal/team"
	"auction_routing/internal/team/ledger"
)

// occurrence is a feature or a fault of the mixed world.
type occurrence string

var occurrences []occurrence

func listed(o occurrence) occurrence {
	occurrences = append(occurrences, o)
	return o
}

var (
	targetDone    = listed("a target is done")
	deliveryDone  = listed("a delivery is done")
	sequenceDone  = listed("a sequence is done")
	patrolAgain   = listed("a patrol makes a second round")
	windowKept    = listed("a stop with a window is made")
	lateStop      = listed("a stop is late")
	urgentDone    = listed("an urgent job is done")
	jobGivenBack  = listed("a robot fails at a stop")
	workFails     = listed("the work at a stop fails")
	strandedLoad  = listed("a stranded load is settled")
	paceLearnt    = listed("a robot learns its pace")
	trafficWait   = listed("a robot waits for another")
	makesRoom     = listed("a robot makes room")
	queues        = listed("a robot waits its turn at a stop")
	manoeuvres    = listed("robots clear a jam")
	lowBattery    = listed("a robot works until its battery is low")
	docks         = listed("a robot docks")
	placeVisited  = listed("a stop at a named place is made")
	placeMoved    = listed("a place is moved")
	parks         = listed("a robot parks at a spot of the site")
	sharedCharger = listed("a robot docks at a charger of the site")
	chargerQueue  = listed("a robot waits its turn at a charger")
	lidarOff      = listed("a robot undocks with its lidar off")
	drivesOff     = listed("a full robot that Nav2 will not undock drives off")
	closedOff     = listed("a job waits for a closed area")
	firstPlanSet  = listed("the first plan is compared with the paper's")

	pauseObeyed   = listed("a pause stops a robot that drives")
	withdrawal    = listed("a robot is withdrawn")
	jobCancelled  = listed("a job is cancelled")
	topicHeard    = listed("jobs come on a topic")
	orderRepeated = listed("an order arrives twice")
	orderTooLate  = listed("an order is overtaken by a later one")

	messagesLost      = listed("messages are lost")
	damagedMessages   = listed("messages are damaged")
	split             = listed("running robots lose each other")
	outvoted          = listed("a robot waits for word from its team")
	deadSpot          = listed("a robot is in a dead spot")
	retreats          = listed("a robot drives back to where it was heard")
	relayed           = listed("a message is relayed")
	lateStart         = listed("a robot starts late")
	restartWithDisk   = listed("a robot restarts with its journal")
	restartWithout    = listed("a robot restarts without one")
	blackout          = listed("all robots restart")
	deadForGood       = listed("a robot stays dead")
	hungRobot         = listed("a robot hangs, or its bids are lost")
	fullDisk          = listed("a write meets a full disk")
	slowDisk          = listed("a write meets a slow disk")
	wrongClock        = listed("a clock is wrong")
	carriedOff        = listed("a robot is carried off")
	carriedOffInAStay = listed("it was staying at a stop")
	carriedOffADock   = listed("it was on its dock")
	twoOfOneName      = listed("two robots have one name")
	obstructed        = listed("something stands on the floor that is not on the map")
	watches           = listed("a robot waits for an obstacle to move")
	closed            = listed("an obstacle becomes a closure")
	noWay             = listed("closures leave a robot no way")
	looks             = listed("a robot goes to look at a closure")
	circles           = listed("a robot drives in circles")
)

// sightings is what has really happened in one run.
type sightings map[occurrence]bool

func (s sightings) note(o occurrence) { s[o] = true }

func (s sightings) noteIf(happened bool, o occurrence) {
	if happened {
		s[o] = true
	}
}

// censusTaker watches a run as a checker does, and notes what happens.
type censusTaker struct {
	idle
	seen   sightings
	booted []*Host
	rounds []string // the patrols that have been done
}

func (c *censusTaker) started(h *Host) {
	again := slices.Contains(c.booted, h)
	c.booted = append(c.booted, h)
	c.seen.noteIf(again && h.disk.data != nil, restartWithDisk)
	c.seen.noteIf(again && h.disk.data == nil, restartWithout)
}

func (c *censusTaker) ordered(h *Host, o *order) {
	c.seen.noteIf(o.Command == team.Pause && h.Base.Driven(), pauseObeyed)
	c.seen.noteIf(o.Origin != ledger.Origin{}, topicHeard)
	c.seen.noteIf(o.ID != 0 && o.copies > 1, orderRepeated)
}

func (c *censusTaker) answered(_ *Host, o *order, a *team.Answer) {
	c.seen.noteIf(o.Command == team.Withdraw && a.Err == nil, withdrawal)
	c.seen.noteIf(errors.Is(a.Err, ledger.ErrOvertaken), orderTooLate)
	for _, v := range a.Verdicts {
		c.seen.noteIf(v.Outcome == ledger.Removed, jobCancelled)
		c.seen.noteIf(v.Message == ledger.ErrOvertaken.Error(), orderTooLate)
	}
}

func (c *censusTaker) stepped(h *Host, out *robot.Output) {
	w, seen := h.world, c.seen
	seen.noteIf(out.Save != nil && h.Disk.Full, fullDisk)
	seen.noteIf(out.Save != nil && h.Disk.Delay > 0, slowDisk)
	seen.noteIf(out.Dock.Done == dock.Dock, docks)
	seen.noteIf(out.Dock.Done == dock.Dock && w.Chargers != nil, sharedCharger)
	seen.noteIf(out.Dock.Done == dock.Undock && w.TurtleBot4, lidarOff)
	seen.noteIf(out.Dock.Send != nil && out.Dock.Send.Drive != 0, drivesOff)
	seen.noteIf(out.Learnt, paceLearnt)
	seen.noteIf(w.inDeadSpot(h), deadSpot)
	for _, m := range out.Messages {
		if beat, ok := m.(*team.Heartbeat); ok && len(beat.Traffic) == 1 {
			seen.noteIf(len(beat.Traffic[0].Orders) > 0, manoeuvres)
		}
	}
	if !out.Changed {
		return
	}
	seen.noteIf(h.Base.Circles && h.Base.StrayedAt == w.Now, circles)
	seen.noteIf(h.Robot.Charging(), lowBattery)
	seen.noteIf(h.Robot.Doing() == robot.Watch, watches)
	seen.noteIf(closures(h) > 0, closed)
	seen.noteIf(strings.Contains(hindrance(h), "has no way"), noWay)
	seen.noteIf(strings.Contains(h.Robot.Activity(), "a view of"), looks)
	seen.noteIf(strings.HasPrefix(h.Robot.Activity(), "idle at the parking"), parks)
	seen.noteIf(strings.HasPrefix(h.Robot.Activity(), "waiting for its turn at the charger"), chargerQueue)
	if !seen[closedOff] && len(h.Robot.Member.Ledger().ClosedAreas()) > 0 {
		seen.noteIf(slices.ContainsFunc(h.Robot.Member.Status().Jobs, func(j team.JobStatus) bool { return j.Reason == string(mission.Closed) }), closedOff)
	}
	seen.noteIf(h.Robot.WaitsFor() != "", trafficWait)
	seen.noteIf(strings.HasPrefix(h.Robot.Activity(), "making room"), makesRoom)
	seen.noteIf(strings.HasPrefix(h.Robot.Activity(), "waiting for its turn"), queues)
	seen.noteIf(strings.HasPrefix(h.Robot.Activity(), "waiting for word"), outvoted)
	seen.noteIf(strings.HasPrefix(h.Robot.Activity(), "driving back"), retreats)
	for _, other := range w.Hosts {
		l := &w.links[other.index][h.index]
		seen.noteIf(l.cut && other.Robot != nil && l.last != 0 && w.Now-l.last > w.Member.PeerTimeout, split)
	}
	if end := out.Drive.End; end != nil && out.Ended.Job.ID != "" {
		c.legEnded(end, out)
	}
}

func (c *censusTaker) legEnded(end *driver.End, out *robot.Output) {
	seen, goal, job := c.seen, &out.Ended, &out.Ended.Job
	seen.noteIf(end.Verdict == driver.Failed, jobGivenBack)
	seen.noteIf(end.Verdict == driver.Rejected, workFails)
	if end.Verdict != driver.Done {
		return
	}
	seen.noteIf(goal.Earliest != 0, windowKept)
	seen.noteIf(goal.Place != "", placeVisited)
	seen.noteIf(out.Late, lateStop)
	if goal.Key.Index() < len(job.Stops)-1 {
		return
	}
	seen.noteIf(len(job.Stops) == 1, targetDone)
	seen.noteIf(goal.Kind() == mission.Dropoff, deliveryDone)
	seen.noteIf(len(job.Stops) > 1 && !job.Delivery, sequenceDone)
	seen.noteIf(job.Priority > 0, urgentDone)
	if job.Every != 0 {
		seen.noteIf(slices.Contains(c.rounds, job.ID), patrolAgain)
		c.rounds = append(c.rounds, job.ID)
	}
}

func (c *censusTaker) ended(w *World) {
	c.seen.noteIf(w.Sent.Lost > 0, messagesLost)
	c.seen.noteIf(w.Sent.Relayed > 0, relayed)
	for _, check := range w.checks {
		if f, ok := check.(*faithful); ok {
			c.seen.noteIf(f.checked, firstPlanSet)
		}
	}
}

// census counts in how many runs each thing has happened.
type census struct {
	sync.Mutex
	runs   int
	counts map[occurrence]int
}

func (c *census) add(seen sightings) {
	c.Lock()
	defer c.Unlock()
	if c.counts == nil {
		c.counts = map[occurrence]int{}
	}
	c.runs++
	for o := range seen {
		c.counts[o]++
	}
}

// judge prints the counts, and fails the test if anything is rare. A few runs cannot tell.
func (c *census) judge(t *testing.T) {
	const fewRuns, rare = 300, 0.02
	var table strings.Builder
	for _, o := range occurrences {
		share := float64(c.counts[o]) / float64(c.runs)
		fmt.Fprintf(&table, "%6.1f%%  %s\n", 100*share, o)
		if c.runs >= fewRuns && share < rare {
			t.Errorf("in only %d of %d runs %s", c.counts[o], c.runs, o)
		}
	}
	if c.runs > 1 {
		t.Logf("in %d runs:\n%s", c.runs, &table)
	}
}
