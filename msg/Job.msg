# Stops that one robot makes in order. A target is a job with one stop.

string id                       # sending an id again replaces that job
JobStop[] stops
bool delivery                   # it has two stops: the pickup and the dropoff
float64 load 1.0                # of a delivery, in the unit of the robots' capacity
int32 priority                  # higher is sold first and done earlier
string[] required_capabilities  # only a robot with all of these bids
string robot                    # only this robot bids; empty is any
float64 every                   # seconds; it is done once in each such period until cancelled. 0 is once only
bool unbroken                   # no other job's stop comes between its own
