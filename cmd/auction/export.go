package main

import (
	"bytes"
	"fmt"
	"os"

	"auction_routing/internal/cli"
	"auction_routing/internal/view/report"
)

// export saves a plan as CSV. What fails here is the path that the user gave.
func (in *input) export(path string, plan *report.Report) error {
	var b bytes.Buffer
	if err := plan.WriteCSV(&b, in.file.Mission.Jobs); err != nil {
		return err
	}
	return cli.BadInput(os.WriteFile(path, b.Bytes(), 0o666))
}

// checkExport keeps a plan from being saved over the list that it is made from.
func checkExport(path, missionPath string) error {
	for _, input := range []string{missionPath, inputOptions.Robots, inputOptions.Map} {
		if sameFile(path, input) {
			return fmt.Errorf("--csv would overwrite the input %s; choose another name", input)
		}
	}
	return nil
}

func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && first.Mode().IsRegular() && os.SameFile(first, second)
}
