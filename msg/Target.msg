# A place that one robot must visit.

string id                       # sending an id again replaces that target
geometry_msgs/Point position    # z is ignored
bool has_yaw                    # if false, the robot ends facing the way it came
float64 yaw                     # radians
float64 dwell                   # seconds spent there
int32 priority                  # higher is sold first and visited earlier
string[] required_capabilities  # only a robot with all of these bids
