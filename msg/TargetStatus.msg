string PENDING="pending"        # waiting for an auction
string ASSIGNED="assigned"
string UNASSIGNED="unassigned"  # nobody can take it for now
string DONE="done"
string CANCELLED="cancelled"
string FAILED="failed"

string id
geometry_msgs/Point position
string state
string robot     # its owner, or who visited it
float64 arrival  # seconds after the plan was adopted, if assigned
string reason    # a code such as "unreachable" if unassigned; else why a robot failed there
