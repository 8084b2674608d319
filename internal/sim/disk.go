package sim

import (
	"errors"
	"math/rand/v2"
	"time"

	"auction_routing/internal/files/journal"
	"auction_routing/internal/team/ledger"
)

var errTorn = errors.New("could not save the journal: no space left on device")

// DiskFault is what is wrong with one robot's disk.
type DiskFault struct {
	Full  bool          // it takes no byte
	Delay time.Duration // of every write
}

// disk is a journal.Disk in memory.
type disk struct {
	data  []byte
	chaos *rand.Rand // while set, a write may stop part of the way
}

func (d *disk) Read() ([]byte, error) { return d.data, nil }

func (d *disk) Append(data []byte) error {
	if !d.fails() {
		d.data = append(d.data, data...)
		return nil
	}
	// A file system may have grown the file without yet writing the data.
	written := d.chaos.IntN(len(data) + 1)
	d.data = append(append(d.data, data[:written]...), make([]byte, d.chaos.IntN(len(data)-written+1))...)
	return errTorn
}

func (d *disk) Replace(data []byte) error {
	if d.fails() {
		return errTorn
	}
	d.data = data
	return nil
}

func (d *disk) fails() bool { return d.chaos != nil && d.chaos.IntN(2) == 0 }

// tear writes none, some or all of batch.
func (d *disk) tear(rng *rand.Rand, batch *ledger.Batch) {
	d.chaos = rng
	_ = journal.Write(d, batch) // nobody is left to hear of it
	d.chaos = nil
}

// ledger returns what a robot that started from the disk would know.
func (d *disk) ledger() *ledger.Ledger {
	saved, _ := journal.Read(d) // Start reports a journal that cannot be read
	return ledger.NewReplica(ledger.Config{}, 0, false, saved).Ledger()
}
