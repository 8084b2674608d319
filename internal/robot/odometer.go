package robot

import (
	"auction_routing/internal/mission"
	"auction_routing/internal/travel"
)

// odometer keeps the distance that MaxDistance limits.
type odometer struct {
	driven  mission.Length // along the current route
	counted mission.Point  // up to where
}

func (o *odometer) reset(at mission.Point) { o.driven, o.counted = 0, at }

func (o *odometer) advance(at mission.Point) {
	const stride = 0.25 // metres; shorter steps would add up the pose's noise
	if step := travel.Apart(at, o.counted); step >= stride {
		o.driven, o.counted = o.driven+mission.LengthOf(step), at
	}
}
