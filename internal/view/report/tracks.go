package report

import (
	"encoding/csv"
	"io"
	"strconv"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// Tracks writes where robots drive as CSV, with the columns time, robot, x and y.
// Between two of its rows a robot moves in a straight line at a steady speed, and
// after its last it stands.
type Tracks struct {
	out    *csv.Writer
	names  []string
	robots map[string]*track
}

// track holds the last row that was written, and the newest place, which may not need one.
type track struct{ written, newest fix }

type fix struct {
	time time.Duration
	at   mission.Point
}

// NewTracks writes the head, and each robot's start.
func NewTracks(w io.Writer, robots []mission.Robot) *Tracks {
	t := &Tracks{out: csv.NewWriter(w), robots: map[string]*track{}}
	_ = t.out.Write([]string{"time", "robot", "x", "y"}) // Close reports it
	for _, r := range robots {
		start := fix{0, r.At}
		t.names, t.robots[r.Name] = append(t.names, r.Name), &track{start, start}
		t.write(r.Name, start)
	}
	return t
}

// Moved notes where a robot is.
func (t *Tracks) Moved(now time.Duration, robot string, at mission.Point) {
	const rounding = 1e-6 // metres
	k := t.robots[robot]
	if now <= k.newest.time {
		return
	}
	share := float64(k.newest.time-k.written.time) / float64(now-k.written.time)
	if travel.Apart(travel.Between(k.written.at, at, share), k.newest.at) > rounding {
		k.written = k.newest
		t.write(robot, k.written)
	}
	k.newest = fix{now, at}
}

func (t *Tracks) write(robot string, f fix) {
	fixed := func(v float64) string { return strconv.FormatFloat(v, 'f', 6, 64) }
	_ = t.out.Write([]string{fixed(f.time.Seconds()), asText(robot), fixed(f.at.X), fixed(f.at.Y)}) // Close reports it
}

// Close writes where the robots have ended.
func (t *Tracks) Close() error {
	for _, name := range t.names {
		if k := t.robots[name]; k.newest.at != k.written.at {
			t.write(name, k.newest)
		}
	}
	t.out.Flush()
	return t.out.Error()
}
