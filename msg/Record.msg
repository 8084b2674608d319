# An acceptance of a job, a switch, a closure or a place, a robot's progress with a job, or a note: how a job ended, a receipt,
# the mark of the last order on a subject, or where a robot of the roster last was.
# Durations are microseconds, and times are microseconds on the team's clock.

uint8 kind       # 0 job, 1 switch, 2 receipt, 3 progress, 4 mark, 5 enrolment, 6 closure, 7 closed area, 8 place of the site
string id
uint64 version
uint8 state      # 0 open, 1 failed, 2 cancelled, 3 done
uint64 stamp     # of a note, by the ledger's logical clock
int64 moment     # when the last order for it was given, or else when it happened
Dot dot
Dot[] aliases    # further names of this acceptance
Dot[] replaces   # the acceptances of this id whose place it takes
int64 sent       # time of the newest message on a topic that it is or replaces

float64 x        # the first stop, as in RecordStop
float64 y
float64 yaw
int64 dwell
int64 earliest
int64 latest
bool has_yaw
string place
RecordStop[] then
int64 load       # millionths
int64 every
bool delivery
bool unbroken
int32 priority
string[] required_capabilities
string only      # the one robot that may do it

int64 since      # when it was accepted or begun, or when a patrol's last round was over
int64 kept_up    # when a patrol was last done, or else accepted
uint64 retimed   # how often those two have been moved to another clock
uint64 round     # of a patrol, from 0
uint8 made       # stops
bool late
string[] failed_by
string robot     # who did it, or has begun it
string note      # why a robot failed, or the dock_id of a charger
bool nowhere     # the robot of an enrolment did not know where it was

float64[] area   # of a closure: x and y of each corner. Its id is its finder, and kept_up when it was last checked
bool unseen      # its finder was stopped by something that it could not see
