package missionfile

import (
	"fmt"

	"go.yaml.in/yaml/v3"

	"auction_routing/internal/files/tsplib"
	"auction_routing/internal/mission"
)

// parseTSPLIB builds the tree of a mission file with a target for each node.
func (r *reader) parseTSPLIB(text string) (*yaml.Node, error) {
	problem, err := tsplib.Parse(text)
	if err != nil {
		return nil, err
	}
	for _, w := range problem.Warnings {
		r.warn(w.Line, "%s", w.Text)
	}
	targets := sequence(1)
	for _, n := range problem.Nodes {
		targets.Content = append(targets.Content, set(pointNode(n.Line, n.X, n.Y), "id", scalar(n.Line, n.Number)))
	}
	return targetList.tree(targets), nil
}

// addSalesman makes a TSPLIB file the problem that it was written as.
func (f *File) addSalesman(path string) {
	first := f.Mission.Jobs[0]
	f.Mission.Robots = []mission.Robot{{Name: "robot1", At: first.Stops[0].At, Home: new(first.Stops[0].At), Capacity: mission.Unit}}
	f.Warnings = append(f.Warnings, fmt.Sprintf(
		"%s: TSPLIB names no robots, so one starts and ends at node %s; --robots gives others", path, first.ID))
}
