package missionfile

import (
	"fmt"
	"math"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

// layouts returns files in the shapes that robot projects use. Each is followed by one that says what it must give.
func layouts(t testing.TB) []txtar.File {
	t.Helper()
	archive, err := txtar.ParseFile(layoutsPath)
	if err != nil {
		t.Fatal(err)
	}
	return archive.Files
}

var layoutsPath = must(filepath.Abs("testdata/layouts.txtar"))

// told returns a line for each target, with its heading in degrees, and for each warning; or else the error.
func told(f *File, err error) string {
	if err != nil {
		return "refused: " + err.Error() + "\n"
	}
	var b strings.Builder
	for _, job := range f.Mission.Jobs {
		stop := job.Stops[0]
		fmt.Fprintf(&b, "%s at %v, %v", job.ID, stop.At.X, stop.At.Y)
		if stop.Yaw != nil {
			fmt.Fprintf(&b, " facing %v", math.Round(*stop.Yaw*180/math.Pi)+0)
		}
		b.WriteString("\n")
	}
	for _, warning := range f.Warnings {
		b.WriteString("warning: " + warning + "\n")
	}
	return b.String()
}

func TestLayouts(t *testing.T) {
	files := layouts(t)
	for i := 0; i < len(files); i += 2 {
		name, angles, _ := strings.Cut(files[i].Name, " --angles ")
		f, _, err := Options{Angles: angles}.reader(name, &targetList).parse(files[i].Data)
		got, want := strings.Split(told(f, err), "\n"), strings.Split(string(files[i+1].Data), "\n")
		slices.Sort(got)
		slices.Sort(want)
		for k := range max(len(got), len(want)) {
			// Of a message, the start will do.
			if k >= min(len(got), len(want)) || got[k] != want[k] && (!strings.Contains(want[k], ": ") || !strings.HasPrefix(got[k], want[k])) {
				t.Errorf("%s gives\n%swant\n%s", name, told(f, err), files[i+1].Data)
				break
			}
		}
	}
}

func TestAWaypointKeepsATargetsOptions(t *testing.T) {
	job := must(loadText(t, "w.yaml", "goals:\n- {name: a, pose: {x: 1, y: 2}, dwell: 2 min, priority: 3}")).Mission.Jobs[0]
	if job.Stops[0].Dwell.Seconds() != 120 || job.Priority != 3 {
		t.Errorf("got %+v", job)
	}
}

func FuzzWaypoints(f *testing.F) {
	for _, file := range layouts(f) {
		if strings.Contains(file.Name, ".yaml") || strings.Contains(file.Name, "json") {
			f.Add(file.Data)
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) { checkParse(t, "w.yaml", data, &targetList) })
}

// Memory stands in for time here, as it is the same on a busy machine.
func TestTheWorkOfReadingGrowsInStepWithThePlaces(t *testing.T) {
	for _, layout := range []struct{ head, place string }{
		{"", "room%d: {x: %[1]d, y: 2}\n"},
		{"", "room%d: {x: %[1]d, y: 2, unit: m}\n"},
		{"", "room%d: [%[1]d, 2]\n"},
		{"", "- {name: room%d, pose: {position: {x: %[1]d, y: 2}, orientation: {z: 0, w: 1}}, header: {frame_id: map}}\n"},
		{"waypoints:\n", "  wp%d: {pose: [%[1]d, 2, 0], orientation: [1, 0, 0, 0]}\n"},
		{"targets:\n", "- {id: t%d, x: %[1]d, y: 2}\n"},
	} {
		allocated := func(places int) uint64 {
			text := []byte(layout.head)
			for i := range places {
				text = fmt.Appendf(text, layout.place, i)
			}
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			f, _, err := Options{}.reader("w.yaml", &targetList).parse(text)
			runtime.ReadMemStats(&after)
			if err != nil || len(f.Mission.Jobs) < places {
				t.Fatalf("%q: %.200s", layout.place, told(f, err))
			}
			return after.TotalAlloc - before.TotalAlloc
		}
		if few, many := allocated(100), allocated(1000); many > 20*few {
			t.Errorf("%q: ten times the places take %d times the memory", layout.place, many/few)
		}
	}
}
