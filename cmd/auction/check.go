package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"auction_routing/internal/cli"
)

func checkCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "check FILE",
		Short: "Validate a mission file and its map, and summarise them",
		Example: `  auction check examples/office.yaml
  auction check examples/office.yaml --json`,
		Args: cobra.ExactArgs(1),
		RunE: interruptible(func(cmd *cobra.Command, args []string) error {
			in, err := load(cmd, args[0])
			if err != nil {
				return err
			}
			cli.Warn(cmd, in.unserved()...)
			if asJSON {
				return cli.PrintJSON(cmd, in.file)
			}
			_, err = io.WriteString(cmd.OutOrStdout(), in.summary())
			return err
		}),
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the mission as JSON, with all defaults and homes filled in")
	return cmd
}

// unserved describes the jobs that no plan can include.
func (in *input) unserved() []string {
	p := in.problem
	var warnings []string
	for _, lead := range p.Unsold(nil) {
		job := p.Stops[lead].Job
		if job.Misplaced != "" || len(p.Robots) > 0 && !p.Possible(lead) {
			warnings = append(warnings, fmt.Sprintf("%s %q cannot be served: %s", job.Noun(), job.ID, in.closures.Explain(&job.Job, p.Why(lead)).Explain()))
		}
	}
	return warnings
}

func (in *input) summary() string {
	var b strings.Builder
	counts := map[string]int{}
	for _, job := range in.file.Mission.Jobs {
		counts[job.Noun()]++
	}
	fmt.Fprintf(&b, "robots:   %d\ntargets:  %d\n", len(in.problem.Robots), counts["target"])
	if counts["target"] < len(in.file.Mission.Jobs) {
		fmt.Fprintf(&b, "deliveries: %d\nsequences:  %d\n", counts["delivery"], counts["sequence"])
	}
	for _, list := range in.file.Mission.Site.Lists() {
		if n := len(*list.Places); n > 0 {
			fmt.Fprintf(&b, "%-9s %d\n", list.Key+":", n)
		}
	}
	if n := len(in.file.Mission.Closures); n > 0 {
		fmt.Fprintf(&b, "closures: %d\n", n)
	}
	if g := in.grid; g == nil {
		b.WriteString("map:      none, so robots drive in straight lines\n")
	} else {
		cell := float64(g.Resolution)
		fmt.Fprintf(&b, "map:      %s\n          %.1f x %.1f m in cells of %v m, for robots of radius %v m\n",
			in.file.Map, float64(g.Width)*cell, float64(g.Height)*cell, g.Resolution, in.file.RobotRadius)
	}
	return b.String()
}
