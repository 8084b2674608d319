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
string message  # why, if it was refused or had ended
