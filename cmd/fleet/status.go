//go:build ros

package main

import (
	"bytes"
	"encoding/json"
	"slices"

	"github.com/spf13/cobra"

	"auction_routing/internal/cli"
	"auction_routing/internal/fleet"
)

const clearScreen = "\x1b[H\x1b[2J"

func statusCommand(o *options) *cobra.Command {
	var asJSON, watching bool
	cmd := &cobra.Command{
		Use:   "status",
		Short: "Show the team, its problems, its targets and its plan",
		Example: `  fleet status --watch
  fleet status --json > plan.json`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return o.connect(func(client *fleet.Client) error {
				team, err := client.Gather(cmd.Context())
				switch {
				case err != nil:
					return err
				case watching:
					return watch(cmd, client, asJSON)
				case asJSON:
					return cli.PrintJSON(cmd, team.Overview())
				}
				return team.Overview().WriteText(cmd.OutOrStdout())
			})
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON; with --watch, one object per line")
	cmd.Flags().BoolVar(&watching, "watch", false, "print again at every change, until interrupted")
	return cmd
}

func watch(cmd *cobra.Command, client *fleet.Client, asJSON bool) error {
	out := cmd.OutOrStdout()
	render := func(page *bytes.Buffer, o *fleet.Overview) error {
		switch {
		case asJSON:
			return json.NewEncoder(page).Encode(o)
		case cli.IsTerminal(out):
			page.WriteString(clearScreen)
		default:
			page.WriteString("---\n")
		}
		return o.WriteText(page)
	}
	var heard fleet.Team
	var shown []byte
	client.AfterListening = func() {
		if shown != nil && len(client.Team()) == 0 {
			cli.Warn(cmd, "no robot is heard, so the last status is out of date")
			heard, shown = nil, nil
		}
	}
	return client.Follow(cmd.Context(), func(team fleet.Team) (bool, error) {
		if slices.Equal(team, heard) {
			return false, nil
		}
		heard = team
		var page bytes.Buffer
		if err := render(&page, team.Overview()); err != nil || bytes.Equal(page.Bytes(), shown) {
			return false, err
		}
		shown = page.Bytes()
		_, err := out.Write(shown)
		return false, err
	})
}
