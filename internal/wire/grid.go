package wire

import (
	"fmt"

	"auction_routing/internal/mission"
	"auction_routing/internal/ros/frames"
	"auction_routing/internal/ros/msg"
)

// GridOf checks a map or a mask. Like Nav2, it ignores the origin's yaw.
func GridOf(m *msg.OccupancyGrid, mapFrame string) (*mission.Grid, error) {
	if frame := frames.Name(m.Header.FrameID); frame != "" && frame != frames.Name(mapFrame) {
		return nil, fmt.Errorf("it is in frame %.60q, but map_frame is %q", frame, mapFrame)
	}
	grid := &mission.Grid{
		Width: int(m.Info.Width), Height: int(m.Info.Height), Resolution: m.Info.Resolution, Cells: m.Data,
		Origin: mission.Point{X: m.Info.Origin.Position.X, Y: m.Info.Origin.Position.Y},
	}
	return grid, grid.Validate()
}
