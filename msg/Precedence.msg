# A robot claims no more of its path than at, until another has been granted so much of its own.

float32 at
uint32 robot
float32 until
