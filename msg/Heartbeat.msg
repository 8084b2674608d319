# Where one robot stands. Between robots; see docs/protocol.md.
# New fields go last: a robot of another protocol can then read the sender, and report it.

Sender sender
int64 uptime     # microseconds
string objective
string rule
uint32[] hears   # the robots that it hears directly, by hash
uint32[] knows   # and those that it hears through relays
string unfit     # why it does not bid
bool aside       # it stays out of every team
bool leaving
uint8 motion     # 0 fresh, 1 held after a restart from disk, 2 running
uint64 ledger    # digest of all its facts
uint64 targets   # digest of its open targets and switches
uint64 auction   # the newest that it has entered
uint64 team      # digest of that auction's robots and rule
uint32 exchange
bool settled
uint8[] missing  # a bit per robot whose turn it still needs
bool thinking    # it is working out its own turn
bool at_work     # it has entered an auction
int64 peer_timeout  # microseconds
Suspicion[] suspects
Traffic[<=1] traffic  # from a robot that takes part in traffic
int64 clock      # the team's time, in microseconds
int64 clock_age  # for how long that clock has run; of two, the older stands
uint8 charge     # percent of its battery, from 1; 0 if it is not measured, or the robot takes no turns at charging
bool charging    # or on its way to
int64 moment     # by the clock that puts orders in order
bool caught_up   # since it started, it has had time to learn what its team knows
bool polls       # all that hear this should send a heartbeat at once
Setting[] holds  # the pause, and the withdrawals that their robots do not know of yet
float64[<=2] position  # x and y, or empty
uint8 base_use   # of a charger or a parking spot: 0 it has none, 1 wants, 2 holds, 3 cannot leave
float32 base_x
float32 base_y
