package robot

import (
	"cmp"

	"auction_routing/internal/mission"
	"auction_routing/internal/team/ledger"
)

// Shift is from when a robot's HomeBy counts: its first job, or else the last change of the limit.
type Shift struct {
	Length mission.Cost `json:"length_us"`
	Began  ledger.Time  `json:"began_us"` // zero until there is a job
}

// end returns when a shift of the given length is over, or zero if there is no limit.
func (s *Shift) end(length mission.Cost, hasJobs bool, now ledger.Time) ledger.Time {
	if s.Length != length {
		*s = Shift{Length: length}
	}
	if length == 0 {
		return 0
	}
	if s.Began == 0 && hasJobs {
		s.Began = now
	}
	// A robot that has restarted with a wrong date is given no more than a whole shift.
	return min(cmp.Or(s.Began, now), now).Add(length)
}

// over reports whether the robot should be home for good.
func (s *Shift) over(now ledger.Time) bool {
	return s.Length != 0 && s.Began != 0 && now > s.Began.Add(s.Length)
}
