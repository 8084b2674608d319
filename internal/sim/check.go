package sim

import (
	"fmt"

	"auction_routing/internal/robot"
	"auction_routing/internal/standin"
	"auction_routing/internal/team"
)

// Guarantee is one of those in docs/protocol.md.
type Guarantee string

// The guarantees.
const (
	Faithful        Guarantee = "faithful"
	OneOwner        Guarantee = "one owner"
	NothingLost     Guarantee = "nothing lost"
	NoLeader        Guarantee = "no leader"
	SplitCostsNoJob Guarantee = "a split costs visits, not jobs"
	NoSurprise      Guarantee = "no surprise motion"
	PauseHolds      Guarantee = "a pause holds"
	KeepApart       Guarantee = "robots keep apart"
	LoadRemembered  Guarantee = "a load is never forgotten"
	NoSilentStall   Guarantee = "nothing stalls in silence"
	OrdersInOrder   Guarantee = "orders keep their order"

	// TrueClosures is no guarantee of the protocol, but a promise of docs/obstacles.md.
	TrueClosures Guarantee = "a teammate is no closure"
	// These are promises of docs/site.md.
	StaysCharged Guarantee = "robots share chargers, and none runs flat"
	KeepsOut     Guarantee = "no robot drives into a closed area"
)

// checker watches over one guarantee.
//
// It judges by the world's own truth: where bodies are, which messages have arrived, what is on a disk, and
// what the operators have ordered. What a robot shows or answers is a claim to check, and never an excuse.
type checker interface {
	started(*Host)
	stopped(*Host)
	wiped(*Host)
	heard(to *Host, p *packet)
	ordered(*Host, *order) // a copy of it has reached the robot
	answered(*Host, *order, *team.Answer)
	stepped(*Host, *robot.Output)
	touched(mover, other *Host)
	ended(*World)
}

func allCheckers() []checker {
	return []checker{
		&faithful{}, &oneOwner{}, &nothingLost{}, &neverBack{}, &trueVisits{}, &noJobLostToSplit{}, &noSurprise{},
		&pauseHolds{}, &keptApart{}, &loadsKept{}, &noSilentStall{}, &ordersInOrder{}, &trueClosures{},
		&charged{on: map[*Host]*standin.Dock{}}, &keptOutside{},
	}
}

// idle is embedded by a checker for the events that it ignores.
type idle struct{}

func (idle) started(*Host)                        {}
func (idle) stopped(*Host)                        {}
func (idle) wiped(*Host)                          {}
func (idle) heard(*Host, *packet)                 {}
func (idle) ordered(*Host, *order)                {}
func (idle) answered(*Host, *order, *team.Answer) {}
func (idle) stepped(*Host, *robot.Output)         {}
func (idle) touched(_, _ *Host)                   {}
func (idle) ended(*World)                         {}

// breaks ends the run, as a guarantee does not hold.
func (w *World) breaks(g Guarantee, format string, args ...any) {
	w.violate("[%s] %s", g, fmt.Sprintf(format, args...))
}

// Audit makes the checks that need a mission to have Finished.
func (w *World) Audit() error {
	for _, c := range w.checks {
		c.ended(w)
	}
	return w.broken
}

// Trust switches the checks off, for a run that is measured: they remember every target.
func (w *World) Trust() { w.checks = nil }

// setsOff reports whether a step has set the robot's wheels going.
func setsOff(out *robot.Output) bool { return out.Drive.Send != nil || out.Dock.Send != nil }
