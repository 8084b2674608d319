package web

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"auction_routing/internal/fleet"
	"auction_routing/internal/mission"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/team"
	"auction_routing/internal/view/replay"
)

// News is what is heard of a team at one moment.
type News struct {
	At        time.Time
	Team      fleet.Team
	Sightings map[string]fleet.Sighting // by robot
	Ground    fleet.Ground
}

// watch turns news into a recording.
type watch struct {
	recorder *replay.Recorder
	clock    clock
	began    time.Time // when the first robot was heard

	team       fleet.Team
	robots     []fleet.Robot // by team
	view       *fleet.Status // that was last recorded
	viewedAt   time.Time
	conditions map[string]replay.Condition // of every robot that has been seen
	simulated  bool
}

func (w *watch) take(news *News) {
	w.clock.advance(news.At, news.Sightings)
	if len(news.Team) > 0 {
		w.began, w.simulated = cmp.Or(w.began, news.At), w.clock.simulated()
	}
	if w.simulated {
		w.recorder.SetDate(time.Time{})
	} else {
		w.recorder.SetDate(news.At.Add(-w.clock.now))
	}
	if !slices.Equal(news.Team, w.team) {
		w.team, w.robots = news.Team, news.Team.Robots()
	}
	w.takeRobots(news)
	if len(news.Team) == 0 {
		w.recorder.Announce(w.clock.now, replay.Notice{Silent: true})
	} else {
		w.takeView(news)
	}
	w.recorder.Trim(w.clock.now)
}

func (w *watch) takeRobots(news *News) {
	const discovery = 3 * time.Second // for teammates of the first robot to be heard too
	now := map[string]replay.Condition{}
	for _, r := range w.robots {
		_, known := w.conditions[r.Name]
		switch sighting, sighted := news.Sightings[r.Name]; {
		case news.Team.Hears(r.Name) && sighted:
			now[r.Name] = condition(&r, &sighting)
		case news.Team.Hears(r.Name):
			now[r.Name] = condition(&r, &fleet.Sighting{})
		case known || news.At.Sub(w.began) > discovery:
			now[r.Name] = replay.Condition{Silent: true, Withdrawn: r.Unfit == team.Withdrawn, Home: w.conditions[r.Name].Home}
		}
	}
	for name, before := range w.conditions {
		if _, listed := now[name]; !listed {
			now[name] = replay.Condition{Silent: true, Home: before.Home}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(now)) {
		if !w.recorder.Describe(w.clock.now, name, now[name]) {
			delete(now, name)
		}
		if s, sighted := news.Sightings[name]; sighted && s.Located {
			w.recorder.Seen(w.clock.of(&s), name, mission.Point{X: s.Pose.Position.X, Y: s.Pose.Position.Y})
		}
	}
	w.conditions = now
}

func condition(r *fleet.Robot, s *fleet.Sighting) replay.Condition {
	c := replay.Condition{
		Activity: r.Doing(), Unfit: r.Unfit, WaitsFor: s.WaitsFor, Problems: r.Problems, Charge: r.Charge, Withdrawn: r.Unfit == team.Withdrawn,
	}
	if len(s.Home) > 0 {
		c.Home = &[2]float64{s.Home[0].X, s.Home[0].Y}
	}
	return c
}

// takeView records the jobs and the plan when they change, and again each second, for robots that were not yet known.
func (w *watch) takeView(news *News) {
	view := news.Team.View()
	notice := replay.Notice{Paused: view.Paused}
	for _, c := range view.Closures {
		for _, piece := range c.Pieces() {
			if c.Begun(view.Header.Stamp) {
				notice.Closures = append(notice.Closures, replay.Outline(piece))
			}
		}
	}
	if !view.Paused {
		notice.Holdup = news.Team.Holdup()
	}
	w.recorder.Announce(w.clock.now, notice)
	awaitsDetail := view.Detail.Header == (msg.Header{}) && news.At.Sub(w.began) < time.Second
	if awaitsDetail || view == w.view && news.At.Sub(w.viewedAt) < time.Second {
		return
	}
	w.view, w.viewedAt = view, news.At
	stamp := view.Header.Stamp
	if s, sighted := news.Sightings[view.Robot]; sighted {
		stamp = s.Header.Stamp
	}
	w.recorder.Observe(w.clock.now, &view.Status, &view.Detail, max(stamp.Time().Sub(view.Adopted.Time()), 0))

	times := "Of day, by the machine of fleet web"
	if w.simulated {
		times = "Simulated, since fleet web started"
	}
	w.recorder.Settings = append(replay.AuctionSettings(view.Objective, view.Rule),
		replay.Setting{Name: "Team", Value: view.Fleet}, replay.Setting{Name: "Times", Value: times})
}
