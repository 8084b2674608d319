# A place, a charger or a parking spot.

string name                   # neither letter case nor stray spaces count
geometry_msgs/Point position  # of a charger, where a robot stands to dock
bool has_yaw
float64 yaw                   # radians
string dock_id                # of a charger; empty takes its name
