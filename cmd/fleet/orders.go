//go:build ros

package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"auction_routing/internal/cli"
	"auction_routing/internal/fleet"
	"auction_routing/internal/mission"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/wire"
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
			return o.connect(func(client *fleet.Client) error {
				answer, err := fleet.Call[wire.CancelRequest, wire.Verdicts](cmd.Context(), client, fleet.Request[wire.CancelRequest]{
					Type: wire.CancelTargetsType, Service: "cancel_targets",
					Message: &wire.CancelRequest{IDs: ids, All: all}, Targets: len(ids),
				})
				if err != nil {
					return err
				}
				return cmp.Or(fleet.Verdicts(answer.Message.Verdicts).WriteText(cmd.OutOrStdout()), checkVerdicts(answer))
			})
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
			request := wire.SettleRequest{ID: args[0], Outcome: ledger.Settlement(args[1])}
			if !slices.Contains(ledger.Settlements, request.Outcome) {
				return cli.BadInput(fmt.Errorf("the outcome %.40q is not one of %v", args[1], ledger.Settlements))
			}
			return order(cmd, o, fleet.Request[wire.SettleRequest]{Type: wire.SettleType, Service: "settle", Message: &request},
				fmt.Sprintf("The load of %q is settled as %s.", request.ID, request.Outcome))
		},
	}
}

// switchCommand calls the Trigger service that has the command's name.
func switchCommand(o *options, name, short, confirmation string) *cobra.Command {
	return &cobra.Command{
		Use: name, Short: short, Example: "  fleet " + name, Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			request := fleet.Request[msg.TriggerRequest]{Type: msg.TriggerType, Service: name, Message: &msg.TriggerRequest{}}
			return order(cmd, o, request, confirmation)
		},
	}
}

// robotCommand calls the RobotCommand service that has the command's name.
func robotCommand(o *options, name, short, confirmation string) *cobra.Command {
	return &cobra.Command{
		Use: name + " ROBOT", Short: short, Example: "  fleet " + name + " tb2", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			// To the service, an empty name means whichever robot is asked.
			if err := mission.ValidateName("robot's name", args[0]); err != nil {
				return cli.BadInput(err)
			}
			request := fleet.Request[wire.RobotRequest]{Type: wire.RobotCommandType, Service: name, Message: &wire.RobotRequest{Robot: args[0]}}
			return order(cmd, o, request, args[0]+" "+confirmation)
		},
	}
}

func order[Req any](cmd *cobra.Command, o *options, request fleet.Request[Req], confirmation string) error {
	return o.connect(func(client *fleet.Client) error {
		answer, err := fleet.Call[Req, msg.TriggerResponse](cmd.Context(), client, request)
		if err != nil {
			return err
		}
		if !answer.Message.Success {
			return refusal(answer.Robot, answer.Message.Message)
		}
		_, err = fmt.Fprintln(cmd.OutOrStdout(), confirmation)
		return err
	})
}

func checkVerdicts(answer fleet.Answer[wire.Verdicts]) error {
	verdicts := fleet.Verdicts(answer.Message.Verdicts)
	if refused := verdicts.Count(ledger.Refused); refused > 0 {
		return fmt.Errorf("refused: %d of %d targets", refused, len(verdicts))
	}
	if !answer.Message.Success {
		return refusal(answer.Robot, answer.Message.Message)
	}
	return nil
}

func refusal(robot, message string) error {
	return fmt.Errorf("%s answers: %s", robot, fleet.Printable(message))
}
