# What a robot turns distance into time by. A leg takes overhead + metres / speed.

float64 speed     # metres per second
float64 overhead  # seconds
uint32 legs       # that it has learnt from; with none, speed is the parameter
