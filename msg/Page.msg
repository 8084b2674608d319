# Facts of the ledger, or a request for them. Between robots; see docs/protocol.md.

Sender sender
uint32 asks       # hash of the robot that should answer
uint32[] summary  # a digest per bucket of the sender's ledger
Record[] records
DotRange[] ended
AliasRun[] aliased
