string name
string unfit  # why it does not bid; empty if it does
