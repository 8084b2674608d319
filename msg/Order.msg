uint32 robot
bool moves  # to x and y; otherwise it stands
float64 x
float64 y
