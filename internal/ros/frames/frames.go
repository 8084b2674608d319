// Package frames keeps the newest transform between each pair of TF frames.
// A robot only ever asks where things are now, so there is no history.
package frames

import (
	"fmt"
	"math"
	"strings"
	"time"

	"gonum.org/v1/gonum/num/quat"
	"gonum.org/v1/gonum/spatial/r3"

	"auction_routing/internal/ros/msg"
)

// Transform takes coordinates from one frame to another.
type Transform struct {
	shift r3.Vec
	turn  r3.Rotation
}

// Identity changes nothing.
var Identity = Transform{turn: r3.Rotation{Real: 1}}

// Of returns the transform that a pose stands for, or false if a number is not
// finite. A quaternion of zeros, as in an unfilled message, is no rotation.
func Of(p msg.Pose) (Transform, bool) {
	q := quat.Number{Real: p.Orientation.W, Imag: p.Orientation.X, Jmag: p.Orientation.Y, Kmag: p.Orientation.Z}
	if q == (quat.Number{}) {
		q.Real = 1
	}
	t := Transform{r3.Vec(p.Position), r3.Rotation(quat.Scale(1/quat.Abs(q), q))}
	size := r3.Norm(t.shift) + quat.Abs(quat.Number(t.turn))
	return t, !math.IsNaN(size) && !math.IsInf(size, 0)
}

// Pose returns t as a pose.
func (t Transform) Pose() msg.Pose {
	return msg.Pose{
		Position:    msg.Point(t.shift),
		Orientation: msg.Quaternion{X: t.turn.Imag, Y: t.turn.Jmag, Z: t.turn.Kmag, W: t.turn.Real},
	}
}

// After returns the transform that applies inner and then t.
func (t Transform) After(inner Transform) Transform {
	turn := quat.Mul(quat.Number(t.turn), quat.Number(inner.turn))
	return Transform{r3.Add(t.shift, t.turn.Rotate(inner.shift)), r3.Rotation(turn)}
}

func (t Transform) inverse() Transform {
	back := r3.Rotation(quat.Conj(quat.Number(t.turn)))
	return Transform{back.Rotate(r3.Scale(-1, t.shift)), back}
}

// Tree is a TF tree. Its zero value is empty.
type Tree struct{ joints map[string]joint }

type joint struct {
	parent   string
	toParent Transform
	static   bool
	stamp    time.Time
	heard    time.Time
}

const (
	maxFrames     = 4096
	maxFrameBytes = 256
	// A stamp that goes back further than this means that the clock was reset.
	maxDisorder = time.Second
)

// Name returns a frame's name as TF compares it.
func Name(frame string) string { return strings.TrimPrefix(frame, "/") }

// Add takes in a transform that was heard at now. It drops one that makes no sense.
func (t *Tree) Add(m *msg.TransformStamped, static bool, now time.Time) {
	child, parent, stamp := Name(m.ChildFrameID), Name(m.Header.FrameID), m.Header.Stamp.Time()
	toParent, ok := Of(msg.Pose{Position: m.Transform.Translation, Orientation: m.Transform.Rotation})
	old, known := t.joints[child]
	overtaken := known && !static && stamp.Before(old.stamp) && old.stamp.Sub(stamp) < maxDisorder
	if !ok || overtaken || child == parent || max(len(child), len(parent)) > maxFrameBytes || !known && len(t.joints) >= maxFrames {
		return
	}
	if t.joints == nil {
		t.joints = map[string]joint{}
	}
	t.joints[child] = joint{parent, toParent, static, stamp, now}
}

// Has reports whether any transform names frame.
func (t *Tree) Has(frame string) bool {
	frame = Name(frame)
	for child, l := range t.joints {
		if child == frame || l.parent == frame {
			return true
		}
	}
	return false
}

// Lookup returns the transform that takes coordinates in source to target, and
// the age of its oldest part. Static parts do not age.
func (t *Tree) Lookup(target, source string, now time.Time) (Transform, time.Duration, error) {
	down := t.ancestry(Name(target), now)
	for _, up := range t.ancestry(Name(source), now) {
		for _, d := range down {
			if d.frame == up.frame {
				return d.from.inverse().After(up.from), max(d.age, up.age), nil
			}
		}
	}
	return Identity, 0, fmt.Errorf("TF has no transform from frame %.60q to frame %.60q", source, target)
}

type ancestor struct {
	frame string
	from  Transform
	age   time.Duration
}

func (t *Tree) ancestry(frame string, now time.Time) []ancestor {
	const maxDepth = 64 // also ends a loop
	line := []ancestor{{frame, Identity, 0}}
	for range maxDepth {
		last := line[len(line)-1]
		l, ok := t.joints[last.frame]
		if !ok {
			break
		}
		next := ancestor{l.parent, l.toParent.After(last.from), last.age}
		if !l.static {
			// AMCL stamps its transform into the future, so the time of hearing counts too.
			// What was heard after now is from before a reset of the clock.
			next.age = max(next.age, now.Sub(l.stamp), now.Sub(l.heard).Abs())
		}
		line = append(line, next)
	}
	return line
}
