# Opens every message between robots. Its first two fields stay in every version, so that
# a robot of another can be named.

uint16 protocol     # version
string robot
uint64 incarnation  # random at every start
uint64 sequence     # counts this incarnation's messages
bool relayed        # passed on by another robot
uint32 checksum     # of the whole message, but for this field and the last
