package standin

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot/dock"
	"auction_routing/internal/travel"
)

// Dock is a charger on the floor.
type Dock struct {
	ID          string
	travel.Pose // of a robot that is on it
	Staging     mission.Point
	Dead        bool // it gives no current
}

// Nav2's docking server, by its defaults.
const (
	dockSight = 1.5  // metres from which it sees a dock
	contact   = 0.03 // metres from a dock within which current flows

	dockNotInDatabase = 901
	failedToDetect    = 904
	FailedToControl   = 905
	failedToCharge    = 906
)

// AddChargers puts a dock before each charger of a site, and the robots that stand there on it.
func (w *World) AddChargers(chargers []mission.Place) {
	for _, c := range chargers {
		var yaw float64
		if c.Yaw != nil {
			yaw = *c.Yaw
		}
		d := &Dock{ID: c.ID(), Pose: travel.Pose{At: dock.Position(w.Floor, c.At, w.towardsDock(yaw)), Yaw: yaw}, Staging: c.At}
		w.Docks = append(w.Docks, d)
		for _, r := range w.robots {
			if travel.Apart(r.At, d.At) <= contact {
				r.On = d
			}
		}
	}
}

// AddOwnDock puts a dock where the robot stands, and the robot on it.
func (r *Robot) AddOwnDock() {
	staging := dock.Position(nil, r.At, r.world.towardsDock(r.Yaw)+math.Pi)
	r.OwnDock = &Dock{Pose: travel.Pose{At: r.At, Yaw: r.Yaw}, Staging: staging}
	r.On = r.OwnDock
}

func (w *World) towardsDock(yaw float64) float64 {
	if w.Backwards {
		return yaw + math.Pi
	}
	return yaw
}

// Dock has the robot drive onto a dock. A TurtleBot 4 takes no id, but goes to the one that it sees.
// Unless the result is nil, that has ended at once.
func (r *Robot) Dock(id string) *End {
	w, d := r.world, r.OwnDock
	if i := slices.IndexFunc(w.Docks, func(d *Dock) bool { return d.ID == id }); i >= 0 {
		d = w.Docks[i]
	}
	for _, other := range w.Docks {
		if r.TurtleBot4 && (d == nil || travel.Apart(r.At, other.Staging) < travel.Apart(r.At, d.Staging)) {
			d = other
		}
	}
	switch {
	case d == nil:
		return r.fail(dockNotInDatabase, "")
	case travel.Apart(r.At, d.At) > dockSight:
		return r.fail(failedToDetect, "")
	}
	r.knowsDock = true
	return r.move(d.Pose, d)
}

// Undock has the robot drive back to the staging pose. Nav2 aborts with no code if it takes the robot to be on no dock.
// So it takes a full one too, through which little current flows, unless this run of the server has seen the dock.
func (r *Robot) Undock() *End {
	const tapered = 0.9 // of a full charge
	if r.On == nil || !r.TurtleBot4 && !r.knowsDock && r.Battery != nil && r.Charge >= tapered {
		return r.fail(0, "")
	}
	to := travel.Pose{At: r.On.Staging, Yaw: r.On.Yaw}
	if r.TurtleBot4 {
		to.Yaw += math.Pi
	}
	return r.move(to, nil)
}

// DriveOnHeading has the robot drive straight ahead, or back if metres is negative.
func (r *Robot) DriveOnHeading(metres float64) *End {
	y, x := math.Sincos(r.Yaw)
	return r.move(travel.Pose{At: r2.Add(r.At, r2.Scale(metres, mission.Point{X: x, Y: y})), Yaw: r.Yaw}, nil)
}

func (r *Robot) move(to travel.Pose, onto *Dock) *End {
	if r.world.chance(r.world.DockFailures) {
		return r.fail(FailedToControl, "")
	}
	return r.Go(Goal{Pose: to, Path: travel.Line{r.At, to.At}, Docks: true, onto: onto})
}

// followDock notes that the robot has left a dock, or has come onto one by the goal that has just ended.
func (r *Robot) followDock(g *Goal, end *End) *End {
	if g != nil && r.On != nil && travel.Apart(r.At, r.On.At) > contact {
		r.On = nil
	}
	switch {
	case end == nil || g == nil || !g.Docks:
	case end.Failed:
		end.Code = FailedToControl
	case g.onto != nil && g.onto.Dead && !r.TurtleBot4:
		return &End{Failed: true, Code: failedToCharge}
	default:
		r.On = g.onto
	}
	return end
}

// SeesMap reports whether AMCL has a pose. A TurtleBot 4 turns its lidar off on a dock, and that takes a moment to spin up again.
func (r *Robot) SeesMap() bool {
	return !r.TurtleBot4 || r.On == nil && (r.dockedAt == 0 || r.movedAt-r.dockedAt > lidarStart)
}
