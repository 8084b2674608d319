// Command auction plans, simulates, checks and draws missions from files. It needs no ROS.
package main

import (
	"os"

	"auction_routing/internal/cli"
)

func main() {
	root := cli.Root("auction", "Divide targets among robots by auction, from a mission file",
		`  auction solve examples/office.yaml --plot plan.png
  auction solve examples/targets.csv --robots examples/robots.csv --csv plan.csv
  auction check examples/office.yaml`,
		solveCommand(), compareCommand(), simulateCommand(), checkCommand(), plotCommand(), replayCommand())
	os.Exit(cli.Run(withInputFlags(root)))
}
