//go:build ros

package main

import (
	"fmt"
	"io"
	"time"

	"github.com/cheggaaa/pb/v3"

	"auction_routing/internal/cli"
	"auction_routing/internal/fleet"
)

// meter shows progress: as a bar on a terminal, and elsewhere as a line per change.
type meter struct {
	out     io.Writer
	bar     *pb.ProgressBar // nil off a terminal
	line    string
	printed time.Time
}

func newMeter(out io.Writer) *meter {
	m := &meter{out: out}
	if cli.IsTerminal(out) {
		m.bar = pb.ProgressBarTemplate(`{{string . "line"}} {{bar . }} {{etime . }}`).New(0).
			SetWriter(out).Set(pb.Terminal, true).Set(pb.CleanOnFinish, true).Start()
	}
	return m
}

func (m *meter) show(progress *fleet.Progress, holdup string) {
	line := progress.String()
	if holdup != "" {
		line += " (" + holdup + ")"
	}
	if m.bar != nil {
		_, over, total := progress.Counts()
		m.bar.SetTotal(int64(total)).SetCurrent(int64(over)).Set("line", line)
	} else if line != m.line && time.Since(m.printed) >= time.Second {
		m.line, m.printed = line, time.Now()
		fmt.Fprintln(m.out, line)
	}
}

func (m *meter) finish() {
	if m.bar != nil {
		m.bar.Finish()
	}
}
