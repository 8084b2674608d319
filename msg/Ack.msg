uint32 robot
uint32 odometer  # the newest that has been heard of it
