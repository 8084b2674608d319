package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"auction_routing/internal/cli"
	"auction_routing/internal/files/mapfile"
)

// checkOutputs refuses to write over a file that the run reads, by whatever path or link, or twice to one file.
// others are the files that it reads beside the mission's. Any path may be empty.
func (in *input) checkOutputs(others []string, outputs ...string) error {
	inputs := append([]string{in.path, inputOptions.Robots, in.file.Map}, others...)
	if in.file.Map != "" {
		inputs = append(inputs, mapfile.ImageOf(in.file.Map))
	}
	for i, output := range outputs {
		same := func(other string) bool { return sameFile(output, other) }
		if at := slices.IndexFunc(inputs, same); at >= 0 {
			return cli.BadInput(fmt.Errorf("%s would overwrite the input %s; choose another name", output, inputs[at]))
		}
		samePath := func(other string) bool { return output != "" && filepath.Clean(output) == filepath.Clean(other) }
		if slices.ContainsFunc(outputs[:i], same) || slices.ContainsFunc(outputs[:i], samePath) {
			return cli.BadInput(fmt.Errorf("two results would be saved in %s; choose another name for one", output))
		}
	}
	return nil
}

func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && first.Mode().IsRegular() && os.SameFile(first, second)
}
