// Command auction plans, checks and draws missions from files. It needs no ROS.
package main

import (
	"os"

	"auction_routing/internal/cli"
)

func main() {
	os.Exit(cli.Run(cli.Root("auction", "Divide targets among robots by auction, from a mission file",
		`  auction solve examples/office.yaml --plot plan.png
  auction check examples/office.yaml`,
		solveCommand(), checkCommand(), plotCommand())))
}
