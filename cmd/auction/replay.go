package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"auction_routing/internal/cli"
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
	events, err := os.Open(eventsPath)
	if err != nil {
		return cli.BadInput(err)
	}
	defer events.Close()
	recorder := replay.NewRecorder(in.problem)
	if err := recorder.Read(events); err != nil {
		return cli.BadInput(fmt.Errorf("%s: %w", eventsPath, err))
	}
	return in.savePage(pagePath, missionPath, recorder)
}

// checkPageName also keeps a page from being saved over a mission file.
func checkPageName(path string) error {
	if ext := strings.ToLower(filepath.Ext(path)); ext != ".html" && ext != ".htm" {
		return fmt.Errorf("%s: the name of a replay must end in .html", path)
	}
	return nil
}

func (in *input) savePage(path, missionPath string, recorder *replay.Recorder) error {
	var b bytes.Buffer
	if err := recorder.WritePage(&b, filepath.Base(missionPath), in.grid); err != nil {
		return err
	}
	return cli.BadInput(os.WriteFile(path, b.Bytes(), 0o666))
}
