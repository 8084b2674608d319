string robot
string[] targets
float64[] arrivals  # seconds, one per target
float64 cost        # seconds
float64 length      # metres
