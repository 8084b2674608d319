# The acceptances of one source, from first to last, have ended.

uint64 source
uint64 first
uint64 last
uint64 stamp  # of the ledger's logical clock
