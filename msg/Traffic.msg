# Where a robot is, and what it claims of the floor. Between robots; see docs/traffic.md.
# Lengths are metres, and robots are named by hash.

Place place
uint8 state       # 0 idle, 1 at home, 2 under way, 3 staying at a target, 4 unable to move
uint8 dock        # 0 off its dock, 1 perhaps on it, 2 on it
float32 granted   # how much of its claim it may drive
float32 reach     # how much more it may claim before a teammate has acknowledged this
float32 speed
float32 stays     # seconds that it will stay at its target
float32 insists   # how much of its route those of lower rank must keep out of
uint64 ticket     # its rank; the lower goes first
uint32 waits_for
uint32 obeys      # the leader of the manoeuvre that it is in
float64[<=2] home
Ack[] acks
uint32[] awaits   # the robots that should answer at once
Order[] orders    # of the manoeuvre that it leads
Sighting[] silent
