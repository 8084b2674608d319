package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"auction_routing/internal/cli"
	"auction_routing/internal/mission"
	"auction_routing/internal/sim"
	"auction_routing/internal/standin"
	"auction_routing/internal/team/traffic"
	"auction_routing/internal/view/replay"
	"auction_routing/internal/view/report"
)

const maxDelay = time.Minute

type simulateOptions struct {
	ruleOptions
	seed            uint64
	improve, length time.Duration
	faults          sim.Faults
	crashes         []string
	obstacles       []string
	replay          string
	tracks          string
	noTraffic       bool
	json            bool
}

func simulateCommand() *cobra.Command {
	var o simulateOptions
	cmd := &cobra.Command{
		Use:   "simulate FILE",
		Short: "Play a mission with the robots' own protocol, on a simulated network",
		Example: `  auction simulate examples/office.yaml --loss 0.3 --delay 200ms
  auction simulate examples/open.yaml --crash tb1@5s --json
  auction simulate examples/open.yaml --obstacle 4.9,2,5.1,3@0s-4m
  auction simulate examples/office.yaml --crash tb2@8s --replay replay.html`,
		Args: cobra.ExactArgs(1),
		RunE: interruptible(o.run),
	}
	o.addFlags(cmd)
	flags := cmd.Flags()
	flags.DurationVar(&o.improve, "improve", 200*time.Millisecond, "`DURATION` that the robots together search each plan for trades")
	flags.DurationVar(&o.length, "for", 0, "end after this `DURATION` of simulated time at the latest; a patrol needs it")
	flags.Uint64Var(&o.seed, "seed", 1, "the same `N` gives the same run")
	flags.Float64Var(&o.faults.Loss, "loss", 0, "chance `P`, from 0 to 1, that a message misses a robot")
	flags.DurationVar(&o.faults.Delay, "delay", 0, "`DURATION` that every message takes, such as 200ms")
	flags.StringArrayVar(&o.crashes, "crash", nil, "kill a robot for good: `ROBOT@TIME`, such as tb1@30s; may be repeated")
	flags.StringArrayVar(&o.obstacles, "obstacle", nil, standin.ObstacleUsage)
	flags.StringVar(&o.replay, "replay", "", "also save the run in `FILE`, an .html page that plays it")
	flags.StringVar(&o.tracks, "tracks", "", "also save where the robots drove in `FILE`, a .csv with the columns time, robot, x and y")
	flags.BoolVar(&o.noTraffic, "no-traffic", false, "let the robots pass through each other")
	flags.BoolVar(&o.json, "json", false, "print JSON in place of the table")
	return cmd
}

func (o *simulateOptions) validate() error {
	switch f := o.faults; {
	case !(f.Loss >= 0 && f.Loss <= 1):
		return fmt.Errorf("--loss is %v, but must be from 0 to 1", f.Loss)
	case o.length < 0 || o.length > sim.Horizon:
		return fmt.Errorf("--for is %v, but must be from 0 to %v", o.length, sim.Horizon)
	case f.Delay < 0 || f.Delay > maxDelay:
		return fmt.Errorf("--delay is %v, but must be from 0 to %v", f.Delay, maxDelay)
	}
	if o.replay != "" {
		if err := checkPageName(o.replay); err != nil {
			return err
		}
	}
	if o.tracks != "" && !strings.EqualFold(filepath.Ext(o.tracks), ".csv") {
		return fmt.Errorf("%s: the name of the tracks must end in .csv", o.tracks)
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
	in, err := loadFor(cmd, args[0], rule)
	if err != nil {
		return err
	}
	if err := in.checkOutputs(nil, o.replay, o.tracks); err != nil {
		return err
	}
	jobs := in.file.Mission.Jobs
	if i := slices.IndexFunc(jobs, func(j mission.Job) bool { return j.Every != 0 }); i >= 0 && o.length == 0 {
		return cli.BadInput(fmt.Errorf("%s: %q is a patrol, which never ends; say how long to run, as in --for 1h", args[0], jobs[i].ID))
	}
	crashes, err := parseCrashes(o.crashes, in.file.Mission.Robots)
	if err != nil {
		return cli.BadInput(err)
	}
	obstacles, err := standin.ParseObstacles(o.obstacles)
	if err != nil {
		return cli.BadInput(err)
	}
	trial := sim.Trial{
		Mission: &in.file.Mission, Floor: in.floor, Objective: objective, Rule: rule,
		Seed: o.seed, Improve: o.improve, Faults: o.faults, Crashes: crashes, For: o.length,
		Obstacles: obstacles, Radius: in.file.RobotRadius,
	}
	if !o.noTraffic {
		trial.Traffic = &traffic.Config{Radius: in.file.RobotRadius, Margin: traffic.DefaultMargin}
	}
	account, err := o.play(&trial, in)
	if err != nil {
		return err
	}
	cli.Warn(cmd, account.Warnings...)
	result := newSimulation(account, objective, rule)
	if o.json {
		return cli.PrintJSON(cmd, result)
	}
	return result.write(cmd.OutOrStdout(), jobs)
}

// play runs the trial, and saves its tracks and its replay if they were asked for.
func (o *simulateOptions) play(trial *sim.Trial, in *input) (*sim.Account, error) {
	if o.tracks == "" {
		return o.record(trial, in)
	}
	file, err := os.Create(o.tracks)
	if err != nil {
		return nil, cli.BadInput(err)
	}
	tracks := report.NewTracks(file, trial.Mission.Robots)
	trial.Moved = tracks.Moved
	account, err := o.record(trial, in)
	return account, errors.Join(err, tracks.Close(), file.Close())
}

func (o *simulateOptions) record(trial *sim.Trial, in *input) (*sim.Account, error) {
	if o.replay == "" {
		return trial.Play()
	}
	recorder, err := in.recorder()
	if err != nil {
		return nil, err
	}
	recorder.Settings = append(recorder.Settings, o.settings()...)
	recorder.Objective, recorder.Rule, trial.Observer = trial.Objective, trial.Rule, recorder
	account, err := trial.Play()
	if err != nil {
		return nil, err
	}
	return account, savePage(o.replay, recorder)
}

// settings says in words how the run was simulated.
func (o *simulateOptions) settings() []replay.Setting {
	trading, traffic := fmt.Sprintf("Each plan is searched for %v", o.improve), "Robots keep out of each other's way"
	if o.improve == 0 {
		trading = "Off"
	}
	if o.noTraffic {
		traffic = "Off: robots pass through each other"
	}
	settings := []replay.Setting{
		{Name: "Trading", Value: trading},
		{Name: "Traffic", Value: traffic},
		{Name: "Network", Value: fmt.Sprintf("%.4g%% of messages are lost, and each takes %v", 100*o.faults.Loss, o.faults.Delay)},
		{Name: "Seed", Value: fmt.Sprint(o.seed)},
	}
	if len(o.crashes) > 0 {
		settings = append(settings, replay.Setting{Name: "Crashes", Value: strings.Join(o.crashes, ", ")})
	}
	if len(o.obstacles) > 0 {
		settings = append(settings, replay.Setting{Name: "Obstacles", Value: strings.Join(o.obstacles, "; ")})
	}
	if o.length > 0 {
		settings = append(settings, replay.Setting{Name: "Time limit", Value: o.length.String()})
	}
	return settings
}

func parseCrashes(words []string, robots []mission.Robot) (map[string]time.Duration, error) {
	crashes := map[string]time.Duration{}
	for _, word := range words {
		i := strings.LastIndex(word, "@")
		at, valid := standin.ParseTime(word[i+1:])
		if i < 0 || !valid {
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
