package journal

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"auction_routing/internal/team/ledger"
)

type memory []byte

func (m *memory) Read() ([]byte, error)     { return *m, nil }
func (m *memory) Append(data []byte) error  { *m = append(*m, data...); return nil }
func (m *memory) Replace(data []byte) error { *m = data; return nil }

// batches is what testdata/version2.journal holds. No file in testdata may ever change.
var batches = []ledger.Batch{
	{Delta: ledger.Delta{Ended: []ledger.Range{{Source: 1<<63 + 2, First: 1, Last: 3, Stamp: 4}}, Records: []ledger.Record{
		{
			ID: "shelf \"ä\"", Dot: ledger.Dot{Source: 7, Counter: 2}, Version: 2, Sent: 1_800_000_000_000_000_001,
			Aliases: []ledger.Dot{{Source: 1<<63 + 2, Counter: 5}}, Replaces: []ledger.Dot{{Source: 1<<63 + 2, Counter: 4}},
			Stop: ledger.Stop{X: 0.1, Y: -2e6, HasYaw: true, Yaw: 1.5, Dwell: 2_500_000}, Priority: -1,
			Requires: []string{"arm", "camera"}, FailedBy: []string{"tb2"}, Note: "no valid path",
		},
		{Kind: ledger.Switch, ID: "pause", Dot: ledger.Dot{Source: 8, Counter: 1}},
		{Kind: ledger.Receipt, ID: "1/2", Stamp: 5},
	}}},
	{Delta: ledger.Delta{Records: []ledger.Record{
		{ID: "dock", Dot: ledger.Dot{Source: 7, Counter: 1}, Version: 1, State: ledger.Done, Stamp: 6, Robot: "tb1"},
	}}},
}

func saved(t testing.TB, version string) []byte {
	t.Helper()
	data, err := os.ReadFile("testdata/version" + version + ".journal")
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func expect(t *testing.T, disk Disk, want []ledger.Batch) {
	t.Helper()
	got, err := Read(disk)
	if diff := cmp.Diff(want, got); err != nil || diff != "" {
		t.Fatalf("%v\n%s", err, diff)
	}
}

func TestVersion2OpensWhole(t *testing.T) { expect(t, new(memory(saved(t, "2"))), batches) }

func TestAFileKeepsWhatWasWritten(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new", "tb1.journal")
	file, err := Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	expect(t, file, nil)
	for range 2 {
		for i, b := range batches {
			b.Whole = i == 0
			if Write(file, &b) != nil {
				t.Fatal("could not write")
			}
		}
		expect(t, file, batches)
	}
	if _, err := Open(path); err == nil || !strings.Contains(err.Error(), "in use by another node") {
		t.Errorf("a second Open gave %v", err)
	}

	// /dev/full is a disk with no room.
	if err := os.Symlink("/dev/full", path+".new"); err != nil {
		t.Fatal(err)
	}
	if err := Write(file, &ledger.Batch{Whole: true}); err == nil || !strings.Contains(err.Error(), "no space left") {
		t.Errorf("a full disk gave %v", err)
	}
	expect(t, file, batches)
}

func TestAWriteCutShortLosesNothingEarlier(t *testing.T) {
	data := saved(t, "2")
	lastLine := bytes.LastIndexByte(data[:len(data)-1], '\n') + 1
	for n := lastLine; n < len(data)-1; n++ {
		expect(t, new(memory(data[:n])), batches[:1])
	}
}

func TestEveryFlippedBitIsReported(t *testing.T) {
	data := saved(t, "2")
	for i := range data {
		damaged := memory(bytes.Clone(data))
		damaged[i] ^= 1
		if got, err := Read(&damaged); err == nil && !cmp.Equal(got, batches) || err != nil && !strings.HasPrefix(err.Error(), "line ") {
			t.Errorf("byte %d: %d batches, error %v", i, len(got), err)
		}
	}
}

func TestANewerFormatIsRefusedByName(t *testing.T) {
	if _, err := Read(new(memory(magic + "4\n"))); err == nil || !strings.Contains(err.Error(), `the format is "4"`) {
		t.Errorf("got %v", err)
	}
}

func TestOtherLineEndsAreNotTakenForANewerFormat(t *testing.T) {
	edited := bytes.ReplaceAll(saved(t, "2"), []byte("\n"), []byte("\r\n"))
	if _, err := Read(new(memory(edited))); err == nil || !strings.HasPrefix(err.Error(), "line 1 is damaged") {
		t.Errorf("got %v", err)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(saved(f, "1"), false)
	f.Add(saved(f, "2"), false)
	f.Add([]byte(`{"records":[{"id":"a","state":9}]}`), true)
	f.Fuzz(func(t *testing.T, data []byte, sign bool) {
		if sign { // or the fuzzer would never get past the checksum
			data = []byte(magic + fmt.Sprintln(1+len(data)%2) + string(checksum(data)) + string(data) + "\n")
		}
		if batches, err := Read(new(memory(data))); err == nil {
			if all := ledgerOf(batches).Snapshot(); all.Validate() != nil {
				t.Errorf("read %+v: %v", all, all.Validate())
			}
		}
	})
}

func ledgerOf(journal []ledger.Batch) *ledger.Ledger {
	return ledger.NewReplica(ledger.Config{}, 1, false, journal).Ledger()
}
