package travel

// Course is the part of a leg that traffic lets a robot drive. No goal ever
// leads beyond it, so the robot stops in time even if this program dies.
type Course struct {
	Way     Line // from about where the robot is; nil if it must stand
	Arrives bool // the way ends the leg
	Aside   bool // it leads out of a teammate's way, and not to the leg's place

	Shortened bool // it ends before the last one did, so a goal that leads further must be replaced
}
