package journal

import (
	"fmt"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"auction_routing/internal/team/ledger"
)

func open1(t *testing.T, data []byte) *ledger.Ledger {
	t.Helper()
	batches, err := Read(new(memory(data)))
	if err != nil {
		t.Fatal(err)
	}
	return ledgerOf(batches)
}

func journal1(lines ...string) []byte {
	data := []byte(magic + "1\n")
	for _, line := range lines {
		data = fmt.Appendf(data, "%s%s\n", checksum([]byte(line)), line)
	}
	return data
}

func TestVersion1OpensWhole(t *testing.T) {
	l := open1(t, saved(t, "1"))
	for _, want := range []ledger.Record{
		{
			ID: "shelf \"ä\"", Version: 2, Stop: ledger.Stop{X: 0.1, Y: -2e6, HasYaw: true, Yaw: 1.5, Dwell: 2_500_000}, Priority: -1,
			Requires: []string{"arm", "camera"}, FailedBy: []string{"tb2"}, Note: "no valid path",
		},
		{ID: "dock", Version: 1, State: ledger.Done, Stamp: 6, Robot: "tb1"},
	} {
		got, _ := l.Find(want.ID)
		if diff := cmp.Diff(want, got, cmpopts.IgnoreFields(ledger.Record{}, "Dot")); diff != "" {
			t.Error(diff)
		}
	}
	if !l.On("pause") {
		t.Error("the pause is lost")
	}
}

func TestAReceiptOfVersion1StillCounts(t *testing.T) {
	l := open1(t, journal1(`{"records":[{"kind":2,"id":"010f-1a2b","accepted":5}]}`))
	if !l.Signed(ledger.Origin{Sent: 0x1a2b, Content: 99}) || l.Signed(ledger.Origin{Sent: 0x1a2c}) {
		t.Errorf("it holds %+v", l.Snapshot())
	}
}

func TestAnIDThatVersion1ForgotAndTookAgainIsOpen(t *testing.T) {
	l := open1(t, journal1(
		`{"records":[{"id":"a","version":3,"state":3,"accepted":1,"ended":2}],"horizon":0}`,
		`{"records":[{"id":"a","version":1,"accepted":9}],"horizon":2}`))
	if l.CountOpen() != 1 {
		t.Errorf("it holds %+v", l.Snapshot())
	}
}

func TestJournalsOfVersion1FromOneTeamStillAgree(t *testing.T) {
	ahead := open1(t, journal1(`{"records":[{"id":"a","version":2,"state":3,"ended":4},{"id":"b","version":1},`+
		`{"kind":1,"id":"pause","version":2},{"kind":1,"id":"withdraw tb1","version":1}]}`))
	behind := open1(t, journal1(`{"records":[{"id":"a","version":1},{"id":"b","version":1},`+
		`{"kind":1,"id":"pause","version":1,"state":3},{"kind":1,"id":"withdraw tb1","version":1,"state":3}]}`))
	behind.Merge(ahead.Snapshot())
	b, _ := ahead.Find("b")
	behind.Merge(ahead.Visit(b, "tb1", 0, false))
	if behind.CountOpen() != 0 || behind.On("pause") || !behind.On("withdraw tb1") {
		t.Errorf("it holds %+v", behind.Snapshot())
	}
}

func TestACounterAtVersion1sLimitSpoilsNoJournal(t *testing.T) {
	l := open1(t, journal1(`{"records":[{"id":"a","version":4611686018427387904,"accepted":4611686018427387905}],"horizon":4611686018427387904}`))
	if l.CountOpen() != 1 {
		t.Errorf("it holds %+v", l.Snapshot())
	}
}
