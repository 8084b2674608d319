package search

var (
	kStrings = 3.0
	kLen     = 10.0
	kSeen    = 10.0
	kFloor   = 0.03
	kRate    = 0.0
	kOff     = 2.0
	kFar     = 0.05
	kBlink   = 0.02
	kSplice  = 0.3
	kAve     = 0.4
	kSettle  = 6000.0
	kS0      = 10.0
	kS1      = 1.0
	kS2      = 0.2
	kT0      = 1.0
	kT1      = 0.05
	kT2      = 0.15
	kT3      = 0.02
	kEffort  = 100000.0
	kRun     = 300000.0
	kMain    = 0.88
	kShort   = 50.0
)
