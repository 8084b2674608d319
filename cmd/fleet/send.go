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
	"auction_routing/internal/wire"
)

func sendCommand(o *options) *cobra.Command {
	var request wire.JobArray
	var reading missionfile.Options
	var wait bool
	cmd := &cobra.Command{
		Use:   "send FILE",
		Short: "Send the jobs of a mission file or a list to the team",
		Example: `  fleet send examples/targets.csv
  fleet send examples/office.yaml --again --wait`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			jobs, warnings, err := reading.LoadJobs(args[0])
			if err != nil {
				return cli.BadInput(err)
			}
			cli.Warn(cmd, warnings...)
			if i := slices.IndexFunc(jobs, func(j mission.Job) bool { return j.Every != 0 }); wait && i >= 0 {
				return cli.BadInput(fmt.Errorf("%s: %q is a patrol, which never ends; leave out --wait, and see `fleet status --watch`", args[0], jobs[i].ID))
			}
			return o.connect(func(client *fleet.Client) error { return send(cmd, client, request, jobs, wait) })
		},
	}
	flags := cmd.Flags()
	flags.BoolVar(&wait, "wait", false, "follow the jobs to their ends, and fail unless all are done")
	flags.BoolVar(&request.Again, "again", false, "do jobs that have already ended once more")
	flags.StringVar(&request.Header.FrameID, "frame", "", "the `FRAME` of the file's coordinates (default: the robots' map frame)")
	flags.StringVar(&reading.Encoding, "encoding", "", missionfile.EncodingUsage)
	return cmd
}

func send(cmd *cobra.Command, client *fleet.Client, request wire.JobArray, jobs []mission.Job, wait bool) error {
	answer, err := client.Add(cmd.Context(), request, jobs)
	if err != nil {
		return err
	}
	verdicts := fleet.Verdicts(answer.Message.Verdicts)
	if len(verdicts) != len(jobs) {
		return refusal(answer.Robot, answer.Message.Message)
	}
	out := cmd.OutOrStdout()
	if err := verdicts.WriteText(out); err != nil {
		return err
	}
	if verdicts.Count(ledger.AlreadyEnded) > 0 {
		fmt.Fprintln(out, "To visit those that have ended once more, send with --again.")
	}
	if answer.Before.View().Paused {
		fmt.Fprintln(out, fleet.PausedNotice)
	}
	if !wait {
		return checkVerdicts(answer)
	}
	return await(cmd, client, fleet.NewProgress(verdicts, answer.Robot))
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
