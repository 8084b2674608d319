package main

import (
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"auction_routing/internal/cli"
	"auction_routing/internal/files/missionfile"
	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
	"auction_routing/internal/travel"
)

// input is a mission file, laid out on its floor.
type input struct {
	path     string
	file     *missionfile.File
	grid     *mission.Grid // nil without a map
	floor    travel.Floor  // with no area closed
	problem  *planner.Problem
	closures *planner.Closures
}

// inputOptions holds the flags that say how every command reads its mission.
var inputOptions missionfile.Options

// withInputFlags gives those flags to the commands of root.
func withInputFlags(root *cobra.Command) *cobra.Command {
	flags := root.PersistentFlags()
	flags.StringVar(&inputOptions.Robots, "robots", "", "take the robots from `FILE`, a CSV or TSV list or a mission file")
	flags.StringVar(&inputOptions.Site, "site", "", "take the site from `FILE`, a mission file or a list of named places")
	flags.StringVar(&inputOptions.Map, "map", "", "take the map from `FILE`, the YAML of Nav2's map_server")
	flags.StringVar(&inputOptions.Encoding, "encoding", "", missionfile.EncodingUsage)
	flags.StringVar(&inputOptions.Angles, "angles", "", missionfile.AnglesUsage)
	flags.Func("start", "count times of day in the file from this `TIME`, such as 08:00 (default: now)", func(text string) (err error) {
		inputOptions.Start, err = mission.TimeOfDay(text, time.Now())
		return err
	})
	return root
}

// load reads a mission and its map, and prints the warnings.
func load(cmd *cobra.Command, path string) (*input, error) {
	file, err := inputOptions.Load(path)
	if err != nil {
		return nil, cli.BadInput(err)
	}
	floor, grid, err := file.LoadFloor()
	if err != nil {
		return nil, cli.BadInput(fmt.Errorf("%s: %w", path, err))
	}
	cli.Warn(cmd, file.Warnings...)
	problem, closures, err := planner.LayOut(&file.Mission, floor, file.RobotRadius)
	if err != nil {
		return nil, cli.BadInput(fmt.Errorf("%s: %w", path, err))
	}
	for i := range problem.Robots {
		switch r, home := problem.For(i).Robots[i], problem.Route(i, nil).Length; {
		case home > r.Range:
			cli.Warn(cmd, fmt.Sprintf("robot %q can take no job: its home is %.1f m away, beyond its max_distance of %v m", r.Name, home.Metres(), r.MaxDistance))
		case r.Homeless:
			cli.Warn(cmd, fmt.Sprintf("no path leads to the home of robot %q, so it parks elsewhere", r.Name))
		case r.Stranded != "":
			cli.Warn(cmd, fmt.Sprintf("robot %q can take no target: %s", r.Name, r.Stranded.Explain()))
		}
	}
	for _, list := range file.Mission.Site.Lists() {
		for _, p := range *list.Places {
			if _, misplaced := floor.Locate(p.At); misplaced != "" {
				cli.Warn(cmd, fmt.Sprintf("no robot can stand at the %s %q: %s", list.Noun, p.Name, misplaced.Explain()))
			}
		}
	}
	return &input{path, file, grid, floor, problem, closures}, nil
}

// loadWithRobots is load for a command that is of no use without robots.
func loadWithRobots(cmd *cobra.Command, path string) (*input, error) {
	in, err := load(cmd, path)
	if err != nil {
		return nil, err
	}
	if len(in.file.Mission.Robots) == 0 {
		return nil, cli.BadInput(fmt.Errorf("%s: the mission has no robots; give a list of them with --robots FILE", path))
	}
	if err := in.file.Mission.Validate(); err != nil {
		return nil, cli.BadInput(fmt.Errorf("%s: %w", path, err))
	}
	return in, nil
}

// loadFor is loadWithRobots for an auction by a rule, which must be able to price the mission.
func loadFor(cmd *cobra.Command, path string, rule mission.Rule) (*input, error) {
	in, err := loadWithRobots(cmd, path)
	if err != nil {
		return nil, err
	}
	if rule != rule.Path() && len(in.file.Mission.Closures) > 0 {
		return nil, cli.BadInput(fmt.Errorf("%s: the rule %s builds a tree, which cannot wait for a closed area; use %s", path, rule, rule.Path()))
	}
	if err := rule.AdmitsAll(&in.file.Mission); err != nil {
		return nil, cli.BadInput(fmt.Errorf("%s: %w", path, err))
	}
	return in, nil
}

// interruptible makes run a command's work, which a signal abandons.
func interruptible(run func(*cobra.Command, []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		return cli.Interruptible(cmd.Context(), func() error { return run(cmd, args) })
	}
}
