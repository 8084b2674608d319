package sim

import (
	"time"

	"auction_routing/internal/mission"
)

// work does what a user's work service would at the robot's stop. It turns a pickup down if another robot has taken the load.
func (h *Host) work(call uint64) {
	const longest = 500 * time.Millisecond
	w, goal := h.world, h.Robot.Goal()
	id, refusal := goal.Job.ID, ""
	carrier := w.carriers[id]
	switch {
	case goal.Kind() == mission.Pickup && carrier != nil && carrier != h:
		refusal = "there is no load here"
	case w.chance(w.Faults.WorkFailures):
		refusal = "the gripper slipped"
	case goal.Kind() == mission.Pickup:
		w.carriers[id] = h
	case goal.Kind() == mission.Dropoff:
		delete(w.carriers, id)
	}
	h.after(w.upTo(longest), func() { h.Robot.Driver.Worked(call, refusal == "", refusal) })
}

// Unload takes the load of a delivery off whichever robot has it, as a person does before `fleet settle`.
func (w *World) Unload(id string) { delete(w.carriers, id) }
