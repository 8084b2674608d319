# An area that an operator closes. Times count from when it is sent.

string id                   # sending an id again replaces that closure
geometry_msgs/Point[] area  # three or more corners, in order round it
float64 earliest            # seconds until it closes
float64 latest              # seconds until it opens again; 0 leaves that to the verb reopen
