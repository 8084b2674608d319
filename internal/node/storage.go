//go:build ros

package node

import (
	"fmt"
	"net/url"
	"path/filepath"

	"auction_routing/internal/files/journal"
	"auction_routing/internal/team/ledger"
)

// storage holds the journal, if there is one.
type storage struct {
	file       *journal.File
	writing    bool
	memoryFile sideFile
}

func (n *node) openJournal() ([]ledger.Batch, error) {
	dir, err := n.params.stateDir()
	if err != nil {
		return nil, fmt.Errorf("state_dir: %w", err)
	}
	if dir == "" {
		return nil, nil
	}
	path := filepath.Join(dir, url.PathEscape(n.params.Fleet[1:]), url.PathEscape(n.cfg.Name)+".journal")
	n.file, err = journal.Open(path)
	if err != nil {
		return nil, fmt.Errorf("state_dir: %w", err)
	}
	saved, err := journal.Read(n.file)
	if err != nil {
		n.closeJournal()
		return nil, fmt.Errorf("journal %s: %w. The file is untouched; move it away to start with what teammates know", path, err)
	}
	return saved, nil
}

func (n *node) closeJournal() {
	if n.file != nil {
		n.fault("journal", n.file.Close())
	}
}

func (n *node) save(batch *ledger.Batch) {
	file := n.file
	n.writing = true
	background(n, func() error {
		if err := journal.Write(file, batch); err != nil {
			return fmt.Errorf("could not save the journal: %w", err)
		}
		return nil
	}, func(err error) {
		n.writing = false
		n.robot.Member.Saved(err)
	})
}
