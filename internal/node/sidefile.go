//go:build ros

package node

import (
	"fmt"
	"strings"

	"auction_routing/internal/files/journal"
	"auction_routing/internal/robot"
)

// sideFile is a small file beside the journal, whose lock covers it. It is replaced whole at each change.
type sideFile struct {
	file          *journal.File // nil if nothing is kept
	kind          string        // its extension
	saving, stale bool
}

// open passes what the file holds to load, if there is one. A file that cannot be read is left as it is.
func (f *sideFile) open(n *node, kind string, load func([]byte) error) {
	if n.file == nil {
		return
	}
	file := &journal.File{Path: strings.TrimSuffix(n.file.Path, "journal") + kind}
	data, err := file.Read()
	if err == nil && data != nil {
		err = load(data)
	}
	if err != nil {
		n.fault(kind, fmt.Errorf("%s: %w. The file is untouched, and the robot learns anew at each start until it is moved away", file.Path, err))
		return
	}
	f.file, f.kind = file, kind
}

// keep saves what contents returns, if that has changed. A write that fails is tried again at the next change.
func (f *sideFile) keep(n *node, changed bool, contents func() ([]byte, error)) {
	f.stale = f.stale || changed
	if !f.stale || f.saving || f.file == nil {
		return
	}
	data, err := contents()
	file := f.file
	f.saving, f.stale = true, false
	background(n, func() error {
		if err != nil {
			return err
		}
		return file.Replace(data)
	}, func(err error) {
		f.saving = false
		n.fault(f.kind, err)
	})
}

func (n *node) openMemory() error {
	n.memoryFile.open(n, "memory", func(data []byte) error {
		saved, err := robot.LoadMemory(data)
		if err == nil {
			n.robot.Remember(saved)
		}
		return err
	})
	return nil
}

func (n *node) keepMemory(changed bool) {
	n.memoryFile.keep(n, changed, func() ([]byte, error) { return new(n.robot.Memory()).Save() })
}
