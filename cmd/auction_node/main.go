//go:build ros

// Command auction_node is one robot's node: it bids for targets, and drives to those that it wins.
package main

import (
	"os"

	"github.com/spf13/cobra"

	"auction_routing/internal/cli"
	"auction_routing/internal/node"
	"auction_routing/internal/ros"
)

func main() {
	root := cli.Root("auction_node", "Bid for targets on behalf of one robot, and drive to those that it wins",
		`  auction_node --ros-args -r __ns:=/tb1 --params-file turtlebot4.yaml
  auction_node --ros-args -r __ns:=/tb1 -p pose_source:=fixed -p "start_pose:=[0.0, 0.0]" -p use_map:=false`)
	root.Args = cobra.NoArgs
	root.RunE = func(cmd *cobra.Command, _ []string) error {
		r, err := ros.Init(os.Args, "auction_node")
		if err != nil {
			return cli.BadInput(err)
		}
		defer r.CloseAtExit()
		return node.Run(cmd.Context(), r)
	}
	own, _ := ros.SplitArgs(os.Args[1:])
	root.SetArgs(own)
	os.Exit(cli.Run(root))
}
