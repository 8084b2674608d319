package robot

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot/obstacle"
	"auction_routing/internal/team"
	"auction_routing/internal/team/auction"
	"auction_routing/internal/team/ledger"
	"auction_routing/internal/team/traffic"
	"auction_routing/internal/travel"
)

// surroundings joins what a robot sees to what its team remembers. It makes closures, and ends them.
type surroundings struct {
	member *team.Member
	obstacle.Floors
	// Open is the team's floor without the places that teammates keep this robot from. It bids on that.
	Open    travel.Floor
	blocked func(mission.Point) bool // those places; nil if there are none

	sight      obstacle.Sight
	clearances obstacle.Clearances
	meetAt     time.Duration // when the sight is next told of the teammates
	wipe       bool          // Nav2 is to clear its global costmap

	ordered  []travel.Area     // the areas that operators have closed
	upcoming []auction.Closing // and those that they have closed from some later time

	watchedAt time.Duration // since when an obstacle has barred the robot's way; zero if none does

	reviewedAt time.Duration
	cutOff     []string           // the places that closures keep the robot from, in words
	barriers   []obstacle.Barrier // those closures
}

// setMap gives the member the floors of a new map.
func (s *surroundings) setMap(floor travel.Floor) {
	s.SetMap(floor)
	s.share(nil, nil)
}

func (s *surroundings) finish(survey obstacle.Survey) error {
	oldTeam, oldOwn := s.Team, s.Own
	err := s.Finish(survey)
	s.share(oldTeam, oldOwn)
	return err
}

// share gives the auction and traffic their floors, if those have changed.
func (s *surroundings) share(oldTeam, oldOwn travel.Floor) {
	if s.Team != oldTeam {
		s.block(s.blocked)
		s.member.SetAllowed(s.Allowed)
	}
	if t := s.member.Traffic(); t != nil && s.Own != oldOwn {
		t.SetFloor(s.Own)
	}
}

// block closes the places that teammates keep the robot from, in place of the last such.
func (s *surroundings) block(blocked func(mission.Point) bool) {
	s.Open, s.blocked = s.Team, blocked
	if blocked != nil {
		s.Open = travel.Shut(s.Team, blocked)
	}
	s.member.Agent().SetFloor(s.Open)
}

// meet tells the sight where the teammates are, a few times between two costmaps.
func (s *surroundings) meet(in *Input, size *traffic.Config) {
	const (
		period  = 500 * time.Millisecond
		unheard = 1   // metres that one may have driven since its last word
		pad     = 0.1 // metres for this robot's own error
	)
	s.meetAt = in.Time + period
	for _, b := range s.member.Bodies(size.Radius + size.Margin) {
		if !b.Silent {
			b.Claim = b.Claim.Cut(0, unheard)
		}
		if b.Claim.Distance(in.At) < 2*obstacle.Range {
			s.sight.Meet(in.Time, obstacle.Body{Way: b.Claim, Radius: b.Radius + pad})
		}
	}
}

// see takes a new costmap. It ends the closures whose floor is clear, and confirms the others that are in sight.
func (s *surroundings) see(in *Input, size *traffic.Config, lethal []mission.Point) {
	s.meet(in, size)
	s.sight.See(in.Time, s.Map, in.At, lethal)
	for _, c := range s.clearances.Update(&s.sight, s.member.Ledger().Closures()) {
		s.member.Reopen(c, "the floor is clear")
	}
	for _, c := range s.member.Ledger().Closures() {
		if !c.Unseen && obstacle.Overdue(&c, s.member.Clock()) >= 0 && s.sight.Confirms(c.Area) {
			s.member.Check(c)
			s.wipe = true // a lidar clears no marks where its rays meet nothing, as through a door into a large hall
		}
	}
}

// step keeps the floors up to date. The robot is on its way to a place, unless that is nil.
func (s *surroundings) step(in *Input, size *traffic.Config, to *mission.Point, way travel.Line) Task {
	if s.sight.Views() > 0 && in.Time >= s.meetAt {
		s.meet(in, size)
	}
	for _, c := range s.member.Ledger().Closures() {
		if obstacle.Lapsed(&c, s.member.Clock()) && !s.member.Listening() {
			s.member.Reopen(c, "nobody has found it blocked of late")
		}
	}
	s.ordered, s.upcoming = s.member.ClosedAreas()
	task := s.Step(obstacle.Input{
		Ordered: s.ordered,
		Time:    in.Time, Radius: size.Radius, Closures: s.member.Ledger().Closures(), Obstacles: s.sight.Obstacles(in.Time), Views: s.sight.Views(),
		At: in.At, To: to, Way: way,
	})
	if task == nil {
		return nil
	}
	return func() Result { return Result{survey: new(task())} }
}

