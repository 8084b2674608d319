package sim

import (
	"testing"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/team"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/travel"
)

func works(w *World) { w.Works = true }

func TestALoneRobotWithABadDiskPicksNothingUpAndSaysWhy(t *testing.T) {
	for _, fault := range []DiskFault{{Full: true}, {Delay: 2 * time.Minute}} {
		w := carriers(works, at(0, 0))
		h := w.Hosts[0]
		give(t, h, sending(delivery("parcel", at(10, 0), at(60, 0))))
		h.Disk = fault
		must(t, w, w.Run(time.Minute))
		if len(w.Visits) > 0 || !complains(h, `r0 does not pick up "parcel"`) {
			t.Errorf("with %+v the visits are %q, and the problems %q", fault, history(w), h.Robot.Member.Status().Problems)
		}
		w.Heal()
		wantHistory(t, w, "r0 pickup parcel, r0 dropoff parcel")
	}
}

func TestALoadThatAFullDiskLacksIsKeptByATeammate(t *testing.T) {
	w := carriers(works, at(0, 0), at(0, 200))
	h := w.Hosts[0]
	give(t, h, sending(delivery("parcel", at(10, 0), at(60, 0))))
	h.Disk.Full = true
	must(t, w, w.RunUntil(time.Minute, func() bool { return len(w.Visits) == 1 }))
	must(t, w, w.Run(time.Second))
	h.Crash()
	h.Start()
	wantHistory(t, w, "r0 pickup parcel, r0 dropoff parcel")
}

func TestAPickupThatACrashCutShortTakesUpRoom(t *testing.T) {
	w := carriers(works, at(0, 0))
	h, parcel, urgent := w.Hosts[0], delivery("parcel", at(2, 0), at(10, 0)), delivery("urgent", at(2, 1), at(2, 5))
	parcel.Stops[0].Dwell, urgent.Priority = 10*mission.Second, 1
	give(t, h, sending(parcel))
	until(t, w, "the pickup to be on record", func() bool { return h.hasOnDisk("parcel") })
	h.Crash()
	h.Start()
	give(t, h, sending(urgent))
	give(t, h, resume)
	wantHistory(t, w, "r0 pickup parcel, r0 dropoff parcel, r0 pickup urgent, r0 dropoff urgent")
}

func TestARobotThatIsCarriedOffDuringAStayComesBackForAllOfIt(t *testing.T) {
	for _, paused := range []bool{false, true} {
		w := carriers(nil, at(0, 0))
		h, job := w.Hosts[0], delivery("parcel", at(2, 0), at(10, 0))
		job.Stops[1].Dwell = 60 * mission.Second
		h.send(job)
		must(t, w, w.RunUntil(time.Minute, func() bool { return len(w.Visits) == 1 && h.Robot.Driver.Staying() }))
		if paused {
			give(t, h, pause)
			w.After(10*time.Second, func() { h.Order(resume, nil) })
		}
		carried := w.Now
		h.Carry(at(10, 20))
		wantHistory(t, w, "r0 pickup parcel, r0 dropoff parcel")
		if took := w.Visits[1].At - carried; took < 80*time.Second || travel.Apart(h.Base.At, at(10, 0)) > 0.01 {
			t.Errorf("it was done %v after it was carried off, at %v", took, h.Base.At)
		}
	}
}

func TestSettlingAStrandedLoadMakesRoomForTheNext(t *testing.T) {
	for _, how := range ledger.Settlements {
		w := carriers(nil, at(0, 0))
		h := w.Hosts[0]
		h.send(delivery("parcel", at(2, 0), at(40, 0)), delivery("next", at(45, 0), at(48, 0)))
		must(t, w, w.RunUntil(time.Minute, func() bool { return len(w.Visits) == 1 }))
		give(t, h, team.Order{Command: team.Cancel, IDs: []string{"parcel"}})
		must(t, w, w.Run(time.Minute))
		if reason := h.job("next").Reason; reason != string(mission.OverCapacity) {
			t.Fatalf("before the settling, the next job has the reason %q", reason)
		}
		give(t, h, team.Order{Command: team.Settle, IDs: []string{"parcel"}, Settlement: how})
		wantHistory(t, w, "r0 pickup parcel, r0 pickup next, r0 dropoff next")
	}
}

func TestARobotDoesNotDeliverItsNamesakesLoad(t *testing.T) {
	w := carriers(nil, at(0, 0), at(0, 200))
	carrier, namesake := w.Hosts[0], w.Hosts[1]
	carrier.send(delivery("parcel", at(2, 0), at(60, 0)))
	must(t, w, w.RunUntil(time.Minute, func() bool { return len(w.Visits) == 1 }))
	namesake.Crash()
	namesake.Body.Name = carrier.Body.Name
	namesake.Start()
	must(t, w, w.Run(10*time.Second))
	carrier.Crash()
	must(t, w, w.Run(10*time.Minute))
	if len(w.Visits) > 1 || !complains(namesake, "one has a load aboard") {
		t.Fatalf("the visits are %q, and the problems %q", history(w), namesake.Robot.Member.Status().Problems)
	}
	namesake.Crash()
	carrier.Start()
	give(t, carrier, resume)
	wantHistory(t, w, "r0 pickup parcel, r0 dropoff parcel")
}
