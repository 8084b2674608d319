package node

import (
	"errors"
	"math"

	"auction_routing/internal/mission"
	"auction_routing/internal/ros/msg"
)

// patch applies an update to the grid that it was made for.
func patch(g *mission.Grid, u *msg.OccupancyGridUpdate) error {
	x, y, width, height := int(u.X), int(u.Y), int(u.Width), int(u.Height)
	if x < 0 || y < 0 || x+width > g.Width || y+height > g.Height || len(u.Data) != width*height {
		return errors.New("an update does not fit the costmap")
	}
	for row := range height {
		copy(g.Cells[(y+row)*g.Width+x:], u.Data[row*width:(row+1)*width])
	}
	return nil
}

// lethalAround returns the centres of the lethal cells in a square round a point. The rest of a costmap is never read, however large.
func lethalAround(g *mission.Grid, centre mission.Point, metres float64) (lethal []mission.Point) {
	const finest = 0.025 // metres; of a finer grid, some cells are skipped
	side := float64(g.Resolution)
	span := func(middle, origin float64, cells int) (first, last int) {
		index := func(at float64) int { return int(min(max(math.Floor((at-origin)/side), -1), float64(cells))) }
		return max(index(middle-metres), 0), min(index(middle+metres), cells-1)
	}
	left, right := span(centre.X, g.Origin.X, g.Width)
	bottom, top := span(centre.Y, g.Origin.Y, g.Height)
	skip := max(int(finest/side), 1)
	for y := bottom; y <= top; y += skip {
		for x := left; x <= right; x += skip {
			if g.Cells[y*g.Width+x] >= mission.Occupied {
				lethal = append(lethal, mission.Point{X: g.Origin.X + (float64(x)+0.5)*side, Y: g.Origin.Y + (float64(y)+0.5)*side})
			}
		}
	}
	return lethal
}
