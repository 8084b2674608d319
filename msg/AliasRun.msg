# Further names for acceptances whose dots count up: each has the alias that is as far past `alias`.

Dot first
Dot alias
uint32 count
