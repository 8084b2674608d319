# One robot's view of its team. Costs are seconds.

std_msgs/Header header
string fleet  # the prefix of its team's topics
string robot
string objective
string rule
string waiting     # what keeps this robot from bidding; empty if nothing does
string activity    # what it is doing, in words
string[] problems  # faults that need a person
bool paused
bool settled       # the plan answers all that this robot knows of
Teammate[] team
TargetStatus[] targets  # the open ones by id, then the last 1000 to end, in order

# The plan, as it was adopted.
uint64 auction     # its number; 0 before the first
uint32 exchanges   # how often the robots had to hear from each other
builtin_interfaces/Time adopted  # arrivals count from here
Route[] routes
float64 sum
float64 max
float64 ave
float64 lower_bound  # on the objective

Enrolled[] roster  # by name
int64 moment       # see srv/GiveOrder
Closure[] closures
