package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"auction_routing/internal/cli"
	"auction_routing/internal/travel"
	"auction_routing/internal/view/replay"
)

// replayCommand serves tools/demo.py. It is hidden so that the events' format may change.
func replayCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "replay MISSION EVENTS.jsonl PAGE.html",
		Short:   "Make the replay of a run that the demo has recorded",
		Example: "  auction replay examples/office.yaml out/logs/events.jsonl replay.html",
		Hidden:  true,
		Args:    cobra.ExactArgs(3),
		RunE: interruptible(func(cmd *cobra.Command, args []string) error {
			return replayEvents(cmd, args[0], args[1], args[2])
		}),
	}
}

func replayEvents(cmd *cobra.Command, missionPath, eventsPath, pagePath string) error {
	if err := checkPageName(pagePath); err != nil {
		return cli.BadInput(err)
	}
	in, err := loadWithRobots(cmd, missionPath)
	if err != nil {
		return err
	}
	if err := in.checkOutputs([]string{eventsPath}, pagePath); err != nil {
		return err
	}
	events, err := os.Open(eventsPath)
	if err != nil {
		return cli.BadInput(err)
	}
	defer events.Close()
	recorder, err := in.recorder()
	if err != nil {
		return err
	}
	recorder.Settings = append(recorder.Settings, replay.Setting{Name: "Robots", Value: "Real nodes, on fleet_sim"})
	if err := recorder.Read(events); err != nil {
		return cli.BadInput(fmt.Errorf("%s: %w", eventsPath, err))
	}
	return savePage(pagePath, recorder)
}

func checkPageName(path string) error {
	if ext := strings.ToLower(filepath.Ext(path)); ext != ".html" && ext != ".htm" {
		return fmt.Errorf("%s: the name of a replay must end in .html", path)
	}
	return nil
}

// recorder starts the mission's replay.
func (in *input) recorder() (*replay.Mission, error) {
	recorder, err := replay.NewMission(filepath.Base(in.path), &in.file.Mission, in.grid, travel.Beneath(in.problem.Floor))
	if err != nil {
		return nil, err
	}
	floor := "Open, with no obstacles"
	if in.file.Map != "" {
		floor = filepath.Base(in.file.Map)
	}
	recorder.Settings = []replay.Setting{{Name: "Map", Value: fmt.Sprintf("%s; robots' radius %v m", floor, in.file.RobotRadius)}}
	return recorder, nil
}

func savePage(path string, recorder *replay.Mission) error {
	var b bytes.Buffer
	if err := recorder.WritePage(&b); err != nil {
		return err
	}
	return cli.BadInput(os.WriteFile(path, b.Bytes(), 0o666))
}
