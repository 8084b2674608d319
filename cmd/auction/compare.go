package main

import (
	"context"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"auction_routing/internal/bidder"
	"auction_routing/internal/cli"
	"auction_routing/internal/mission"
	"auction_routing/internal/planner"
	"auction_routing/internal/planner/search"
	"auction_routing/internal/view/report"
)

func compareCommand() *cobra.Command {
	var options search.Options
	var asJSON bool
	cmd := &cobra.Command{
		Use:     "compare FILE",
		Short:   "Print the six rules against the three objectives, with and without trading",
		Example: "  auction compare examples/office.yaml",
		Args:    cobra.ExactArgs(1),
		RunE: interruptible(func(cmd *cobra.Command, args []string) error {
			if err := checkImprove(options.Time); err != nil {
				return cli.BadInput(err)
			}
			in, err := loadWithRobots(cmd, args[0])
			if err != nil {
				return err
			}
			rules := slices.DeleteFunc(slices.Clone(mission.Rules), func(r mission.Rule) bool { return r.AdmitsAll(&in.file.Mission) != nil })
			if len(rules) < len(mission.Rules) {
				cli.Warn(cmd, "the tree rules are left out, as they can price only plain targets")
			}
			c, err := compare(cmd.Context(), in.problem, rules, options)
			if err != nil {
				return err
			}
			if asJSON {
				return cli.PrintJSON(cmd, c)
			}
			return c.write(cmd.OutOrStdout())
		}),
	}
	flags := cmd.Flags()
	flags.DurationVar(&options.Time, "improve", 300*time.Millisecond, "`DURATION` of each of the 18 searches")
	flags.Uint64Var(&options.Seed, "seed", 1, "a number `N` for the searches' random choices")
	flags.BoolVar(&asJSON, "json", false, "print JSON in place of the table")
	return cmd
}

type values = map[mission.Objective]float64

type comparison struct {
	Rules      []ruleResult `json:"rules"`
	LowerBound values       `json:"lower_bound"`
}

type ruleResult struct {
	Rule       mission.Rule `json:"rule"`
	Auction    values       `json:"auction"`
	Traded     values       `json:"traded"` // each after a search of its own
	Unassigned int          `json:"unassigned"`
}

func compare(ctx context.Context, p *planner.Problem, rules []mission.Rule, options search.Options) (*comparison, error) {
	c := &comparison{Rules: make([]ruleResult, len(rules)), LowerBound: values{}}
	routes := make([]planner.Routes, len(rules))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, rule := range rules {
		group.Go(func() error {
			routes[i] = bidder.Auction(p, rule).Routes
			plan := p.Plan(routes[i])
			c.Rules[i] = ruleResult{rule, values{}, values{}, len(plan.Unassigned)}
			for _, o := range mission.Objectives {
				traded := p.Plan(search.Improve(ctx, p, o, routes[i], options))
				c.Rules[i].Auction[o], c.Rules[i].Traded[o] = plan.Value(o), traded.Value(o)
			}
			return ctx.Err()
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	for i, rule := range rules {
		if _, done := c.LowerBound[rule.Objective()]; !done {
			c.LowerBound[rule.Objective()] = options.Bound(p, rule.Objective(), routes[i])
		}
	}
	return c, nil
}

func (c *comparison) write(w io.Writer) error {
	table := &strings.Builder{}
	fmt.Fprintln(table, "RULE\tSUM\tTRADED\tMAX\tTRADED\tAVE\tTRADED\tUNASSIGNED")
	for _, r := range c.Rules {
		fmt.Fprint(table, r.Rule)
		for _, o := range mission.Objectives {
			fmt.Fprintf(table, "\t%.2f\t%.2f", r.Auction[o], r.Traded[o])
		}
		fmt.Fprintf(table, "\t%d\n", r.Unassigned)
	}
	b := c.LowerBound
	fmt.Fprintf(table, "lower bound\t%.2f\t\t%.2f\t\t%.2f\n", b[mission.Sum], b[mission.Max], b[mission.Ave])
	return report.WriteColumns(w, table.String())
}
