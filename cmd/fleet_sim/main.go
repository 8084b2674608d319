//go:build ros

// Command fleet_sim stands in for Gazebo and Nav2, for the robots of a mission file.
package main

import (
	"context"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"auction_routing/internal/cli"
	"auction_routing/internal/files/missionfile"
	"auction_routing/internal/fleetsim"
	"auction_routing/internal/ros"
	"auction_routing/internal/standin"
)

func main() {
	var cfg fleetsim.Config
	root := cli.Root("fleet_sim MISSION", "Simulate a mission's robots, without physics, behind Nav2's interfaces",
		`  fleet_sim examples/office.yaml
  fleet_sim examples/office.yaml --speed 10 --ros-args --log-level warn`)
	root.Args = cobra.ExactArgs(1)
	root.Flags().Float64Var(&cfg.Speed, "speed", 1, "simulate `N` seconds per real one; 0 starts paused")
	root.Flags().BoolVar(&cfg.GlobalTF, "global-tf", false, "publish on /tf with prefixed frames, as a TurtleBot 3 does")
	root.Flags().BoolVar(&cfg.FollowPath, "follow-path", false, "also serve the controller's follow_path, which nodes prefer among teammates")
	root.Flags().BoolVar(&cfg.TurtleBot4, "turtlebot4", false, "dock as a TurtleBot 4 does, with the lidar off on the dock; without chargers, each robot starts on a dock of its own")
	var obstacles []string
	root.Flags().StringArrayVar(&obstacles, "obstacle", nil, standin.ObstacleUsage)
	root.RunE = func(cmd *cobra.Command, args []string) (err error) {
		cfg.Obstacles, err = standin.ParseObstacles(obstacles)
		if err != nil {
			return cli.BadInput(err)
		}
		if !(cfg.Speed >= 0 && cfg.Speed <= fleetsim.MaxSpeed) {
			return cli.BadInput(fmt.Errorf("--speed is %v, but must be from 0 to %d", cfg.Speed, fleetsim.MaxSpeed))
		}
		if err := cli.Interruptible(cmd.Context(), func() error { return cli.BadInput(load(cmd, args[0], &cfg)) }); err != nil {
			return err
		}
		return run(cmd.Context(), cfg)
	}
	own, _ := ros.SplitArgs(os.Args[1:])
	root.SetArgs(own)
	os.Exit(cli.Run(root))
}

func load(cmd *cobra.Command, path string, cfg *fleetsim.Config) error {
	file, err := missionfile.Load(path)
	if err != nil {
		return err
	}
	if len(file.Mission.Robots) == 0 {
		return fmt.Errorf("%s: there are no robots to simulate", path)
	}
	cfg.Robots, cfg.RobotRadius, cfg.Chargers = file.Mission.Robots, file.RobotRadius, file.Mission.Site.Chargers
	cfg.Floor, cfg.Grid, err = file.LoadFloor()
	cli.Warn(cmd, file.Warnings...)
	return err
}

func run(ctx context.Context, cfg fleetsim.Config) error {
	node, err := ros.Init(os.Args, "fleet_sim")
	if err != nil {
		return cli.BadInput(err)
	}
	defer node.CloseAtExit()
	return fleetsim.Run(ctx, node, cfg)
}
