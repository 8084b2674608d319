uint64 key     # hash of a target's id and position
int64 arrival  # microseconds
int32 priority
