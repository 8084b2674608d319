//go:build ros

package node

import (
	"errors"
	"maps"
	"slices"
	"time"

	"auction_routing/internal/ros"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/view/display"
	"auction_routing/internal/wire"
)

// status publishes what people and tools want to know.
type status struct {
	statuses    *ros.Publisher[wire.Status]
	jobs        *ros.Publisher[wire.JobStatusArray] // nil if it is not allowed
	markers     *ros.Publisher[msg.MarkerArray]
	diagnostics *ros.Publisher[msg.DiagnosticArray]

	latest      wire.Status
	latestJobs  wire.JobStatusArray
	traffic     *display.Traffic // as the markers show it
	statusStale bool
	report      throttle
	diagnosedAt time.Duration
}

func (n *node) connectStatus() error {
	var errs [3]error
	n.statuses, errs[0] = ros.NewPublisher[wire.Status](n.ros, wire.StatusType, "~/status", latched)
	n.markers, errs[1] = ros.NewPublisher[msg.MarkerArray](n.ros, msg.MarkerArrayType, "~/markers", latched)
	n.diagnostics, errs[2] = ros.NewPublisher[msg.DiagnosticArray](n.ros, msg.DiagnosticArrayType, "/diagnostics", ros.QoS{Reliable: true})
	n.optional(n.announce())
	var err error
	n.jobs, err = ros.NewPublisher[wire.JobStatusArray](n.ros, wire.JobStatusArrayType, "~/jobs", latched)
	n.optional(err)
	return errors.Join(errs[:]...)
}

// announce tells `fleet` where to find this node.
func (n *node) announce() error {
	nodes, err := ros.NewPublisher[msg.String](n.ros, msg.StringType, n.params.Fleet+wire.NodesTopic, latched)
	if err != nil {
		return err
	}
	return nodes.Publish(&msg.String{Data: n.ros.FullName()})
}

func (n *node) publishStatus(changed bool) {
	n.statusStale = n.statusStale || changed
	if n.statusStale && n.report.due(n.uptime()) {
		view := n.robot.Member.Status()
		s := wire.NewStatus(&view, n.cfg.Objective, n.cfg.Rule)
		s.Header, s.Robot, s.Fleet, s.Activity, s.Adopted = n.header(), n.cfg.Name, n.params.Fleet, n.robot.Activity(), n.latest.Adopted
		s.Roster, s.Moment = wire.NewRoster(view.Roster, n.now()), n.robot.Member.TeamMoment()
		s.Closures = wire.NewClosures(&view, n.now())
		if s.Auction != n.latest.Auction {
			s.Adopted = s.Header.Stamp
		}
		for _, source := range slices.Sorted(maps.Keys(n.faults)) {
			s.Problems = append(s.Problems, source+": "+n.faults[source])
		}
		s.Problems = append(s.Problems, n.robot.Hindrances()...)
		j := wire.NewJobStatuses(&view)
		j.Header = s.Header
		n.latest, n.latestJobs, n.traffic, n.statusStale = s, j, n.trafficView(), false
		statuses, jobs, markers, traffic := n.statuses, n.jobs, n.markers, n.traffic
		n.publishSlowly(&n.report, statuses.Name(), func() error {
			var err error
			if jobs != nil { // first, so that whoever reads a status has its jobs
				err = jobs.Publish(&j)
			}
			return errors.Join(err, statuses.Publish(&s), markers.Publish(display.Markers(&s, &j, traffic)))
		})
	}
	if n.uptime()-n.diagnosedAt >= time.Second {
		n.diagnosedAt = n.uptime()
		n.statusStale = n.statusStale || n.traffic != nil && !n.traffic.Same(n.trafficView())
		publish(n, n.diagnostics, &msg.DiagnosticArray{
			Header: msg.Header{Stamp: msg.NewTime(n.now())}, Status: []msg.DiagnosticStatus{display.Diagnose(n.ros.FullName(), &n.latest, &n.latestJobs)},
		})
	}
}
