string PENDING="pending"        # waiting for an auction
string ASSIGNED="assigned"
string UNASSIGNED="unassigned"  # nobody can take it for now
string DONE="done"
string CANCELLED="cancelled"
string FAILED="failed"

string id
geometry_msgs/Point position
uint64 version   # rises when the target is changed or sent again
string state
string robot     # its owner, or who visited it
float64 arrival  # seconds after the plan was adopted, if assigned
uint32 round     # from 1, in which the newest auction sold it; 0 if it was not for sale
string buyer     # who won that round; trading may have changed the owner since
float64 bid      # the winning bid, in seconds
string reason    # a code such as "unreachable" if unassigned; else why a robot failed there
