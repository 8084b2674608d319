# The newest that is known of one target, switch or receipt.

uint8 kind       # 0 target, 1 switch, 2 receipt
string id
uint64 version
uint8 state      # 0 open, 1 failed, 2 cancelled, 3 done
uint64 accepted  # stamps of the ledger's logical clock
uint64 ended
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
