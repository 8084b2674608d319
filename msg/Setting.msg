# A switch that is on: the pause, or a robot's withdrawal.

string id
Dot dot
int64 moment
