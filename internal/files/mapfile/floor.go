package mapfile

import (
	"fmt"

	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// LoadFloor is Load, and also returns the floor that a robot has on the map. With no path the floor is open, and the grid is nil.
func LoadFloor(path string, o travel.Options) (travel.Floor, *mission.Grid, []string, error) {
	if path == "" {
		return travel.Open{}, nil, nil, nil
	}
	grid, warnings, err := Load(path)
	if err != nil {
		return nil, nil, nil, fmt.Errorf("the mission's map: %w", err)
	}
	floor, err := travel.NewMap(grid, o)
	if err != nil {
		return nil, nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	return floor, grid, warnings, nil
}
