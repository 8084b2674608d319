package ledger

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"auction_routing/internal/mission"
)

// A robot that begins a job of several stops says so in a record of its own. Only
// that robot, or an operator, ends the record of a load. So nothing that happens
// to the job, such as a cancel or a visit in a split team, can make the team forget it.

// continues reports whether p is progress with the open job.
func (p *Record) continues(job *Record) bool {
	return p.sameWork(job) && (p.Delivery || p.Round == job.Round)
}

// progress returns that of the robots which have begun the open job, the furthest and then the earliest first.
// There are several only if they could not hear each other. They finish one after another.
func (a *acceptances) progress(job *Record) (all []*Record) {
	for _, p := range a.byName[name{Progress, job.ID}] {
		if p.continues(job) {
			all = append(all, p)
		}
	}
	slices.SortFunc(all, func(a, b *Record) int {
		return cmp.Or(cmp.Compare(b.Made, a.Made), cmp.Compare(a.Since, b.Since), a.Dot.compare(b.Dot))
	})
	return all
}

// view returns the open job of an id, with where its places are and how far it has come, or nil.
func (a *acceptances) view(id string) *Record {
	job := a.current(name{Job, id})
	if job == nil {
		return nil
	}
	job = a.located(job)
	begun := a.progress(job)
	if begun == nil {
		return job
	}
	view := *job
	view.Robot, view.Made, view.Late = begun[0].Robot, begun[0].Made, begun[0].Late
	return &view
}

// Loads returns the records of all loads that are aboard a robot, by id and robot.
// One with no stop made is being loaded.
func (l *Ledger) Loads() (loads []Record) {
	for p := range l.accepted.loads {
		loads = append(loads, *p)
	}
	slices.SortFunc(loads, func(a, b Record) int {
		return cmp.Or(strings.Compare(a.ID, b.ID), strings.Compare(a.Robot, b.Robot), a.Dot.compare(b.Dot))
	})
	return loads
}

// Carries reports whether a load belongs to a job that is open, so that its robot will deliver it.
func (l *Ledger) Carries(load *Record) bool {
	job := l.accepted.current(name{Job, load.ID})
	return job != nil && load.continues(job)
}

// Delivers reports whether a robot has a load that it is still to deliver.
func (l *Ledger) Delivers(robot string) bool {
	for p := range l.accepted.loads {
		if p.Robot == robot && l.Carries(p) {
			return true
		}
	}
	return false
}

// Aboard returns how much a robot carries. A pickup that it has only begun counts, since a crash may have hidden its end.
func (l *Ledger) Aboard(robot string) (aboard mission.Load) {
	for p := range l.accepted.loads {
		if p.Robot == robot {
			aboard = min(aboard+p.Load, mission.MaxLoad)
		}
	}
	return aboard
}

// Stranded returns how much a robot carries that no open job will have it drop off.
func (l *Ledger) Stranded(robot string) (stranded mission.Load) {
	for p := range l.accepted.loads {
		if p.Robot == robot && (!l.Carries(p) || l.accepted.view(p.ID).Robot != robot) {
			stranded = min(stranded+p.Load, mission.MaxLoad)
		}
	}
	return stranded
}

// carrier returns a robot that has the load of an id aboard, if any has.
func (l *Ledger) carrier(id string) (load *Record) {
	for _, p := range l.accepted.byName[name{Progress, id}] {
		if p.Delivery && (load == nil || p.Dot.compare(load.Dot) < 0) {
			load = p
		}
	}
	return load
}

// base returns the acceptance behind an open job.
func (l *Ledger) base(r *Record) Record { return *l.accepted.current(r.name()) }

// Begin notes that robot has begun the open job r, which nobody has yet.
func (l *Ledger) Begin(r Record, robot string, now Time) Delta {
	r = l.base(&r)
	r.Kind, r.Dot, r.Robot, r.Since = Progress, l.nextDot(), robot, now
	r.Aliases, r.Replaces, r.Sent, r.KeptUp, r.FailedBy, r.Note = nil, nil, 0, 0, nil, ""
	r.Moment, r.Retimed = l.Moments.Next(), 0
	return Delta{Records: []Record{r}}
}

// Restore notes again how far a robot has come with a job that is still open, as the record r of that job says.
func (l *Ledger) Restore(r Record, now Time) Delta {
	d := l.Begin(r, r.Robot, now)
	d.Records[0].Made, d.Records[0].Late = r.Made, r.Late
	return d
}

// Visit notes that robot has made the next stop of the open job r, late or not.
// After the last stop the job is done, or its next round is open.
func (l *Ledger) Visit(r Record, robot string, now Time, late bool) Delta {
	job := l.base(&r)
	begun := l.accepted.progress(&job)
	if int(r.Made)+1 < r.Stops() {
		var p Record
		if begun != nil {
			p = *begun[0]
		} else {
			p = l.Begin(r, robot, now).Records[0]
		}
		p.Made, p.Late = p.Made+1, p.Late || late
		return Delta{Records: []Record{p}}
	}
	if r.Delivery && len(begun) > 1 && begun[1].Made > 0 {
		return l.drop(begun[0])
	}
	if r.Delivery {
		begun = begun[:1] // another robot's pickup was cut short, and is for an operator to settle
	}
	job.Robot, job.Late = robot, r.Late || late
	d := l.drop(begun...)
	d.Append(l.finish(job, now))
	return d
}

