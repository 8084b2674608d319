package main

import (
	"fmt"
	"io"
	"time"

	"github.com/cheggaaa/pb/v3"

	"auction_routing/internal/cli"
)

// showSearch keeps a line on a terminal up to date with a search that starts at
// the given value. Anywhere else, report is nil and nothing is printed.
func showSearch(out io.Writer, objective string, start float64, limit time.Duration) (report func(best float64), erase func()) {
	if !cli.IsTerminal(out) {
		return nil, func() {}
	}
	layout := fmt.Sprintf(`Searching, {{etime .}} of %v: %s %.2f -> {{string . "best"}} (Ctrl-C takes it)`, limit, objective, start)
	bar := pb.ProgressBarTemplate(layout).New(0).SetWriter(out).Set(pb.Terminal, true).Set(pb.CleanOnFinish, true)
	report = func(best float64) { bar.Set("best", fmt.Sprintf("%.2f", best)) }
	report(start)
	bar.Start()
	return report, func() { bar.Finish() }
}
