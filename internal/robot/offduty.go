package robot

import (
	"auction_routing/internal/mission"
	"auction_routing/internal/robot/base"
	"auction_routing/internal/robot/dock"
	"auction_routing/internal/team"
	"auction_routing/internal/travel"
)

// chooseBase decides where the robot would go if it had no work.
func (r *Robot) chooseBase() {
	if r.surroundings.Map == nil || r.in.Lost != "" {
		return
	}
	b, limits := &r.battery, &r.Battery
	in := basesInput{At: r.in.At, Radius: r.Traffic.Radius, OffDuty: r.homing()}
	in.Input = base.Input{
		Time: r.in.Time, Name: r.Body.Name, Own: r.announced, Mates: r.Member.Batteries(), Home: r.ownHome(), Holds: r.holds(),
		MayLeave: !b.measured || b.level >= limits.share(leastUseful), Charged: !b.measured || b.level >= limits.Charged,
	}
	in.Own.Charging = b.charging() && !r.finishing()
	shared := len(r.Member.Ledger().Site().Chargers) > 0
	if in.Home == nil && in.Own.Charging && !shared {
		in.Home = &mission.Place{At: r.home.start.At}
	}
	in.HomeCharges = in.Home != nil && (r.Docks && (!shared || r.Body.Home != nil) || in.Own.Charging && !shared)
	in.TopsUp = (b.measured || r.Docks || r.docking.offered) && (in.Home == nil || in.HomeCharges || !in.Charged)

	changed, onSharedCharger := r.bases.review(in), r.bases.Kind == base.Charger && r.bases.Name != ""
	// Until its team has had work, a robot moves only for the sake of its battery, or to leave a closed area.
	needed := in.Own.Charging || onSharedCharger && !in.Charged || r.bases.InClosedArea()
	if changed && (r.hadWork || r.home.is != content) || needed && r.home.is == content && (changed || r.home.retryAt == 0) {
		r.home.leave()
	}
	if r.bases.GivesWay && b.need == charges { // it has enough to do some work, and comes back later
		b.need = works
	}
}

// ownHome returns the home that the robot has been given, or has taken for itself. It is nil if it has none.
func (r *Robot) ownHome() *mission.Place {
	at := r.Body.Home
	chargesAtStart := (r.Docks || r.Battery.Runtime != 0) && len(r.Member.Ledger().Site().Chargers) == 0
	if at == nil && (r.ReturnToStart || chargesAtStart) {
		at = r.home.startAt()
	}
	if at == nil {
		return nil
	}
	home := &mission.Place{At: *at, Yaw: r.HomeYaw}
	if home.Yaw == nil && r.Docks && r.home.start != nil {
		home.Yaw = &r.home.start.Yaw
	}
	return home
}

// holds returns the charger or the parking spot that the robot is on, or nil.
func (r *Robot) holds() *mission.Place {
	switch {
	case r.docks() && r.docking.occupies():
		return &mission.Place{At: *r.docking.staging()}
	case r.home.is == staged && (r.bases.Kind == base.Charger || r.bases.Kind == base.Parking):
		return &r.bases.Place
	}
	return nil
}

// awaited reports whether a teammate waits for the charger that the robot is on.
func (r *Robot) awaited() bool {
	return r.announced.BaseUse == team.HoldsBase && r.bases.Kind != base.Parking && base.Wanted(r.announced.Base(), r.Member.Batteries())
}

// announce tells the team of the robot's battery and its base.
func (r *Robot) announce() {
	b := team.Battery{Charging: r.battery.charging()}
	if r.battery.measured && r.Battery.Low != 0 && !r.Member.Dismissed() {
		b.Charge = percent(r.battery.level)
	}
	at := r.holds()
	switch {
	case at != nil && (r.Member.Dismissed() || r.docking.stuck):
		b.BaseUse = team.KeepsBase
	case at != nil:
		b.BaseUse = team.HoldsBase
	case r.bases.Kind >= base.Charger && (r.homing() || r.home.is == beside):
		b.BaseUse, at = team.WantsBase, &r.bases.Place
	}
	if at != nil {
		b.BaseX, b.BaseY = float32(at.At.X), float32(at.At.Y)
	}
	r.announced = b
	r.Member.SetBattery(b)
}

func (r *Robot) homing() bool { return r.legs.errand.purpose == toBase }

// Home returns where the robot's routes end, or nil if they end at the last target.
// A robot that knows its runtime, and has no home, keeps enough charge to get to a charger.
func (r *Robot) Home() *mission.Point {
	switch own := r.ownHome(); {
	case own != nil && r.Body.Home != nil:
		return r.Body.Home
	case own != nil:
		return r.home.startAt()
	case r.Battery.Runtime != 0:
		return r.bases.nearestCharger
	}
	return nil
}

// wantedBase returns the robot's base if it has a reason to go there, whether it can or not.
func (r *Robot) wantedBase() *mission.Point {
	if r.home.is == away {
		return r.bases.point()
	}
	return nil
}

// Homing returns the base that the robot is going to, or will after its route.
func (r *Robot) Homing() *mission.Point {
	if r.PlansOnly && r.Member.Agent().HasWork() {
		return r.Home()
	}
	at := r.wantedBase()
	if r.bases.Kind == base.Outside {
		return at
	}
	if at == nil || r.bases.noWayHome && r.bases.Name == "" || r.bases.noWayToCharger || travel.CutsOff(r.surroundings.Open, r.in.At, *at) {
		return nil
	}
	return at
}

// docks reports whether the robot docks anywhere.
func (r *Robot) docks() bool { return r.Docks || r.docking.atChargers }

// onDock reports whether the robot may be on a dock, and so must not be driven by Nav2.
func (r *Robot) onDock() bool { return r.docks() && r.docking.mayBeOn() }

// chooseMove decides whether to dock or undock.
func (r *Robot) chooseMove() {
	d := &r.docking
	switch {
	case !r.docks():
		d.move = dock.None
	case r.in.Lost != "":
		m := r.Member
		mayMove := !r.stopping && !m.Paused() && !m.Listening() && !m.Dismissed()
		// Its teammates must learn which of the chargers it is on, or one would drive into it.
		shared := len(m.Ledger().Site().Chargers) > 0
		d.chooseWithoutPose(mayMove, shared || m.Ledger().CountOpen() > 0 && !r.battery.charging())
	default:
		t := r.Member.Traffic()
		inTheWay := t != nil && t.InTheWay()
		d.locate(&r.bases.Base, inTheWay)
		isBase := d.staging() != nil && r.bases.Kind == base.Charger && r.bases.Is(*d.staging())
		if r.homing() && isBase && d.isHome() {
			r.home.is = staged
			r.legs.drop()
		}
		if r.home.is == staged && isBase && !d.occupies() && base.Held(r.bases.At, r.Member.Batteries()) {
			r.home.is = beside // so it waits, and steps aside when the other undocks
		}
		mustLeave := !isBase && d.staging() != nil && (inTheWay || base.Wanted(*d.staging(), r.Member.Batteries()))
		d.choose(r.free(), r.legs.errand.purpose != noErrand || mustLeave, isBase)
	}
}
