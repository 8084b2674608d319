# A load that is aboard a robot.

string id                     # of its delivery
string robot
float64 load
bool loading                  # the pickup has begun but not ended, so it may not be aboard
bool located                  # position is known
geometry_msgs/Point position  # where the robot was last heard of
string stranded               # why it needs an operator; empty while the robot will deliver it
