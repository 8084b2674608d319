# Where one robot is, and what a live view needs to draw it. It is sent four to ten times a
# second while anyone listens, so silence means that the robot is out of contact.

std_msgs/Header header
bool sim_time            # the stamp follows /clock
bool located             # pose is known
geometry_msgs/Pose pose
geometry_msgs/Point[<=1] home
string waits_for         # the teammate that it stands still for; empty if none
float64[<=1] charge      # from 0 to 1, if its battery is measured

# What it plans its ways by.
string map_topic         # a full name; empty on an open floor
string keepout_topic
float64 radius           # metres
bool allow_unknown

int64 moment             # see srv/GiveOrder
