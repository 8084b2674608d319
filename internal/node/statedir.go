package node

import (
	"cmp"
	"os"
	"path/filepath"
	"strings"
)

// auto is the value of a parameter that the node works out for itself.
const auto = "auto"

// stateDir returns the folder for the node's files, or nothing if it keeps none.
//
// Without a folder of the user's, each ROS domain has its own, and so has each simulation. Robots of
// one name in two domains are two robots, and jobs from a simulation must never move a real one.
func (p *Params) stateDir() (string, error) {
	dir := p.StateDir
	if dir == auto {
		team := "domain-" + cmp.Or(os.Getenv("ROS_DOMAIN_ID"), "0")
		if p.UseSimTime {
			team += "-simulated"
		}
		dir = filepath.Join(cmp.Or(os.Getenv("ROS_HOME"), "~/.ros"), "auction_routing", team)
	}
	rest, underHome := strings.CutPrefix(dir+"/", "~/")
	if !underHome {
		return dir, nil
	}
	home, err := os.UserHomeDir()
	return filepath.Join(home, rest), err
}