// finish ends the acceptance r as done, or opens its next round.
func (l *Ledger) finish(r Record, now Time) Delta {
	r.Note = ""
	if r.Every == 0 {
		return l.end(r, Done, l.Moments.Next())
	}
	r.KeptUp = now
	return nextRound(r, now)
}

func nextRound(r Record, now Time) Delta {
	r.Round, r.Since, r.FailedBy, r.Robot, r.Late = min(r.Round+1, MaxCounter), now, nil, "", false
	return Delta{Records: []Record{r}}
}

// drop ends records of progress.
func (l *Ledger) drop(progress ...*Record) (d Delta) {
	for _, p := range progress {
		d.Ended = append(d.Ended, p.ends(l.tick())...)
	}
	return d
}

// Release has the open job r, which is no delivery, start again from its first stop, with any robot.
func (l *Ledger) Release(r Record) Delta { return l.drop(l.accepted.progress(new(l.base(&r)))...) }

// Failure is how a robot has failed at a stop.
type Failure int

// The failures.
const (
	Missed   Failure = iota // another robot may do better
	Final                   // no robot would
	Unloaded                // the first attempt at a pickup was turned down, so nothing is aboard
)

// Blame notes that robot could not make the next stop of the open job r. It is left to
// others, unless the failure is final, enough have tried, or the load may be aboard.
//
// While teammates are missing, one of them may be doing the job, or may be why a load
// has gone. Then neither the number of failures nor a pickup that is turned down ends it.
func (l *Ledger) Blame(r Record, robot, why string, how Failure, missing bool, now Time) (d Delta) {
	job := l.base(&r)
	final := how == Final || how == Unloaded && !missing
	switch begun := l.accepted.progress(&job); {
	case begun == nil:
	case !r.Delivery:
		d = l.drop(begun...)
	case how == Unloaded && len(begun) > 1: // another robot has the load
		return l.drop(begun[0])
	case how == Unloaded:
		d = l.drop(begun[0])
	default:
		final = true
	}
	job.FailedBy, job.Note = failures(job.FailedBy, robot), mission.Plain(why)
	if final || len(job.FailedBy) == MaxFailures && !missing {
		d.Append(l.giveUp(job, now))
	} else {
		d.Records = append(d.Records, job)
	}
	return d
}

// GiveUp ends the open job r as failed. Of a patrol it ends only the round.
func (l *Ledger) GiveUp(r Record, now Time) Delta { return l.giveUp(l.base(&r), now) }

func (l *Ledger) giveUp(r Record, now Time) Delta {
	if r.Every != 0 {
		return nextRound(r, now)
	}
	return l.end(r, Failed, l.Moments.Next())
}

// Settlement is what a person has done with a load. Programs may compare these strings.
type Settlement string

// The settlements.
const (
	LoadDelivered Settlement = "delivered" // the job is done
	LoadReturned  Settlement = "returned"  // to the pickup; the job is sold again if it is open
	LoadRemoved   Settlement = "removed"   // the job is cancelled if it is open
)

// Settlements lists them.
var Settlements = []Settlement{LoadDelivered, LoadReturned, LoadRemoved}

// Settle takes the load of a delivery off the given robots, or with none off all that have it aboard.
// If another still has one, as after a split, the job goes on with that.
func (l *Ledger) Settle(id string, robots []string, how Settlement, o Order, now Time) (Delta, error) {
	load, subject := l.carrier(id), Subject("settle", id)
	switch {
	case !slices.Contains(Settlements, how):
		return Delta{}, fmt.Errorf("the outcome %q is not one of %v", mission.Plain(string(how)), Settlements)
	case o.ID != 0 && o.Given < MaxMoment && l.marked(subject) == o.Given: // a copy of this order has done it
		return Delta{}, nil
	case l.marked(subject) > o.Given || l.acceptedAfter(name{Progress, id}, o) || l.acceptedAfter(name{Job, id}, o):
		return Delta{}, ErrOvertaken
	case load == nil:
		return Delta{}, fmt.Errorf("no robot has a load of %q aboard", mission.Plain(id))
	}
	all := l.accepted.byName[load.name()]
	settled := slices.DeleteFunc(slices.Clone(all), func(p *Record) bool { return robots != nil && !slices.Contains(robots, p.Robot) })
	slices.SortFunc(settled, func(a, b *Record) int { return a.Dot.compare(b.Dot) })
	d := l.drop(settled...)
	d.Records = append(d.Records, l.mark(subject, o))
	switch ending := l.endings.byID[id]; {
	case len(settled) < len(all):
	case l.Carries(load) && how == LoadDelivered:
		d.Append(l.finish(*l.accepted.current(name{Job, id}), now))
	case l.Carries(load) && how == LoadRemoved:
		d.Append(l.end(*l.accepted.current(name{Job, id}), Cancelled, o.Given))
	case how == LoadDelivered && ending != nil && ending.State != Done && ending.sameWork(load):
		done := *ending
		done.State, done.Stamp, done.Note = Done, l.tick(), ""
		d.Records = append(d.Records, done)
	}
	return d, nil
}
