# The last that was heard of a silent robot.

string robot
uint32 id
bool left  # it has said goodbye
Place place
