# Names one acceptance of a target.

uint64 source   # a run of a node if even, a message on a topic if odd
uint64 counter  # from 1
