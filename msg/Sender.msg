# Opens every message between robots.

uint16 protocol     # version
string robot
uint64 incarnation  # random at every start
uint64 sequence     # counts this incarnation's messages
bool relayed        # passed on by another robot
