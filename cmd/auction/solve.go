package main

import (
	"errors"
	"fmt"
	"runtime"
	"time"

	"github.com/spf13/cobra"

	"auction_routing/internal/bidder"
	"auction_routing/internal/cli"
	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
	"auction_routing/internal/planner/search"
	"auction_routing/internal/team/traffic"
	"auction_routing/internal/view/picture"
	"auction_routing/internal/view/report"
)

type solveOptions struct {
	ruleOptions
	improve time.Duration
	seed    uint64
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
		Short: "Divide a mission's jobs among its robots and print the routes",
		Example: `  auction solve examples/office.yaml --plot plan.png
  auction solve examples/office.yaml --rule sum-tree --json
  auction solve examples/targets.csv --robots examples/robots.csv --map examples/maps/office.yaml --csv plan.csv
  auction solve examples/open.yaml --objective ave --exact`,
		Args: cobra.ExactArgs(1),
		RunE: o.run,
	}
	o.addFlags(cmd)
	flags := cmd.Flags()
	flags.DurationVar(&o.improve, "improve", time.Second, "search for up to this `DURATION` after the auction; 0 is the paper and no more")
	flags.Uint64Var(&o.seed, "seed", 1, "a number `N` for the search's random choices")
	flags.BoolVar(&o.exact, "exact", false, "find the optimum of a small mission, in place of the auction")
	flags.IntVar(&o.threads, "threads", 0, "use at most `N` processor cores (default: all)")
	flags.StringVar(&o.plot, "plot", "", "draw the routes in `FILE`, a .png or .svg")
	flags.StringVar(&o.csv, "csv", "", "save the plan, with its arrival times, in `FILE` for a spreadsheet")
	flags.BoolVar(&o.json, "json", false, "print JSON in place of the table")
	return cmd
}

func (o *solveOptions) validate() error {
	switch {
	case o.threads < 0:
		return fmt.Errorf("--threads is %d, less than 0", o.threads)
	case o.plot != "":
		return errors.Join(picture.CheckName(o.plot), checkImprove(o.improve))
	}
	return checkImprove(o.improve)
}

func (o *solveOptions) run(cmd *cobra.Command, args []string) error {
	objective, rule, err := o.choose()
	if err != nil {
		return cli.BadInput(err)
	}
	if err := o.validate(); err != nil {
		return cli.BadInput(err)
	}
	runtime.GOMAXPROCS(min(o.threads, runtime.NumCPU())) // 0 changes nothing
	var in *input
	var routes planner.Routes
	if err := cli.Interruptible(cmd.Context(), func() (err error) {
		in, err = loadFor(cmd, args[0], rule)
		if err != nil {
			return err
		}
		if err := in.checkOutputs(nil, o.csv, o.plot); err != nil {
			return err
		}
		if !o.exact {
			routes = bidder.Auction(in.problem, rule).Routes
			return nil
		}
		routes, err = planner.Exact(in.problem, objective)
		if err != nil {
			return cli.BadInput(fmt.Errorf("%s: %w", args[0], err))
		}
		return nil
	}); err != nil {
		return err
	}
	routes, result := o.finish(cmd, in, objective, rule, routes)
	nameRivals(in.problem, routes, result.Unassigned)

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
	return in.draw(cmd, o.plot, result.Verdict(), routes)
}

// finish improves the routes, until a signal cuts that short, and bounds their cost.
func (o *solveOptions) finish(
	cmd *cobra.Command, in *input, objective mission.Objective, rule mission.Rule, routes planner.Routes,
) (planner.Routes, report.Report) {
	p := in.problem
	plan := p.Plan(routes)
	if o.exact {
		return routes, report.New(in.queued(plan), objective, report.Exact, plan.Value(objective))
	}
	if o.improve > 0 {
		progress, erase := showSearch(cmd.ErrOrStderr(), string(objective), plan.Value(objective), o.improve)
		routes = search.Improve(cmd.Context(), p, objective, routes,
			search.Options{Seed: o.seed, Time: o.improve, Threads: runtime.GOMAXPROCS(0), Progress: progress})
		erase()
	}
	return routes, report.New(in.queued(p.Plan(routes)), objective, rule, search.Options{Time: o.improve}.Bound(p, objective, routes))
}

// nameRivals says of the jobs that are left out for which others, as long as that is quick.
func nameRivals(p *planner.Problem, routes planner.Routes, unassigned []report.Unassigned) {
	left := 3_000_000 // pairs of stops to look at
	for i, lead := range p.Unsold(routes) {
		if unassigned[i].Reason != mission.LeftOut {
			continue
		}
		for _, order := range routes {
			left -= len(order) * len(order)
		}
		if left < 0 {
			return
		}
		for _, rival := range p.Rivals(routes, lead) {
			unassigned[i].For = append(unassigned[i].For, p.Stops[rival].ID)
		}
	}
}

// queued adds to a plan the time that robots wait for their turn at a stop, or for its area to open.
func (in *input) queued(plan mission.Plan) mission.Plan {
	jobs := map[string]*mission.Job{}
	for _, s := range in.problem.Stops {
		jobs[s.ID] = &s.Job.Job
	}
	for i, u := range plan.Unassigned {
		plan.Unassigned[i].Reason = in.closures.Explain(jobs[u.Job], u.Reason)
	}
	stop := func(s *mission.PlannedStop) mission.Stop { return jobs[s.Job].Stops[s.Index] }
	return plan.Queued(stop, 2*(in.file.RobotRadius+traffic.DefaultMargin), in.closures.Opens)
}
