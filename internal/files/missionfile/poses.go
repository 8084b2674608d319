package missionfile

import (
	"cmp"
	"math"
	"slices"

	"go.yaml.in/yaml/v3"

	"auction_routing/internal/mission"
)

type pose struct {
	at  mission.Point
	yaw *float64
}

// reading is the numbers of one waypoint, in metres and radians.
type reading struct {
	*waypoint
	numbers map[part]float64
	given   map[part]string // the key that has given each
	loose   *leaf           // a quaternion whose order is not known yet
	third   *leaf           // a list whose third number is taken for a yaw
}

// poses reads the numbers of all waypoints together, since one may show what the others mean.
func (s *survey) poses(found []*waypoint, wFirst bool) []pose {
	readings := make([]reading, len(found))
	for i, w := range found {
		readings[i] = s.read(w)
	}
	s.orderQuaternions(readings, wFirst)
	s.checkThirds(readings)
	poses, xs, ys := make([]pose, len(found)), []float64{}, []float64{}
	for i := range readings {
		r := &readings[i]
		poses[i] = pose{mission.Point{X: r.numbers[partX], Y: r.numbers[partY]}, s.heading(r)}
		xs, ys = append(xs, poses[i].at.X), append(ys, poses[i].at.Y)
	}
	for _, r := range readings {
		const storey = 2 // metres
		if z, first := r.numbers[partZ], readings[0].numbers[partZ]; math.Abs(z-first) > storey && r.find(turns...) != nil || math.Abs(z-first) > fullTurn {
			s.fail(r.node, floorCause, "z", formatted(z), formatted(first))
		}
	}
	for i, r := range readings {
		if r.numbers[partZ] != 0 && poses[i].yaw == nil {
			s.warn(r.node.Line, "z is taken for a height; if it is a heading, name it yaw")
			break
		}
	}
	onEarth := slices.ContainsFunc(append(slices.Clip(found[0].path), found[0].name), func(key string) bool { return s.hasWord(key, earthWords) })
	if found[0].bare && (onEarth || looksLikeEarth(xs, ys)) {
		s.fail(found[0].node, "it seems that "+earthCause)
	}
	return poses
}

func (s *survey) read(w *waypoint) reading {
	r := reading{waypoint: w, numbers: map[part]float64{}, given: map[part]string{}}
	for i := range w.leaves {
		l := &w.leaves[i]
		switch l.part {
		case partX, partY, partZ, partW, partQX, partQY, partQZ, partQW, partRZ, partYaw:
			s.put(&r, l.part, l, l.value)
		case position, anyPose:
			s.readPosition(&r, l)
		case orientation, rotation, euler:
			s.readOrientation(&r, l)
		default:
		}
	}
	_, hasX := r.given[partX]
	_, hasY := r.given[partY]
	switch earth := w.find(partEarth); {
	case hasX && hasY:
	case earth != nil:
		s.fail(earth.value, earthCause)
	case hasX:
		s.fail(w.node, "this place has an x but no y")
	default:
		s.fail(w.node, "this place has a y but no x")
	}
	return r
}

// put reads one number, which is the leaf's value or one of its items.
func (s *survey) put(r *reading, p part, l *leaf, n *yaml.Node) {
	v := s.finite(l.key, n)
	if size := lengths[cmp.Or(l.unit, s.lengthUnit)]; (p == partX || p == partY) && size.over != 0 {
		v = v * size.times / size.over
	}
	if p == partYaw {
		v = s.radians(v, l, n)
	}
	if other, taken := r.given[p]; taken && (p != partYaw || !agree(v, r.numbers[p])) {
		s.fail(n, "%.40q and %.40q both give %s; remove or rename one", other, l.key, p)
	}
	r.numbers[p], r.given[p] = v, l.key
}

func (s *survey) radians(v float64, l *leaf, n *yaml.Node) float64 {
	unit := cmp.Or(s.angleUnit, s.Angles)
	if angles[l.unit].over != 0 && l.unit != "" {
		unit = l.unit
	}
	if unit == "" && math.Abs(v) > fullTurn {
		s.fail(n, turnCause, "the heading", n.Value, "name its key yaw_deg")
	}
	return v * angles[unit].times / angles[unit].over
}

