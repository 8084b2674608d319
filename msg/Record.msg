# An acceptance of a target or a switch, the note of how a target ended, or a receipt.

uint8 kind       # 0 target, 1 switch, 2 receipt
string id
uint64 version
uint8 state      # 0 open, 1 failed, 2 cancelled, 3 done
uint64 stamp     # of an ending or a receipt, by the ledger's logical clock
Dot dot
Dot[] aliases    # further names of this acceptance
Dot[] replaces   # the acceptances of this id whose place it takes
int64 sent       # time of the newest message on a topic that it is or replaces
float64 x
float64 y
bool has_yaw
float64 yaw
int64 dwell      # microseconds
int32 priority
string[] required_capabilities
string[] failed_by
string robot     # who visited it
string note      # why a robot failed
