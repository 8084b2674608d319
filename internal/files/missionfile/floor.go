package missionfile

import (
	"auction_routing/internal/files/mapfile"
	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// LoadFloor reads the mission's map, and adds its warnings to f.Warnings.
// Without a map the floor is open and the grid is nil.
func (f *File) LoadFloor() (travel.Floor, *mission.Grid, error) {
	floor, grid, warnings, err := mapfile.LoadFloor(f.Map, travel.Options{RobotRadius: f.RobotRadius, Tolerance: travel.DefaultTolerance, AllowUnknown: f.AllowUnknown})
	f.Warnings = append(f.Warnings, warnings...)
	return floor, grid, err
}
