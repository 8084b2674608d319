# A robot's part in a manoeuvre. Places on a path are metres from its start.

uint32 robot
float64[] path   # x and y in turn; empty if the robot is to halt while its part is planned
float32 arrives  # where it is at its goal; -1 if nowhere
bool yields      # it is to stay at the end of its path while others have moves
Precedence[] after
