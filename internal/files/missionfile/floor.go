package missionfile

import (
	"fmt"

	"auction_routing/internal/files/mapfile"
	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// LoadFloor reads the mission's map, and adds its warnings to f.Warnings.
// Without a map the floor is open and the grid is nil.
func (f *File) LoadFloor() (travel.Floor, *mission.Grid, error) {
	if f.Map == "" {
		return travel.Open{}, nil, nil
	}
	grid, warnings, err := mapfile.Load(f.Map)
	if err != nil {
		return nil, nil, fmt.Errorf("the mission's map: %w", err)
	}
	f.Warnings = append(f.Warnings, warnings...)
	floor, err := travel.NewMap(grid, travel.Options{
		RobotRadius:  f.RobotRadius,
		Tolerance:    travel.DefaultTolerance,
		AllowUnknown: f.AllowUnknown,
	})
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", f.Map, err)
	}
	return floor, grid, nil
}
