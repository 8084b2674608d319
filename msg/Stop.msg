uint64 key     # hash of a job's id and position, and the number of the stop
int64 arrival  # microseconds
int32 priority
uint16 late    # whole seconds past its deadline
bool begun     # the robot has begun the job, and no other may have it
