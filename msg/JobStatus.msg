# What TargetStatus cannot say of a job. Times are seconds after the header's stamp.

string id
bool delivery
geometry_msgs/Point[] stops
uint32 stops_made  # in this round
float64 due        # the deadline of the next stop that has one; 0 if none has
bool late          # a stop began after its deadline, or will
float64 every      # seconds; 0 unless it is a patrol
uint64 rounds      # of a patrol, that are over
bool overdue       # a patrol that has not been done for more than its period
string[] places    # per stop, the name of its place; empty if no stop has one
float64 keeps      # the period that the team can keep, if that is longer than every; else 0
