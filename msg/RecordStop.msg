# A further stop of a Record. Times are microseconds.

float64 x
float64 y
bool has_yaw
float64 yaw
int64 dwell
int64 earliest
int64 latest
string place
