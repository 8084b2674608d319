//go:build ros

package main

import (
	"errors"

	"github.com/spf13/cobra"

	"auction_routing/internal/cli"
	"auction_routing/internal/fleet"
	"auction_routing/internal/team/ledger"
)

func cancelCommand(o *options) *cobra.Command {
	var all bool
	cmd := &cobra.Command{
		Use:   "cancel {ID... | --all}",
		Short: "Cancel jobs",
		Example: `  fleet cancel shelf-a shelf-b
  fleet cancel --all`,
		Args: func(_ *cobra.Command, ids []string) error {
			if all == (len(ids) > 0) {
				return errors.New("give either the ids of targets or --all")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, ids []string) error {
			return o.give(cmd, fleet.Order{Verb: fleet.Cancel, IDs: ids, All: all})
		},
	}
	cmd.Flags().BoolVar(&all, "all", false, "cancel every open job")
	return cmd
}

func settleCommand(o *options) *cobra.Command {
	return &cobra.Command{
		Use:   "settle ID {delivered | returned | removed}",
		Short: "Tell the team what you have done with a load that was aboard a robot",
		Long: `Tell the team what you have done with a load that was aboard a robot.

  delivered  it is at its dropoff, so the job is done
  returned   it is back at its pickup, so an open job is sold again
  removed    it is elsewhere, so an open job is cancelled`,
		Example: "  fleet settle parcel returned",
		Args:    cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			return o.give(cmd, fleet.Order{Verb: fleet.Settle, IDs: args[:1], Outcome: ledger.Settlement(args[1])})
		},
	}
}

func switchCommand(o *options, verb fleet.Verb, short string) *cobra.Command {
	return &cobra.Command{
		Use: string(verb), Short: short, Example: "  fleet " + string(verb), Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return o.give(cmd, fleet.Order{Verb: verb}) },
	}
}

func robotCommand(o *options, verb fleet.Verb, short string) *cobra.Command {
	return &cobra.Command{
		Use: string(verb) + " ROBOT", Short: short, Example: "  fleet " + string(verb) + " tb2", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return o.give(cmd, fleet.Order{Verb: verb, Robot: args[0]})
		},
	}
}

// give puts an order to the team, and prints the reply.
func (o *options) give(cmd *cobra.Command, order fleet.Order) error {
	if err := order.Validate(); err != nil {
		return cli.BadInput(err)
	}
	return o.connect(func(client *fleet.Client) error {
		reply, err := client.Give(cmd.Context(), order)
		if err != nil {
			return err
		}
		return order.WriteReply(cmd.OutOrStdout(), &reply)
	})
}
