# The cost of a route, and its robot as it stands after its pinned stops.

int64 cost    # microseconds
int64 wait    # how much of that is spent waiting for stops to open
int64 length  # micrometres
bool bidding
bool resting  # it does not bid now, but will again without the operator
bool eager    # it sets off as soon as it has a plan
bool blocked  # other robots keep it from some places
float64 x
float64 y
int64 busy    # microseconds until it gets there
int64 range   # micrometres that it may still drive
float64 max_distance  # metres; 0 is no limit
int64 home_by    # microseconds by which its route should end; 0 is no limit
int64 endurance  # and by which it must, for its battery
int64 capacity   # millionths
int64 aboard     # of that
float64 speed
int64 overhead   # microseconds per leg
string[] capabilities
float64[<=2] home
