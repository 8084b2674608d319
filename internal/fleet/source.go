//go:build ros

package fleet

import (
	"math"
	"time"

	"auction_routing/internal/ros"
	"auction_routing/internal/wire"
)

var latched = ros.QoS{Reliable: true, Latched: true, Depth: 1}

// source is the topics of one robot's node, and the newest message on each.
type source struct {
	statuses            *ros.Subscription
	jobs, paces, states *ros.Subscription // each is nil if it is not allowed

	status *Status // cleaned; nil before the first
	detail wire.JobStatusArray
	pace   wire.Pace
	state  *Sighting
	charge *int
}

func newSource(own *ros.Node, node string, clock *moments) (s *source, err error) {
	s = &source{}
	s.statuses, err = ros.Collect(own, wire.StatusType, node+statusSuffix, latched, func(status *wire.Status, _ ros.Info) {
		Clean(status)
		clock.hear(status.Moment)
		s.status = &Status{Status: *status}
		s.refresh()
	})
	if err != nil {
		return nil, err
	}
	s.jobs = optional(own, wire.JobStatusArrayType, node+"/jobs", latched, func(jobs *wire.JobStatusArray) {
		CleanJobs(jobs)
		s.detail = *jobs
		s.refresh()
	})
	s.paces = optional(own, wire.PaceType, node+"/pace", latched, func(pace *wire.Pace) {
		finite(&pace.Speed, &pace.Overhead)
		s.pace = *pace
		s.refresh()
	})
	s.states = optional(own, wire.RobotStateType, node+"/state", ros.QoS{Depth: 1}, func(state *wire.RobotState) {
		clock.hear(state.Moment)
		s.hearState(state)
	})
	return s, nil
}

func optional[T any](own *ros.Node, typeName, topic string, qos ros.QoS, receive func(*T)) *ros.Subscription {
	subscription, err := ros.Collect(own, typeName, topic, qos, func(m *T, _ ros.Info) { receive(m) })
	if err != nil {
		own.Logger().Debug("going on without a topic", "cause", err)
		return nil
	}
	return subscription
}

func (s *source) hearState(state *wire.RobotState) {
	CleanState(state)
	s.state = &Sighting{*state, time.Now()}
	if len(state.Charge) == 0 {
		return
	}
	// A level that wavers between two whole percents is no news.
	if percent := 100 * state.Charge[0]; s.charge == nil || math.Abs(percent-float64(*s.charge)) >= 0.99 {
		s.charge = new(int(math.Round(percent)))
		s.refresh()
	}
}

// refresh makes a new Status, so that callers can tell news by the pointer.
func (s *source) refresh() {
	if s.status != nil {
		s.status = &Status{s.status.Status, s.detail, s.pace, s.charge}
	}
}

// drain takes the messages that have come. A large status that is replaced meanwhile is never read.
func (s *source) drain() {
	for _, subscription := range []*ros.Subscription{s.statuses, s.jobs, s.paces, s.states} {
		if subscription != nil {
			subscription.Drain()
		}
	}
}

func (s *source) heard() bool { return s.status != nil && s.statuses.Publishers() > 0 }
