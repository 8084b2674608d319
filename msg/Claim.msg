# How a robot enters an auction.

uint64 targets    # digest of the open targets that it knows
uint64 previous   # names the last auction in which it bid
bool bidding
bool behind       # its leg is taking far too long
bool insists      # it will not wait for all to know the same targets
bool resells      # it has a reason to sell all targets anew
float64 gain      # the share by which a plan that it has found is better; 0 if none, 2 if it gathers twins
uint64[] visited  # keys of its last few visits
