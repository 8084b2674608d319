package main

import (
	"bytes"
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
