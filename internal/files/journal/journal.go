// Package journal keeps a robot's ledger on disk, in the format that
// docs/files.md describes: a line with the format's version, then one line of
// JSON per batch, behind its checksum.
//
// The format is our own, and not an embedded database's, because it must run on
// the simulator's disk, and must report damage rather than panic.
package journal

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"strconv"

	"auction_routing/internal/team/ledger"
)

const (
	magic   = "auction_routing journal "
	version = "3"
)

// Disk holds one file. A write has reached the disk when it returns nil.
type Disk interface {
	// Read returns nothing if there is no file yet.
	Read() ([]byte, error)
	// Append may leave a part of data behind if it fails, or the power does.
	Append(data []byte) error
	// Replace leaves either the old file or the new one.
	Replace(data []byte) error
}

// Write saves b. The first batch after Read, or after an error, must be whole.
func Write(disk Disk, b *ledger.Batch) error {
	body, err := json.Marshal(b)
	if err != nil {
		return err
	}
	line := append(checksum(body), body...)
	if b.Whole {
		return disk.Replace(fmt.Appendf(nil, "%s%s\n%s\n", magic, version, line))
	}
	// The newline goes last and apart, so a line that has one was written in
	// full. That tells a write cut short from damage to the last line.
	if err := disk.Append(line); err != nil {
		return err
	}
	return disk.Append([]byte("\n"))
}

func checksum(body []byte) []byte { return fmt.Appendf(nil, "%08x ", crc32.ChecksumIEEE(body)) }

// Read returns the saved batches. It leaves out a last one that was cut short,
// which was never acknowledged; any other damage is an error.
func Read(disk Disk) ([]ledger.Batch, error) {
	data, err := disk.Read()
	if err != nil || len(data) == 0 {
		return nil, err
	}
	head, rest, _ := bytes.Cut(data, []byte("\n"))
	found, ok := bytes.CutPrefix(head, []byte(magic))
	if !ok {
		return nil, errors.New("line 1: this is not a journal of auction_routing")
	}
	if _, err := strconv.Atoi(string(found)); err != nil {
		return nil, fmt.Errorf("line 1 is damaged: %.20q is no version; was the file saved by an editor?", found)
	}
	switch string(found) {
	case version, "2": // 3 only adds fields and kinds of record
		return readLines[ledger.Batch](rest)
	case "1":
		old, err := readLines[batch1](rest)
		if err != nil {
			return nil, err
		}
		return []ledger.Batch{{Delta: migrate(old)}}, nil
	}
	return nil, fmt.Errorf("line 1: the format is %.20q, but this release reads only 1 to %s; use a newer release", found, version)
}

// batch is a pointer to a batch of any version.
type batch[B any] interface {
	*B
	Validate() error
}

func readLines[B any, P batch[B]](lines []byte) ([]B, error) {
	var batches []B
	for line := range bytes.Lines(lines) {
		line, whole := bytes.CutSuffix(line, []byte("\n"))
		b, err := parse[B, P](line)
		if err != nil && !whole { // perhaps only the newline is wrong
			b, err = parse[B, P](line[:len(line)-1])
		}
		if err == nil {
			batches = append(batches, b)
		} else if whole || len(batches) == 0 {
			return nil, fmt.Errorf("line %d is damaged: %w", len(batches)+2, err)
		}
	}
	if len(batches) == 0 {
		return nil, errors.New("line 2 is missing")
	}
	return batches, nil
}

func parse[B any, P batch[B]](line []byte) (b B, err error) {
	_, body, _ := bytes.Cut(line, []byte(" "))
	if !bytes.HasPrefix(line, checksum(body)) {
		return b, errors.New("its checksum does not match")
	}
	// A field that is not known means another version, whose facts would be lost.
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&b); err != nil {
		return b, err
	}
	return b, P(&b).Validate()
}
