# One place of a job. Times count from when the job is sent.

geometry_msgs/Point position  # z is ignored
bool has_yaw                  # if false, the robot ends facing the way it came
float64 yaw                   # radians
float64 dwell                 # seconds spent there
float64 earliest              # seconds before which the visit does not begin
float64 latest                # seconds by which it should begin; 0 is no deadline
string place                  # the name of a place of the site, which then gives the position; empty for none
