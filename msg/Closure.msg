# An area that no robot drives into, since one has found an obstacle there or an operator has closed it.

geometry_msgs/Point[] area      # its corners; one or two for a thing as thin as a door
string robot                    # who found it; empty if an operator has closed it
builtin_interfaces/Time since   # on the clock of the status; an operator's may be yet to come
string id                       # that the operator gave it
builtin_interfaces/Time until   # when it opens again; zero if no time is set
