package display

import (
	"math"
	"slices"

	"auction_routing/internal/mission"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/team/traffic"
	"auction_routing/internal/travel"
)

// Teammates returns the scan of a lidar at the robot's centre that sees other robots and
// nothing else. Unlike a cloud of points, a scan also clears where they have been.
// Their radii include a margin, which is taken to equal this robot's.
func Teammates(header msg.Header, from travel.Pose, bodies []traffic.Body, margin float64) *msg.LaserScan {
	const rays, farthest = 720, 10 // metres
	const step = 2 * math.Pi / rays
	scan := &msg.LaserScan{
		Header: header, AngleMax: (rays - 1) * step, AngleIncrement: step, RangeMax: farthest,
		Ranges: slices.Repeat([]float32{float32(math.Inf(1))}, rays),
	}
	for _, b := range bodies {
		radius, distance := b.Radius-margin, travel.Apart(from.At, b.Route[0])
		if radius <= 0 || distance <= radius || distance > farthest { // a robot that starts on this one must not trap it
			continue
		}
		bearing, half := math.Atan2(b.Route[0].Y-from.At.Y, b.Route[0].X-from.At.X)-from.Yaw, math.Asin(radius/distance)
		for ray := math.Ceil((bearing - half) / step); ray*step <= bearing+half; ray++ {
			across, along := math.Sincos(ray*step - bearing)
			hit := distance*along - math.Sqrt(max(radius*radius-distance*across*distance*across, 0))
			i := (int(ray)%rays + rays) % rays
			scan.Ranges[i] = min(scan.Ranges[i], float32(hit))
		}
	}
	return scan
}

// Traffic is what the markers show of traffic.
type Traffic struct {
	Waits  []traffic.Wait
	Bodies []traffic.Body
}

// markers returns an arrow for each wait, and the floor that silent robots take up.
func (t *Traffic) markers() (all []msg.Marker) {
	const height = 0.3
	amber, grey := msg.ColorRGBA{R: 0.9, G: 0.6, A: 1}, msg.ColorRGBA{R: 0.3, G: 0.3, B: 0.3, A: 0.6}
	above := func(p mission.Point, z float64) msg.Point { return msg.Point{X: p.X, Y: p.Y, Z: z} }
	label := func(ns, text string, at mission.Point, color msg.ColorRGBA) msg.Marker {
		return msg.Marker{NS: ns, Type: msg.MarkerText, Text: text, Pose: msg.Pose{Position: above(at, 2*height)}, Color: color, Scale: msg.Vector3{Z: 0.2}}
	}
	for _, w := range t.Waits {
		all = append(all, label("waits", w.Robot+" waits for "+w.For, w.At, amber), msg.Marker{
			NS: "waits", Type: msg.MarkerArrow, Color: amber, Scale: msg.Vector3{X: 0.04, Y: 0.12}, Points: []msg.Point{above(w.At, height), above(w.ForAt, height)},
		})
	}
	for _, b := range t.Bodies {
		if !b.Silent {
			continue
		}
		const mostDiscs = 100
		m := msg.Marker{NS: "silent", Type: msg.MarkerSphereList, Color: grey, Scale: msg.Vector3{X: 2 * b.Radius, Y: 2 * b.Radius, Z: 0.02}}
		for _, pose := range travel.Sample(b.Claim, max(b.Radius/2, b.Claim.Length()/mostDiscs)) {
			m.Points = append(m.Points, above(pose.At, 0))
		}
		all = append(all, m, label("silent", b.Name+" is silent", b.Route[0], grey))
	}
	return all
}

// Same reports whether the markers of o are still good.
func (t *Traffic) Same(o *Traffic) bool {
	silent := func(t *Traffic) (names []string) {
		for _, b := range t.Bodies {
			if b.Silent {
				names = append(names, b.Name)
			}
		}
		return names
	}
	return slices.Equal(t.Waits, o.Waits) && slices.Equal(silent(t), silent(o))
}
