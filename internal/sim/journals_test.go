package sim

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"auction_routing/internal/team"
)

// Each journal was written by the release of its name, whose status then showed these jobs. No such file may ever change.
func TestARobotGoesOnFromTheJournalOfAnEarlierRelease(t *testing.T) {
	for _, c := range []struct{ release, mate, jobs, visits string }{
		{"0.1", "r01", "dropped cancelled {400 0}, far open {500 0}, moved open {310 0}, near done {2 0}", "moved, far"},
		{
			"0.2", "r1",
			"dropped cancelled {400 0}, gate open {1 0}, lock-up open {10 0}, near done {2 0}, parcel open {300 0}, tonight open {5 0}",
			"lock-up, lock-up, parcel",
		},
	} {
		t.Run(c.release, func(t *testing.T) {
			saved, err := os.ReadFile("testdata/journals/" + c.release + ".journal")
			if err != nil {
				t.Fatal(err)
			}
			w := carriers(func(w *World) { w.Hosts[0].disk.data = saved }, at(0, 0))
			w.Trust() // the checkers have not seen the pickup
			h := w.Hosts[0]
			for range 2 { // the second start is from this release's own format
				must(t, w, w.Run(5*time.Second))
				l := h.Robot.Member.Ledger()
				var jobs []string
				for _, j := range h.Robot.Member.Status().Jobs {
					r, _ := l.Find(j.ID)
					jobs = append(jobs, fmt.Sprint(j.ID, " ", r.State, " ", j.At))
				}
				slices.Sort(jobs)
				if got := strings.Join(jobs, ", "); got != c.jobs || !l.On(team.PauseSwitch) || !l.On("withdraw "+c.mate) {
					t.Fatalf("the jobs are %s; paused: %v", got, l.On(team.PauseSwitch))
				}
				h.Crash()
				h.Start()
			}
			give(t, h, resume)
			must(t, w, w.Run(15*time.Minute))
			var visits []string
			for _, v := range w.Visits {
				visits = append(visits, v.Job)
			}
			if got := strings.Join(visits, ", "); got != c.visits {
				t.Errorf("the visits are %s", got)
			}
		})
	}
}
