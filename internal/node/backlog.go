package node

import "time"

// backlog holds messages with targets until TF knows their frame: a latched
// message may well come before the transform does. It keeps their order.
type backlog []held

type held struct {
	frame string
	until time.Duration // then it is delivered all the same, to be refused
	pass  func()
}

func (b *backlog) release(now time.Duration, known func(frame string) bool) {
	for len(*b) > 0 {
		first := (*b)[0]
		if now < first.until && !known(first.frame) {
			return
		}
		(*b)[0], *b = held{}, (*b)[1:]
		first.pass()
	}
}
