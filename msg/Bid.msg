# One page of one robot's turn in an auction. Between robots; see docs/protocol.md.

Sender sender
uint64 auction   # its number
uint64 team      # digest of its robots and rule
uint32 exchange  # counts from 0
uint16 page
uint16 pages

string kind      # "claim", "bid", "route" or "trade"
string target    # of the robot's lowest bid, for people to read
float64 cost     # that bid, in seconds
uint8[] chain    # packed: that bid, and those that follow if it wins and loses as it expects

Claim[<=1] claim    # with "claim"
Finish[<=1] finish  # with "route"
uint8 pinned        # how many of the stops no sale may move
Stop[] stops
uint16[] shares     # with "trade": how many of the stops go to each robot
