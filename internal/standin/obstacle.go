package standin

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// Obstacle is something that is on no map.
type Obstacle struct {
	Area        travel.Area
	From, Until time.Duration // a zero Until is for ever
	Invisible   bool          // to a lidar, as a glass door is
}

// Stands reports whether the obstacle is there at a time.
func (o *Obstacle) Stands(now time.Duration) bool {
	return now >= o.From && (o.Until == 0 || now < o.Until)
}

// ObstacleUsage describes the flag --obstacle.
const ObstacleUsage = "put a box that is on no map at `X0,Y0,X1,Y1[@FROM-UNTIL]`, such as 4.9,2,5.1,3@0s-4m; may be repeated"

// Limits on that flag.
const (
	MaxObstacles    = 100
	MaxObstacleSide = 200 // metres
)

// ParseObstacles reads its values.
func ParseObstacles(words []string) ([]Obstacle, error) {
	if len(words) > MaxObstacles {
		return nil, fmt.Errorf("--obstacle is given %d times, past the limit of %d", len(words), MaxObstacles)
	}
	var obstacles []Obstacle
	for _, word := range words {
		box, times, timed := strings.Cut(word, "@")
		area, err := parseBox(box)
		o := Obstacle{Area: area}
		if err == nil && timed {
			o.From, o.Until, err = parseSpan(times)
		}
		if err != nil {
			return nil, fmt.Errorf("--obstacle is %.80q: %w", word, err)
		}
		obstacles = append(obstacles, o)
	}
	return obstacles, nil
}

func parseBox(text string) (travel.Area, error) {
	fields := strings.Split(text, ",")
	if len(fields) != 4 {
		return nil, errors.New("it must begin with two opposite corners as X0,Y0,X1,Y1, such as 4.9,2,5.1,3")
	}
	var numbers [4]float64
	for i, field := range fields {
		number, err := strconv.ParseFloat(strings.TrimSpace(field), 64)
		if err != nil {
			return nil, fmt.Errorf("%.20q is not a number", field)
		}
		numbers[i] = number
	}
	a, b := mission.Point{X: numbers[0], Y: numbers[1]}, mission.Point{X: numbers[2], Y: numbers[3]}
	if err := errors.Join(mission.ValidatePoint(a), mission.ValidatePoint(b)); err != nil {
		return nil, err
	}
	switch width, height := math.Abs(a.X-b.X), math.Abs(a.Y-b.Y); {
	case min(width, height) < travel.Stride/2:
		return nil, errors.New("the box must be at least 1 cm wide and deep")
	case max(width, height) > MaxObstacleSide:
		return nil, fmt.Errorf("the box is past the limit of %d m a side", MaxObstacleSide)
	}
	return travel.Box(a, b), nil
}

// parseSpan reads FROM-UNTIL. Either may be left out, and may be plain seconds.
func parseSpan(text string) (from, until time.Duration, err error) {
	first, last, ranged := strings.Cut(text, "-")
	var times [2]time.Duration
	for i, word := range [...]string{strings.TrimSpace(first), strings.TrimSpace(last)} {
		var valid bool
		times[i], valid = ParseTime(word)
		if !ranged || word != "" && !valid {
			return 0, 0, errors.New("its times must be FROM-UNTIL, such as 0s-4m, or 30s- if it stays")
		}
	}
	if strings.TrimSpace(last) != "" && times[1] <= times[0] {
		return 0, 0, fmt.Errorf("it must go after it has come, but comes at %v and goes at %v", times[0], times[1])
	}
	return times[0], times[1], nil
}
