//go:build ros

package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"auction_routing/internal/cli"
	"auction_routing/internal/files/missionfile"
	"auction_routing/internal/fleet"
	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

func closeCommand(o *options) *cobra.Command {
	var numbers []float64
	var earliest, latest string
	cmd := &cobra.Command{
		Use:   "close ID --area X0,Y0,X1,Y1",
		Short: "Close an area to robots",
		Example: `  fleet close cleaning --area 0,0,3,2 --latest "20 min"
  fleet close works --area -4,0,3,0,3,2 --earliest 14:00 --latest 15:00`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			area, err := corners(numbers)
			if err != nil {
				return cli.BadInput(err)
			}
			closure, warnings, err := missionfile.Options{}.Closure(args[0], area, earliest, latest)
			if err != nil {
				return cli.BadInput(err)
			}
			cli.Warn(cmd, warnings...)
			return o.give(cmd, fleet.Order{Verb: fleet.Send, Closures: []mission.Closure{closure}})
		},
	}
	flags := cmd.Flags()
	flags.Float64SliceVar(&numbers, "area", nil, "`X0,Y0,X1,Y1`: two opposite corners of a box, or three or more corners in order")
	flags.StringVar(&earliest, "earliest", "", "the `TIME` at which it closes, such as 14:00 or 10min (default: now)")
	flags.StringVar(&latest, "latest", "", "the `TIME` at which it opens again (default: at fleet reopen)")
	return cmd
}

func corners(numbers []float64) (area []mission.Point, _ error) {
	if len(numbers) < 4 || len(numbers)%2 != 0 {
		return nil, fmt.Errorf("--area has %d numbers, but needs x and y of two or more corners, as in --area 0,0,3,2", len(numbers))
	}
	for pair := range slices.Chunk(numbers, 2) {
		area = append(area, mission.Point{X: pair[0], Y: pair[1]})
		if err := mission.ValidatePoint(area[len(area)-1]); err != nil {
			return nil, fmt.Errorf("--area: %w", err)
		}
	}
	if len(area) == 2 {
		return travel.Box(area[0], area[1]), nil
	}
	return area, nil
}

func reopenCommand(o *options) *cobra.Command {
	return &cobra.Command{
		Use: "reopen ID...", Short: "Open areas that have been closed", Example: "  fleet reopen cleaning", Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, ids []string) error {
			return o.give(cmd, fleet.Order{Verb: fleet.Reopen, IDs: ids})
		},
	}
}
