//go:build ros

package main

import (
	"fmt"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"auction_routing/internal/cli"
	"auction_routing/internal/files/missionfile"
	"auction_routing/internal/fleet"
	"auction_routing/internal/mission"
	"auction_routing/internal/team/ledger"
)

func sendCommand(o *options) *cobra.Command {
	order := fleet.Order{Verb: fleet.Send}
	var reading missionfile.Options
	var wait bool
	cmd := &cobra.Command{
		Use:   "send FILE",
		Short: "Send the jobs, the site and the closures of a file to the team",
		Example: `  fleet send examples/targets.csv
  fleet send examples/office.yaml --again --wait`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			file, err := reading.LoadToSend(args[0])
			if err != nil {
				return cli.BadInput(err)
			}
			cli.Warn(cmd, file.Warnings...)
			jobs := file.Mission.Jobs
			if i := slices.IndexFunc(jobs, func(j mission.Job) bool { return j.Every != 0 }); wait && i >= 0 {
				return cli.BadInput(fmt.Errorf("%s: %q is a patrol, which never ends; leave out --wait, and see `fleet status --watch`", args[0], jobs[i].ID))
			}
			order.Jobs, order.Site, order.Closures = jobs, file.Mission.Site, file.Mission.Closures
			return o.connect(func(client *fleet.Client) error { return send(cmd, client, order, wait) })
		},
	}
	flags := cmd.Flags()
	flags.BoolVar(&wait, "wait", false, "follow the jobs to their ends, and fail unless all are done")
	flags.BoolVar(&order.Again, "again", false, "do jobs that have already ended once more")
	flags.StringVar(&order.Frame, "frame", "", "the `FRAME` of the file's coordinates (default: the robots' map frame)")
	flags.StringVar(&reading.Encoding, "encoding", "", missionfile.EncodingUsage)
	flags.StringVar(&reading.Angles, "angles", "", missionfile.AnglesUsage)
	return cmd
}

func send(cmd *cobra.Command, client *fleet.Client, order fleet.Order, wait bool) error {
	reply, err := client.Give(cmd.Context(), order)
	if err != nil {
		return err
	}
	out := cmd.OutOrStdout()
	refusal := order.WriteReply(out, &reply)
	if len(reply.Verdicts) != len(order.Jobs) || len(order.Jobs) == 0 {
		return refusal
	}
	if reply.Verdicts.Count(ledger.AlreadyEnded) > 0 {
		fmt.Fprintln(out, "To visit those that have ended once more, send with --again.")
	}
	if reply.Before.View().Paused {
		fmt.Fprintln(out, fleet.PausedNotice)
	}
	if !wait {
		return refusal
	}
	return await(cmd, client, fleet.NewProgress(reply.Verdicts, reply.Robot))
}

func await(cmd *cobra.Command, client *fleet.Client, progress *fleet.Progress) error {
	meter, began := newMeter(cmd.ErrOrStderr()), time.Now()
	err := client.Follow(cmd.Context(), func(team fleet.Team) (bool, error) {
		if progress.Update(team, time.Since(began)) {
			return true, nil
		}
		meter.show(progress, team.Holdup())
		return false, nil
	})
	meter.finish()
	if err := progress.WriteText(cmd.OutOrStdout()); err != nil {
		return err
	}
	if done, _, total := progress.Counts(); err == nil && done < total {
		return fmt.Errorf("not done: %d of %d targets", total-done, total)
	}
	return err
}
