# An area that no robot drives into, since one has found an obstacle there.

geometry_msgs/Point[] area      # its corners; one or two for a thing as thin as a door
string robot                    # who found it
builtin_interfaces/Time since   # on the clock of the status