func (s *survey) readPosition(r *reading, l *leaf) {
	items := l.value.Content
	if len(items) < 2 {
		s.fail(l.value, "%s has one number, but needs x and y", l.key)
		return
	}
	s.put(r, partX, l, items[0])
	s.put(r, partY, l, items[1])
	switch n := len(items); {
	case n == 2:
	case n == 3 && (r.find(turns...) != nil || l.part == position):
		r.numbers[partZ] = s.finite(l.key, items[2])
	case n == 3:
		s.put(r, partYaw, l, items[2])
		r.third = l
	case n == 7:
		r.loose = &leaf{key: l.key, value: &yaml.Node{Line: l.value.Line, Content: items[3:]}}
	default:
		s.fail(l.value, "%s has %d values, which could be read in several ways; write each place as {x: 1, y: 2, yaw: 0}", l.key, n)
	}
}

func (s *survey) readOrientation(r *reading, l *leaf) {
	switch items := l.value.Content; {
	case l.value.Kind == yaml.ScalarNode:
		s.put(r, partYaw, l, l.value)
	case len(items) == 3 && (l.part == euler || s.finite(l.key, items[0]) == 0 && s.finite(l.key, items[1]) == 0):
		s.put(r, partYaw, l, items[2])
	case len(items) == 4 && l.part != euler:
		r.loose = l
	default:
		s.fail(l.value, "%s is neither an angle, roll, pitch and yaw, nor a quaternion of four numbers", l.key)
	}
}

// orderQuaternions finds whether w comes first or last: a yaw that is read in the wrong order is a tilt.
// Only 0, 0, 0, 1 is upright both ways, and is read as in ROS unless the file shows otherwise.
func (s *survey) orderQuaternions(readings []reading, wFirst bool) {
	var shownBy *yaml.Node
	both := func(l *leaf) (first, last quaternion) {
		var q [4]float64
		for i, item := range l.value.Content {
			q[i] = s.finite(l.key, item)
		}
		return quaternion{q[1], q[2], q[3], q[0]}, quaternion{q[0], q[1], q[2], q[3]}
	}
	for _, r := range readings {
		if r.loose == nil {
			continue
		}
		switch first, last := both(r.loose); {
		case first == (quaternion{}), first.upright() && last.upright():
		case !first.upright() && !last.upright():
			s.fail(r.loose.value, "the quaternion is not upright, whether w is its first number or its last")
		case shownBy != nil && first.upright() != wFirst:
			s.fail(r.loose.value, "this quaternion and that on line %d have their w at different ends", shownBy.Line)
		default:
			wFirst, shownBy = first.upright(), r.loose.value
		}
	}
	for _, r := range readings {
		if r.loose == nil {
			continue
		}
		first, q := both(r.loose)
		if wFirst {
			q = first
		}
		r.numbers[partQX], r.numbers[partQY], r.numbers[partQZ], r.numbers[partQW] = q.x, q.y, q.z, q.w
	}
}

// checkThirds deals with lists of three numbers, of which the last could be a height too.
func (s *survey) checkThirds(readings []reading) {
	const few = 2 // places, which may well share a heading
	var thirds []float64
	var first *leaf
	for _, r := range readings {
		if r.third != nil {
			thirds, first = append(thirds, r.numbers[partYaw]), cmp.Or(first, r.third)
		}
	}
	switch {
	case thirds == nil:
	case len(thirds) > few && thirds[0] != 0 && slices.Min(thirds) == slices.Max(thirds):
		s.fail(first.value, "every third number is the same, and could be a height or a yaw; write each place as {x: 1, y: 2, yaw: 0}")
	case slices.Min(thirds) != 0 || slices.Max(thirds) != 0:
		s.warn(first.value.Line, "a list of three numbers is read as x, y and yaw")
	}
}

// heading returns the yaw, in whichever way it is given. Two ways must agree.
func (s *survey) heading(r *reading) *float64 {
	turn, err := quaternionYaw(r.numbers)
	if err != nil {
		s.fail(r.node, "%v", err)
	}
	yaw, hasYaw := r.numbers[partYaw]
	if rz := r.find(partRZ); rz != nil && turn == nil && !hasYaw && r.find(partQW, partW) == nil {
		yaw, hasYaw = s.radians(r.numbers[partRZ], rz, rz.value), true
	}
	doubt := r.find(partDoubt)
	switch {
	case hasYaw && turn != nil && !agree(yaw, *turn):
		s.fail(r.node, "the yaw is %.2f rad, but the quaternion turns by %.2f rad; remove the one that is wrong", yaw, *turn)
	case hasYaw:
		return &yaw
	case turn == nil && doubt != nil && (doubt.value.Kind != yaml.ScalarNode || isNumeric(doubt.value)):
		s.fail(doubt.value, doubtCause, doubt.key)
	}
	return turn
}
