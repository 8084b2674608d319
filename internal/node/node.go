//go:build ros

package node

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"auction_routing/internal/robot"
	"auction_routing/internal/ros"
	"auction_routing/internal/ros/param"
	"auction_routing/internal/team"
	"auction_routing/internal/team/ledger"
)

// node is the robot and its endpoints. All of it belongs to the goroutine that spins.
type node struct {
	ros    *ros.Node
	log    *slog.Logger
	params *Params
	cfg    team.Config
	robot  *robot.Robot

	started time.Time
	awake   bool // a step is queued
	ticker  *time.Timer
	doze    doze
	faults  map[string]string // by their source
	sim     simClock
	polled  []*ros.Subscription // /clock and then TF, which come too often to wake for

	graph graph
	channels
	orders
	pose
	floor
	navigation
	sight   sight
	docking docking
	storage
	learnt
	routes
	status
	state
	outlines
}

// Run runs one robot on r until ctx ends.
func Run(ctx context.Context, r *ros.Node) error {
	n := &node{ros: r, log: r.Logger(), params: Defaults(), started: time.Now(), faults: map[string]string{}}
	if err := r.DeclareParameters(n.params.Specs(), param.Hooks{Validate: n.params.Validate, Apply: n.reconfigure}); err != nil {
		return err
	}
	name := cmp.Or(n.params.RobotName, strings.Trim(r.Namespace(), "/"), "robot")
	var err error
	n.cfg, err = n.params.member(name, rand.Uint64())
	if err != nil {
		return err
	}
	n.cfg.Epoch = ledger.Stamp(max(n.started.UnixMilli(), 0))
	body := n.params.robot(name)
	if err := body.Body.Validate(); err != nil {
		return err
	}
	saved, err := n.openJournal()
	if err != nil {
		return err
	}
	defer n.closeJournal()
	n.robot = robot.New(body, team.New(n.cfg, saved), n.params.driver(n.cfg.Incarnation))

	for _, connect := range []func() error{
		n.openMemory, n.connectGraph, n.connectClock, n.connectTeam, n.connectPose, n.connectFloor, n.connectNavigation, n.connectDocking,
		n.connectSight, n.connectRoutes, n.connectStatus, n.connectOrders, n.connectTraffic, n.connectPace, n.connectState,
	} {
		if err := connect(); err != nil {
			return err
		}
	}
	n.log.Info("started", "robot", name, "fleet", n.params.Fleet, "objective", n.cfg.Objective, "rule", n.cfg.Rule)
	n.ticker = time.AfterFunc(team.TickInterval, func() { r.Post(n.step) })
	defer n.ticker.Stop()
	return errors.Join(r.Spin(ctx), n.shutDown())
}

func (n *node) reconfigure(changed []string) {
	n.robot.Config, n.robot.Driver.Config = n.params.robot(n.cfg.Name), n.params.driver(n.cfg.Incarnation)
	touches := func(names ...string) bool {
		return slices.ContainsFunc(names, func(name string) bool { return slices.Contains(changed, name) })
	}
	if touches("robot_radius", "allow_unknown") {
		n.rebuildFloor()
	}
	if touches("speed", "capabilities", "max_distance", "start_pose", "capacity", "home_by", "battery_runtime") {
		n.robot.Member.Agent().Replan()
	}
}

// uptime is the monotonic clock of the state machines.
func (n *node) uptime() time.Duration { return time.Since(n.started) }

// wake queues one step for all the events that are waiting.
func (n *node) wake() {
	if !n.awake {
		n.awake = true
		n.ros.Post(n.step)
	}
}

func (n *node) step() {
	n.awake = false
	n.readGraph()
	n.poll()
	pose, lost := n.locator.locate(n.now())
	in := robot.Input{Wall: n.uptime(), Time: n.elapsed(), At: pose.At, Yaw: pose.Yaw, Lost: lost, NoMap: n.noMap}
	in.Date, in.SharedDate, in.DockReady = ledger.TimeOf(n.now()), n.params.UseSimTime, n.dockReady()
	n.unplaced.release(n.uptime(), n.placeable)
	in.NavReady, in.PathReady, in.WorkReady = n.readiness()

	n.show(pose.At)
	out := n.robot.Step(in)
	in = n.robot.Input()
	for _, note := range out.Notes {
		n.log.Log(context.Background(), note.Level, note.Text)
	}
	n.broadcast(out.Messages)
	for _, task := range out.Tasks {
		background(n, task, n.robot.Finish)
	}
	if out.Save != nil {
		n.save(out.Save)
	}
	n.answer(out.Answers)
	n.wipe(out.Drive.Wipe, out.Wipe)
	n.drive(out.Drive)
	n.dock(out.Dock)
	n.publishRoute(in, out.Changed)
	n.publishStatus(out.Changed)
	n.publishState(&in)
	n.publishTeammates(&in)
	n.publishPace(out.Learnt)
	n.keepMemory(out.Remembers)
	busy := out.Changed || n.robot.Busy() || n.statusStale || len(n.unplaced) > 0
	n.ticker.Reset(n.doze.next(n.uptime(), busy, n.robot.Member.BeatInterval()))
}

func (n *node) poll() {
	for _, s := range n.polled {
		s.Drain()
	}
}

// background runs work off the event loop, and then on it passes the result to done.
func background[T any](n *node, work func() T, done func(T)) {
	go func() {
		result := work()
		n.ros.Post(func() {
			done(result)
			n.wake()
		})
	}()
}

// fault records that something is wrong, or with a nil error that it no longer
// is. Each fault is logged once, and stays in the status while it lasts.
func (n *node) fault(source string, err error) {
	switch {
	case err == nil && n.faults[source] != "":
		delete(n.faults, source)
		n.statusStale = true
	case err != nil && n.faults[source] != err.Error():
		n.faults[source], n.statusStale = err.Error(), true
		n.log.Error(source + ": " + err.Error())
	}
}

// shutDown stops the robot, finishes its journal, and tells the team.
func (n *node) shutDown() error {
	const patience = 3 * time.Second
	ctx, stop := context.WithTimeout(context.Background(), patience)
	defer stop()
	n.robot.Stop()
	var check func()
	check = func() {
		n.step()
		if n.robot.Stopped() && !n.writing && !n.paceFile.saving && !n.memoryFile.saving && !n.redraw.busy {
			stop()
		} else {
			time.AfterFunc(team.TickInterval, func() { n.ros.Post(check) })
		}
	}
	n.ros.Post(check)
	err := n.ros.Spin(ctx)
	n.withdrawPath()
	n.broadcast(n.robot.Member.Leave())
	return err
}
