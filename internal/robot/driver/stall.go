package driver

import "time"

// A robot that is alone leaves the way to Nav2. But DWB is drawn straight towards the goal, and may stand for minutes
// where the path turns back round a wall or a pillar. It gets round if it is given the path a piece at a time.
// Only on such a path can the robot find out, too, that something which it cannot see is in its way.

// stallPatience is over once Nav2 has tried again with cleared costmaps, and before it spins the robot.
const stallPatience = 15 * time.Second

// noteStall notes that the robot has stood still for so long under a running goal.
func (d *Driver) noteStall(a *attempt, still time.Duration) {
	ownWay := a.leg == d.leg && a.accepted && !a.steered && !a.trial && !a.pivots()
	if ownWay && still > stallPatience && !d.near() && d.sendsPaths() && !d.Wedged() {
		a.leg.stalled = true
	}
}

// Stalled reports whether the robot has come to a stand on Nav2's own way.
// It then needs a course for the rest of the leg, even if it is alone.
func (d *Driver) Stalled() bool { return d.underWay() && d.leg.stalled }
