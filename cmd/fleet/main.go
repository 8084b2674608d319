//go:build ros

// Command fleet sends jobs to a running team of robots, and watches and steers it.
package main

import (
	"fmt"
	"os"
	"time"

	"auction_routing/internal/cli"
	"auction_routing/internal/fleet"
	"auction_routing/internal/ros"
	"auction_routing/internal/wire"
)

// options are the flags that all commands share.
type options struct {
	fleet   string
	timeout time.Duration
}

func main() {
	var o options
	root := cli.Root("fleet", "Send jobs to a running team of robots, and watch and steer it",
		`  fleet send examples/office.yaml --wait
  fleet status --watch
  fleet web
  fleet pause --fleet /night_shift --ros-args --enclave /operator`,
		sendCommand(&o), statusCommand(&o), webCommand(&o), cancelCommand(&o), settleCommand(&o), closeCommand(&o), reopenCommand(&o),
		switchCommand(&o, fleet.Pause, "Stop every robot where it is"),
		switchCommand(&o, fleet.Resume, "Let the robots drive on, after a pause or a restart from disk"),
		robotCommand(&o, fleet.Withdraw, "Take a robot off the team; it hands its jobs back"),
		robotCommand(&o, fleet.Rejoin, "Let a withdrawn robot bid again"),
		robotCommand(&o, fleet.Clear, "Tell the team that a silent robot has been taken away"))
	flags := root.PersistentFlags()
	flags.StringVar(&o.fleet, "fleet", wire.DefaultFleet, "the team, by the `PREFIX` in its robots' parameter fleet")
	flags.DurationVar(&o.timeout, "timeout", 10*time.Second, "fail if no robot is heard for this `DURATION`")
	own, _ := ros.SplitArgs(os.Args[1:])
	root.SetArgs(own)
	os.Exit(cli.Run(root))
}

// connect runs work with a client to the fleet.
func (o *options) connect(work func(*fleet.Client) error) error {
	if err := wire.ValidateFleet("--fleet", o.fleet); err != nil {
		return cli.BadInput(err)
	}
	if o.timeout <= 0 {
		return cli.BadInput(fmt.Errorf("--timeout is %v, but must be more than 0", o.timeout))
	}
	node, err := ros.Init(os.Args, fmt.Sprintf("fleet_%d", os.Getpid()))
	if err != nil {
		return cli.BadInput(err)
	}
	defer node.CloseAtExit()
	return work(fleet.NewClient(node, o.fleet, o.timeout))
}
