# A robot that the team has known, and that nobody has cleared.

string name
bool heard
builtin_interfaces/Time last_heard  # on the clock of the status
bool located                        # position is known
geometry_msgs/Point position        # where it last was
