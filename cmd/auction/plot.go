package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"auction_routing/internal/cli"
	"auction_routing/internal/files/textfile"
	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
	"auction_routing/internal/view/picture"
	"auction_routing/internal/view/report"
)

func plotCommand() *cobra.Command {
	var output string
	cmd := &cobra.Command{
		Use:   "plot MISSION PLAN.json -o FILE",
		Short: "Draw a plan, given in the JSON of solve, on its mission's map",
		Example: `  auction solve examples/office.yaml --json > plan.json
  auction plot examples/office.yaml plan.json -o plan.svg`,
		Args: cobra.ExactArgs(2),
		RunE: interruptible(func(cmd *cobra.Command, args []string) error {
			return plot(cmd, args[0], args[1], output)
		}),
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "draw in `FILE`, a .png or .svg (required)")
	cobra.CheckErr(cmd.MarkFlagRequired("output"))
	return cmd
}

func plot(cmd *cobra.Command, missionPath, planPath, output string) error {
	if err := picture.CheckName(output); err != nil {
		return cli.BadInput(err)
	}
	in, err := loadWithRobots(cmd, missionPath)
	if err != nil {
		return err
	}
	if err := in.checkOutputs([]string{planPath}, output); err != nil {
		return err
	}
	text, err := textfile.Read(planPath)
	if err != nil {
		return cli.BadInput(err)
	}
	var plan report.Report
	if err := json.Unmarshal([]byte(text), &plan); err != nil {
		return cli.BadInput(fmt.Errorf("%s: not a plan in the JSON of auction solve: %w", planPath, err))
	}
	routes, err := routesOf(&plan, in.problem)
	if err != nil {
		return cli.BadInput(fmt.Errorf("%s: %w", planPath, err))
	}
	title := ""
	if slices.Contains(mission.Objectives, plan.Objective) && mission.ValidateName("rule", string(plan.Rule)) == nil {
		if plan.Rule != report.Exact {
			// A running team's bound takes the legs under way as given, so the mission's optimum may lie below it.
			plan.LowerBound = min(plan.LowerBound, planner.TightBound(in.problem, plan.Objective, routes))
		}
		title = plan.Verdict()
	}
	return in.draw(cmd, output, title, routes)
}

// routesOf finds the plan's robots and targets in p, and refuses a plan that cannot be driven there.
func routesOf(plan *report.Report, p *planner.Problem) (planner.Routes, error) {
	if plan.Routes == nil {
		return nil, errors.New(`not a plan in the JSON of auction solve: it has no "routes"`)
	}
	unsold := map[string]int{} // each job's next stop
	for _, lead := range p.Unsold(nil) {
		unsold[p.Stops[lead].ID] = lead
	}
	routes := make(planner.Routes, len(p.Robots))
	for _, route := range plan.Routes {
		r := slices.IndexFunc(p.Robots, func(r planner.Robot) bool { return r.Name == route.Robot })
		if r < 0 || routes[r] != nil {
			return nil, fmt.Errorf("robot %.40q is not in the mission, or has two routes", route.Robot)
		}
		for _, id := range route.Targets {
			t, ok := unsold[id]
			if !ok {
				return nil, fmt.Errorf("target %.40q is not in the mission, or is visited twice", id)
			}
			if !p.Serves(r, t) {
				return nil, fmt.Errorf("robot %q has no way to target %q, or lacks a capability for it", route.Robot, id)
			}
			unsold[id] = t + 1
			if p.Stops[t].Left() == 0 {
				delete(unsold, id)
			}
			routes[r] = append(routes[r], t)
		}
		if p.Faults(r, routes[r])&planner.Forbidden != 0 {
			return nil, fmt.Errorf("robot %q has only some of the stops of a job; was the plan made while they were under way?", route.Robot)
		}
	}
	return routes, nil
}

// draw saves a picture of routes. What fails here is the path that the user gave.
func (in *input) draw(cmd *cobra.Command, path, title string, routes planner.Routes) error {
	p := picture.Picture{Title: title, Problem: in.problem, Routes: routes, Grid: in.grid}
	warnings, err := p.Save(path)
	cli.Warn(cmd, warnings...)
	return cli.BadInput(err)
}