// watch returns an obstacle that bars the way to a place, for the robot to wait for. Those that last become closures.
func (s *surroundings) watch(now time.Duration, at mission.Point, to *mission.Point) travel.Area {
	const (
		patience = 30 * time.Second // for a crowd, of which nobody stands still for long
		near     = 2                // metres
	)
	// A robot does not drive on by an area that has just been closed, until it knows its way round.
	if i := slices.IndexFunc(s.ordered, func(a travel.Area) bool { return s.Lacks(a) && a.Distance(at) < near }); i >= 0 && to != nil {
		return s.ordered[i]
	}
	var barring []obstacle.Obstacle
	if to != nil {
		barring, _ = s.Barring(*to)
	}
	if barring == nil || len(s.member.Ledger().Closures()) >= ledger.MaxClosures {
		s.watchedAt = 0
		return nil
	}
	if s.watchedAt == 0 {
		s.watchedAt = now
	}
	for _, o := range barring {
		made := slices.ContainsFunc(s.member.Ledger().Closures(), func(c ledger.Closure) bool { return c.Area.Covers(o.Area, travel.Stride) })
		if !made && (o.Lasting || now-s.watchedAt > patience) {
			s.member.Close(o.Area, o.Unseen)
		}
	}
	return barring[0].Area
}

// review works out, about once a second, which closures keep the robot from jobs that nobody has, or from a base that it wants to go to.
// What an operator has closed is no problem, and nothing to look at.
func (s *surroundings) review(in *Input, radius float64, home *mission.Point, homeInWords string) {
	if s.Busy() || s.Team != s.Map && in.Time-s.reviewedAt < time.Second {
		return
	}
	s.reviewedAt, s.cutOff, s.barriers = in.Time, nil, nil
	if s.Team == s.Allowed || in.Lost != "" {
		return
	}
	cutOff := func(at mission.Point) bool {
		return travel.CutsOff(s.Team, in.At, at) && !travel.CutsOff(s.Allowed, in.At, at)
	}
	var places []mission.Point
	for _, g := range s.member.Agent().Blocked() {
		if cutOff(g.At) {
			places, s.cutOff = append(places, g.At), append(s.cutOff, fmt.Sprintf("%q", cmp.Or(g.Place, g.Job.ID)))
		}
	}
	if home != nil && cutOff(*home) {
		places, s.cutOff = append(places, *home), append(s.cutOff, homeInWords)
	}
	if places != nil {
		s.cutOff, s.barriers = slices.Compact(s.cutOff), obstacle.Barriers(s.Team, radius, s.member.Ledger().Closures(), in.At, places)
	}
}

// problem names what the robot cannot get to, and where its way is blocked. It is empty if there is nothing.
func (s *surroundings) problem(robot string) string {
	if s.cutOff == nil {
		return ""
	}
	var spots []string
	for _, b := range s.barriers {
		spots = append(spots, team.Spot(b.Area))
	}
	if spots == nil {
		return fmt.Sprintf("%s has no way to %s: obstacles hem it in", robot, some(s.cutOff))
	}
	slices.Sort(spots) // so that the text stays the same as the robot drives
	return fmt.Sprintf("%s has no way to %s: the way is blocked at %s", robot, some(s.cutOff), some(slices.Compact(spots)))
}

// some lists the first few words.
func some(words []string) string {
	const most = 4
	if len(words) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(words[:most], ", "), len(words)-most)
	}
	last := len(words) - 1
	return strings.TrimPrefix(strings.Join(words[:last], ", ")+" and "+words[last], " and ")
}

// look returns the errand of looking at a barrier that has been due for a look for so long, if there is one.
// The nearest robot goes first, and its word keeps the others from going too.
func (s *surroundings) look(at mission.Point, overdue time.Duration) (errand, bool) {
	const (
		inSight  = 3 * time.Second // for a robot that can see it from where it stands
		perMetre = 100 * time.Millisecond
		dwell    = 8 * mission.Second // for a wipe, and three costmaps
	)
	for _, b := range s.barriers {
		c, open := s.closure(b.Dot)
		turn := overdue + inSight + time.Duration(travel.Apart(at, b.Viewpoint)*float64(perMetre))
		if open && !c.Unseen && s.sight.Views() > 0 && obstacle.Overdue(&c, s.member.Clock()) >= turn {
			s.member.Check(c)
			return errand{purpose: toLook, Goal: auction.Goal{Stop: mission.Stop{At: b.Viewpoint, Dwell: dwell}}, closure: c}, true
		}
	}
	return errand{}, false
}

func (s *surroundings) closure(dot ledger.Dot) (ledger.Closure, bool) {
	closures := s.member.Ledger().Closures()
	if i := slices.IndexFunc(closures, func(c ledger.Closure) bool { return c.Dot == dot }); i >= 0 {
		return closures[i], true
	}
	return ledger.Closure{}, false
}
