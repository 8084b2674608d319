# One robot's word that another holds the team up.

uint32 robot   # hash of its name
bool restarts  # it keeps restarting; otherwise its bids do not come
