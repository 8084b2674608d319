package main

import (
	"cmp"
	"fmt"
	"runtime"
	"time"

	"github.com/spf13/cobra"

	"auction_routing/internal/bidder"
	"auction_routing/internal/cli"
	"auction_routing/internal/mission"
	"auction_routing/internal/picture"
	"auction_routing/internal/planner"
	"auction_routing/internal/report"
)

type solveOptions struct {
	ruleOptions
	improve time.Duration
	exact   bool
	threads int
	plot    string
	csv     string
	json    bool
}

func solveCommand() *cobra.Command {
	var o solveOptions
	cmd := &cobra.Command{
		Use:   "solve FILE",
		Short: "Divide a mission's targets among its robots and print the routes",
		Example: `  auction solve examples/office.yaml --plot plan.png
  auction solve examples/office.yaml --rule sum-tree --json
  auction solve examples/targets.csv --robots examples/robots.csv --map examples/maps/office.yaml --csv plan.csv
  auction solve examples/open.yaml --objective ave --exact`,
		Args: cobra.ExactArgs(1),
		RunE: interruptible(o.run),
	}
	o.addFlags(cmd)
	flags := cmd.Flags()
	flags.DurationVar(&o.improve, "improve", 0, "`DURATION` of a search after the auction; only 0 is supported")
	flags.BoolVar(&o.exact, "exact", false, "find the optimum of a small mission, in place of the auction")
	flags.IntVar(&o.threads, "threads", 0, "use at most `N` processor cores (default: all)")
	flags.StringVar(&o.plot, "plot", "", "draw the routes in `FILE`, a .png or .svg")
	flags.StringVar(&o.csv, "csv", "", "save the plan, with its arrival times, in `FILE` for a spreadsheet")
	flags.BoolVar(&o.json, "json", false, "print JSON in place of the table")
	return cmd
}

func (o *solveOptions) validate() error {
	switch {
	case o.improve != 0:
		return fmt.Errorf("--improve is %v, but only 0, the plain auction, is supported", o.improve)
	case o.threads < 0:
		return fmt.Errorf("--threads is %d, less than 0", o.threads)
	case o.plot != "":
		return picture.CheckName(o.plot)
	}
	return nil
}

func (o *solveOptions) run(cmd *cobra.Command, args []string) error {
	objective, rule, err := o.choose()
	if err != nil {
		return cli.BadInput(err)
	}
	if err := cmp.Or(o.validate(), checkExport(o.csv, args[0])); err != nil {
		return cli.BadInput(err)
	}
	runtime.GOMAXPROCS(min(o.threads, runtime.NumCPU())) // 0 changes nothing
	in, err := loadWithRobots(cmd, args[0])
	if err != nil {
		return err
	}
	routes, result, err := o.solve(in.problem, objective, rule)
	if err != nil {
		return cli.BadInput(fmt.Errorf("%s: %w", args[0], err))
	}

	// The plan comes first, so that a file that cannot be saved does not lose it.
	if o.json {
		err = cli.PrintJSON(cmd, result)
	} else {
		err = result.WriteTable(cmd.OutOrStdout())
	}
	if err == nil && o.csv != "" {
		err = in.export(o.csv, &result)
	}
	if err != nil || o.plot == "" {
		return err
	}
	return in.draw(o.plot, result.Verdict(), routes)
}

func (o *solveOptions) solve(
	p *planner.Problem, objective mission.Objective, rule mission.Rule,
) (planner.Routes, report.Report, error) {
	if !o.exact {
		routes := bidder.Auction(p, rule).Routes
		return routes, report.New(p.Plan(routes), objective, rule, planner.LowerBound(p, objective, routes)), nil
	}
	routes, err := planner.Exact(p, objective)
	if err != nil {
		return nil, report.Report{}, err
	}
	plan := p.Plan(routes)
	return routes, report.New(plan, objective, report.Exact, plan.Value(objective)), nil
}
