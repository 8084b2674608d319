# Where a robot is, and what it claims of the floor. Between robots; see docs/traffic.md.
# Lengths are metres, and robots are named by hash.

# What keeps robots apart.
Place place
uint8 dock        # 0 off its dock, 1 perhaps on it, 2 on it
float32 granted   # how much of its claim it may drive
float32 reach     # how much more it may claim before a teammate has acknowledged this
bool outvoted     # it hears too few of its team to be granted anything, or to be a witness
Ack[] acks
Sighting[] silent

# What gets them through.
uint8 state       # 0 idle, 1 at home, 2 under way, 3 staying at a target, 4 unable to move
float32 speed
float32 stays     # seconds that it will stay at its target
bool insists      # those of lower rank must keep off its route
uint64 ticket     # its rank; the lower goes first
uint32 waits_for
float64[<=2] goal    # where a manoeuvre is to take it; empty if any place will do
bool settles         # it must end there, as that is its home
float64[<=2] stop    # that it is in the queue for
float64[<=2] refuge  # where it keeps out of the way
bool dwells          # it is to stay at that stop for a while
int64 urgency        # the higher goes first in the queue
int64 due            # and of equals the earlier: nanoseconds, by the team's clock
uint64 manoeuvre     # the last that it has had a part in
float32 progress     # how much of its path in that has been granted
uint32[] awaits   # the robots that should answer at once
Order[] orders    # of the manoeuvre that it leads
