float64 x
float64 y
float32[] route  # further corners: x and y in turn, from the first
float32[] trail  # likewise, back along the way that it has come since it last heard a teammate
float32 claimed  # metres of the route
float32 radius   # with its margin
uint32 odometer  # the millimetres that it has ever claimed; it wraps round
