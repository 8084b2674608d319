package sim

import (
	"encoding/json"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var plant = flag.Bool("plant", false, "build the mixed world with each planted bug, and demand that it is caught")

// bug is a fault that the mixed world must catch: one piece of the product's source, and what to put in its place.
type bug struct {
	name       string
	breaks     Guarantee
	file       string // below internal/
	good, evil string
}

var bugs = []bug{
	{
		"a robot bids too high", Faithful, "team/auction/snapshot.go",
		"s.robot = planner.PlaceRobot(s.body, s.floor)", "s.body.Overhead += mission.Cost(s.me%2) * mission.Second\n\ts.robot = planner.PlaceRobot(s.body, s.floor)",
	},
	{
		"a robot adopts its neighbour's route", OneOwner, "team/auction/allocation.go",
		"for _, stop := range mine.Stops {", "for _, stop := range p.routes[0].Stops {",
	},
	{
		"jobs are confirmed although the disk is full", NothingLost, "team/orders.go",
		"case notSaved != nil:", "case false:",
	},
	{
		"a stop is made from far away", NothingLost, "robot/driver/driver.go",
		"if d.Staying() && travel.Apart(in.At, d.leg.At) > d.Tolerance+moved {", "if false {",
	},
	{
		"a robot that joins sets the team's clock", NothingLost, "team/clock.go",
		"own.meet(c.heard)", "own.meet(c.heard)\n\town.now = max(own.now, c.heard.now)\n\tc.now = own.now",
	},
	{
		"the team waits for a dead robot for ever", NoLeader, "team/membership/membership.go",
		"now-p.heardAt > m.cfg.PeerTimeout {", "false {\n\t\t} else if p.alive {\n\t\t\tp.heardAt = now\n\t\t} else if false {",
	},
	{
		"one side of a split fails a job", SplitCostsNoJob, "team/roster.go",
		"{ return now < r.missingUntil }", "{ return false }",
	},
	{
		"a restarted team drives on", NoSurprise, "team/member.go",
		"m.setMotion(held)", "",
	},
	{
		"a pause waits for the disk", PauseHolds, "team/orders.go",
		"case o.Command != Add:", "case o.Command == Pause && m.replica.Saving():\n\t\t\tm.unsaved.waiting = append(m.unsaved.waiting, r)\n\t\tcase o.Command != Add:",
	},
	{
		"traffic is deaf", KeepApart, "team/message.go",
		"m.hearTraffic(r, beat)", "",
	},
	{
		"both sides of a split drive on", KeepApart, "team/traffic/safety/quorum.go",
		"return max(all/2+1-with, 0)", "return 0",
	},
	{
		"a robot that is cut off stays where it is", NoSilentStall, "team/traffic/gaps.go",
		"g.guard.Retreat(g.stillOpen)", "",
	},
	{
		"a robot loads before any teammate knows", LoadRemembered, "team/pickup.go",
		"p.saved && (p.told || alone) ||", "p.saved && (p.told || alone || true) ||",
	},
	{
		"a robot loads with no record at all", LoadRemembered, "team/pickup.go",
		"m.replica.Flushed() ||", "true ||",
	},
	{
		"circles pass for progress", NoSilentStall, "robot/headway.go",
		"h.lost += passed", "",
	},
	{
		"a teammate is taken for an obstacle", TrueClosures, "robot/obstacle/sight.go",
		" || s.teammateOn(travel.Line{p})", "",
	},
	{
		"nobody goes to look at a closure", NoLeader, "robot/choice.go",
		"if look, due := r.chooseLook(&goal, hasStop); due {", "if look, due := r.chooseLook(&goal, hasStop); due && false {",
	},
	{
		"an order counts as given when it comes", OrdersInOrder, "team/queue.go",
		"if o.Given == 0 && q.informed {", "if q.informed {",
	},
	{
		"heartbeats do not tell of a pause", OrdersInOrder, "team/motion.go",
		"add(PauseSwitch)", "",
	},
	{
		"a robot never leaves its charger to another", StaysCharged, "robot/base/base.go",
		"if in.MayLeave && (", "if false && (",
	},
	{
		"a robot works on when its battery is low", StaysCharged, "robot/battery.go",
		"return b.need != works", "return false",
	},
	{
		"closed areas are on no robot's floor", KeepsOut, "robot/surroundings.go",
		"Ordered: s.ordered,", "Ordered: nil,",
	},
}

// source returns the bug's file, and what that holds with the bug planted.
func (b *bug) source(t *testing.T) (path, planted string) {
	t.Helper()
	path, err := filepath.Abs(filepath.Join("..", b.file))
	if err != nil {
		t.Fatal(err)
	}
	text, err := os.ReadFile(path)
	if err != nil || strings.Count(string(text), b.good) != 1 {
		t.Fatalf("%s must hold %q exactly once, for the bug %q (%v)", b.file, b.good, b.name, err)
	}
	return path, strings.Replace(string(text), b.good, b.evil, 1)
}

func TestEachGuaranteeHasABugToPlant(t *testing.T) {
	for _, g := range []Guarantee{
		Faithful, OneOwner, NothingLost, NoLeader, SplitCostsNoJob, NoSurprise, PauseHolds, KeepApart, LoadRemembered, NoSilentStall, OrdersInOrder,
		StaysCharged, KeepsOut,
	} {
		if !slices.ContainsFunc(bugs, func(b bug) bool { return b.breaks == g }) {
			t.Errorf("no bug breaks %q", g)
		}
	}
	for _, b := range bugs {
		b.source(t)
	}
}

// Each bug is compiled in through an overlay, so the source stays as it is. The first seed to fail must name the right guarantee.
func TestPlantedBugsAreCaught(t *testing.T) {
	if !*plant {
		t.Skip("it compiles the product once per bug; run it with -plant")
	}
	verdict := regexp.MustCompile(`seed (\d+), at \S+ \[([^]]+)\] .*`)
	for _, b := range bugs {
		t.Run(b.name, func(t *testing.T) {
			path, planted := b.source(t)
			file, overlay := filepath.Join(t.TempDir(), "planted.go"), filepath.Join(t.TempDir(), "overlay.json")
			replacement, _ := json.Marshal(map[string]any{"Replace": map[string]string{path: file}})
			if os.WriteFile(file, []byte(planted), 0o600) != nil || os.WriteFile(overlay, replacement, 0o600) != nil {
				t.Fatal("could not write the overlay")
			}
			run := exec.CommandContext(t.Context(), "go", "test", "-overlay", overlay, "-vet=off", "-run", "^TestMixedWorld$", ".", "-seeds", "1000")
			output, _ := run.CombinedOutput()
			found := verdict.FindStringSubmatch(string(output))
			if found == nil || Guarantee(found[2]) != b.breaks {
				t.Fatalf("it is not caught by the checker of %q:\n%.2000s", b.breaks, output)
			}
			t.Log(found[0])
		})
	}
}
