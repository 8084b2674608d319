package main

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"auction_routing/internal/cli"
	"auction_routing/internal/mission"
	"auction_routing/internal/sim"
	"auction_routing/internal/view/replay"
	"auction_routing/internal/view/report"
)

const maxDelay = time.Minute

type simulateOptions struct {
	ruleOptions
	seed    uint64
	improve time.Duration
	faults  sim.Faults
	crashes []string
	replay  string
	json    bool
}

func simulateCommand() *cobra.Command {
	var o simulateOptions
	cmd := &cobra.Command{
		Use:   "simulate FILE",
		Short: "Play a mission with the robots' own protocol, on a simulated network",
		Example: `  auction simulate examples/office.yaml --loss 0.3 --delay 200ms
  auction simulate examples/open.yaml --crash tb1@5s --json
  auction simulate examples/office.yaml --crash tb2@8s --replay replay.html`,
		Args: cobra.ExactArgs(1),
		RunE: interruptible(o.run),
	}
	o.addFlags(cmd)
	flags := cmd.Flags()
	flags.DurationVar(&o.improve, "improve", 200*time.Millisecond, "`DURATION` that the robots together search each plan for trades")
	flags.Uint64Var(&o.seed, "seed", 1, "the same `N` gives the same run")
	flags.Float64Var(&o.faults.Loss, "loss", 0, "chance `P`, from 0 to 1, that a message misses a robot")
	flags.DurationVar(&o.faults.Delay, "delay", 0, "`DURATION` that every message takes, such as 200ms")
	flags.StringArrayVar(&o.crashes, "crash", nil, "kill a robot for good: `ROBOT@TIME`, such as tb1@30s; may be repeated")
	flags.StringVar(&o.replay, "replay", "", "also save the run in `FILE`, an .html page that plays it")
	flags.BoolVar(&o.json, "json", false, "print JSON in place of the table")
	return cmd
}

func (o *simulateOptions) validate() error {
	switch f := o.faults; {
	case !(f.Loss >= 0 && f.Loss <= 1):
		return fmt.Errorf("--loss is %v, but must be from 0 to 1", f.Loss)
	case f.Delay < 0 || f.Delay > maxDelay:
		return fmt.Errorf("--delay is %v, but must be from 0 to %v", f.Delay, maxDelay)
	}
	if o.replay != "" {
		if err := checkPageName(o.replay); err != nil {
			return err
		}
	}
	return checkImprove(o.improve)
}

func (o *simulateOptions) run(cmd *cobra.Command, args []string) error {
	objective, rule, err := o.choose()
	if err != nil {
		return cli.BadInput(err)
	}
	if err := o.validate(); err != nil {
		return cli.BadInput(err)
	}
	in, err := loadWithRobots(cmd, args[0])
	if err != nil {
		return err
	}
	crashes, err := parseCrashes(o.crashes, in.file.Mission.Robots)
	if err != nil {
		return cli.BadInput(err)
	}
	trial := sim.Trial{
		Mission: &in.file.Mission, Floor: in.problem.Floor, Objective: objective, Rule: rule,
		Seed: o.seed, Improve: o.improve, Faults: o.faults, Crashes: crashes,
	}
	account, err := o.play(&trial, in, args[0])
	if err != nil {
		return err
	}
	cli.Warn(cmd, account.Warnings...)
	result := simulation{
		Report:    report.New(account.Plan, objective, rule, account.LowerBound),
		Exchanges: account.Exchanges, Bytes: account.Traffic.Bytes, Done: []string{}, FinishTime: account.Finish.Seconds(),
	}
	for _, visit := range account.Visits {
		result.Done = append(result.Done, visit.Target)
	}
	if o.json {
		return cli.PrintJSON(cmd, result)
	}
	return result.write(cmd.OutOrStdout(), len(in.file.Mission.Targets))
}

// play runs the trial, and saves its replay if one was asked for.
func (o *simulateOptions) play(trial *sim.Trial, in *input, missionPath string) (*sim.Account, error) {
	if o.replay == "" {
		return trial.Play()
	}
	recorder := replay.NewRecorder(in.problem)
	recorder.Objective, recorder.Rule, trial.Observer = trial.Objective, trial.Rule, recorder
	account, err := trial.Play()
	if err != nil {
		return nil, err
	}
	return account, in.savePage(o.replay, missionPath, recorder)
}

func parseCrashes(words []string, robots []mission.Robot) (map[string]time.Duration, error) {
	crashes := map[string]time.Duration{}
	for _, word := range words {
		i := strings.LastIndex(word, "@")
		at, err := time.ParseDuration(word[i+1:])
		if err != nil { // perhaps plain seconds
			at, err = time.ParseDuration(word[i+1:] + "s")
		}
		if i < 0 || err != nil || at < 0 {
			return nil, fmt.Errorf("--crash is %q, but must be ROBOT@TIME, such as %s@30s", word, robots[0].Name)
		}
		name := word[:i]
		if !slices.ContainsFunc(robots, func(r mission.Robot) bool { return r.Name == name }) {
			return nil, fmt.Errorf("--crash: the mission has no robot named %q", name)
		}
		if _, twice := crashes[name]; twice {
			return nil, fmt.Errorf("--crash names %q twice, but a robot that crashes stays dead", name)
		}
		crashes[name] = at
	}
	return crashes, nil
}

// simulation is the first plan, and what came of it.
type simulation struct {
	report.Report
	Exchanges  int      `json:"exchanges"`
	Bytes      int      `json:"bytes"`
	Done       []string `json:"done"`
	FinishTime float64  `json:"finish_time"`
}

func (s *simulation) write(w io.Writer, targets int) error {
	if err := s.WriteTable(w); err != nil {
		return err
	}
	done := len(slices.Compact(slices.Sorted(slices.Values(s.Done))))
	_, err := fmt.Fprintf(w, "\nExchanges for this plan: %d\nTargets done: %d of %d, by %.2f s\nRepeated visits: %d\nBytes sent: %d\n",
		s.Exchanges, done, targets, s.FinishTime, len(s.Done)-done, s.Bytes)
	return err
}
