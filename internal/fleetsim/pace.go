package fleetsim

import "time"

// MaxSpeed is the most simulated seconds per real one that can be asked for.
const MaxSpeed = 500

// maxStep is the most that the clock advances between two transforms. It is well
// under the nodes' transform_timeout, so a busy machine slows the simulation
// down rather than making the transforms stale.
const maxStep = time.Second

// interval returns the real time from one step to the next.
func interval(speed float64) time.Duration {
	const shortest, longest = maxStep / MaxSpeed, time.Second / 30
	return max(time.Duration(min(float64(maxStep/2)/speed, float64(longest))), shortest)
}

// step returns the simulated time that passes for the real time elapsed.
func step(speed float64, elapsed time.Duration) time.Duration {
	return time.Duration(min(speed*float64(elapsed), float64(maxStep)))
}

// lead returns how far ahead of the clock transforms are stamped, as AMCL's are.
// A node that was held up reads the newest time while older transforms still
// queue. The lead keeps those fresh for half a real second at any speed.
func lead(speed float64) time.Duration {
	return max(time.Duration(speed*float64(time.Second/2))-maxStep, 0)
}
