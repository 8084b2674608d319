# What became of one target of a request.

string ADDED="added"
string CHANGED="changed"
string UNCHANGED="unchanged"
string REOPENED="reopened"
string ALREADY_ENDED="already_ended"
string CANCELLED="cancelled"
string REFUSED="refused"

string id
string outcome
uint64 version  # of the target, as in TargetStatus; 0 if it was refused
string state    # how it had ended, with ALREADY_ENDED
string message  # why, if it was refused or had ended
