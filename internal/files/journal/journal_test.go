package journal

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"auction_routing/internal/team"
	"auction_routing/internal/team/ledger"
)

type memory []byte

func (m *memory) Read() ([]byte, error)     { return *m, nil }
func (m *memory) Append(data []byte) error  { *m = append(*m, data...); return nil }
func (m *memory) Replace(data []byte) error { *m = data; return nil }

// batches is what testdata/version1.journal holds. That file must never change.
var batches = []ledger.Batch{
	{Horizon: 2, Shared: map[string]ledger.Stamp{"tb2": 3}, Records: []ledger.Record{
		{
			ID: "shelf \"ä\"", Version: 2, Accepted: 3, X: 0.1, Y: -2e6, HasYaw: true, Yaw: 1.5, Dwell: 2_500_000, Priority: -1,
			Requires: []string{"arm", "camera"}, FailedBy: []string{"tb2"}, Note: "no valid path",
		},
		{Kind: ledger.Switch, ID: "pause", Version: 1, State: ledger.Done, Accepted: 4},
		{Kind: ledger.Receipt, ID: "01-02", Accepted: 5},
	}},
	{Horizon: 2, Records: []ledger.Record{{ID: "dock", Version: 1, State: ledger.Done, Accepted: 3, Ended: 6, Robot: "tb1"}}},
}

func version1(t testing.TB) []byte {
	t.Helper()
	data, err := os.ReadFile("testdata/version1.journal")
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

func TestVersion1OpensWhole(t *testing.T) { expect(t, new(memory(version1(t))), batches) }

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
			if b.Whole = i == 0; Write(file, &b) != nil {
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
	data := version1(t)
	lastLine := bytes.LastIndexByte(data[:len(data)-1], '\n') + 1
	for n := lastLine; n < len(data)-1; n++ {
		expect(t, new(memory(data[:n])), batches[:1])
	}
}

func TestEveryFlippedBitIsReported(t *testing.T) {
	data := version1(t)
	for i := range data {
		damaged := memory(bytes.Clone(data))
		damaged[i] ^= 1
		if got, err := Read(&damaged); err == nil && !cmp.Equal(got, batches) || err != nil && !strings.HasPrefix(err.Error(), "line ") {
			t.Errorf("byte %d: %d batches, error %v", i, len(got), err)
		}
	}
}

func TestANewerFormatIsRefusedByName(t *testing.T) {
	if _, err := Read(new(memory(magic + "2\n"))); err == nil || !strings.Contains(err.Error(), `the format is "2"`) {
		t.Errorf("got %v", err)
	}
}

func TestOtherLineEndsAreNotTakenForANewerFormat(t *testing.T) {
	edited := bytes.ReplaceAll(version1(t), []byte("\n"), []byte("\r\n"))
	if _, err := Read(new(memory(edited))); err == nil || !strings.HasPrefix(err.Error(), "line 1 is damaged") {
		t.Errorf("got %v", err)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(version1(f), false)
	f.Add([]byte(`{"records":[{"id":"a","state":9}]}`), true)
	f.Fuzz(func(t *testing.T, data []byte, sign bool) {
		if sign { // or the fuzzer would never get past the checksum
			data = []byte(magic + version + "\n" + string(checksum(data)) + string(data) + "\n")
		}
		saved, err := Read(new(memory(data)))
		if err != nil {
			return
		}
		for _, r := range all(team.New(team.Config{Name: "tb1"}, saved).Ledger()) {
			if err := r.Validate(); err != nil {
				t.Errorf("read %+v: %v", r, err)
			}
		}
	})
}

func all(l *ledger.Ledger) []ledger.Record {
	return l.Select(func(*ledger.Record) bool { return true })
}
