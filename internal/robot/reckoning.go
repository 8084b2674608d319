package robot

import (
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot/dock"
	"auction_routing/internal/travel"
)

// reckoning gives a robot a pose on its dock. A TurtleBot 4 turns its lidar off there, and AMCL then says nothing.
// But a robot that reports being docked has not moved, so it can bid, and claim its way off the dock.
type reckoning struct {
	seat    *travel.Pose  // on the dock; nil if it is not known. It outlasts a restart
	staging *travel.Pose  // where it has just undocked to; else nil
	until   time.Duration // for which that counts, on the wall clock
	reckons bool          // the pose of this step is one of those
}

// reckon fills in the pose of a robot that has none, if it can. dockPose returns that on its dock, or nil.
func (k *reckoning) reckon(in *Input, docker *dock.Docker, dockPose func() *travel.Pose) {
	docked := docker.Touches() || docker.Senses(dock.On) || k.seat != nil && docker.JustMoved()
	switch {
	case docker.Senses(dock.Off) && !docked:
		k.seat = nil
	case docked && in.Lost == "" && docker.Moving() == dock.None && (k.seat == nil || travel.Apart(k.seat.At, in.At) > offDock):
		k.seat = &travel.Pose{At: in.At, Yaw: in.Yaw}
	case docked && in.Lost != "" && k.seat == nil:
		k.seat = dockPose()
	}
	if in.Lost == "" || in.Wall > k.until {
		k.staging = nil
	}
	pose := k.staging
	if docked {
		pose = k.seat
	}
	k.reckons = in.Lost != "" && pose != nil
	if k.reckons {
		in.At, in.Yaw, in.Lost = pose.At, pose.Yaw, ""
		in.NavReady = false // Nav2 cannot drive on a pose that only this node has
	}
}

// undocked lets the robot keep its jobs while its lidar spins up.
func (k *reckoning) undocked(now time.Duration, at mission.Point) {
	const patience = 15 * time.Second
	if k.reckons && k.seat != nil {
		k.staging, k.until = &travel.Pose{At: at, Yaw: k.seat.Yaw}, now+patience
	}
}
