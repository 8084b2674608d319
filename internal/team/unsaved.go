package team

import "slices"

// unsaved holds the orders whose answers wait for the journal.
type unsaved struct {
	writing []*ruling // for the write that is under way
	waiting []*ruling // for the next
}

// begin notes that a write starts, which covers all that wait.
func (u *unsaved) begin() { u.writing, u.waiting = u.waiting, nil }

// end returns the orders of the write that has ended.
func (u *unsaved) end() []*ruling {
	written := u.writing
	u.writing = nil
	return written
}

// giveUp returns all orders, which then wait no longer.
func (u *unsaved) giveUp() []*ruling {
	all := slices.Concat(u.writing, u.waiting)
	*u = unsaved{}
	return all
}

// addsJobs reports whether jobs are being saved. The ledger lacks them until then, so no later order can be judged.
func (u *unsaved) addsJobs() bool {
	return slices.ContainsFunc(u.writing, func(r *ruling) bool { return r.order.Command == Add })
}

// retime moves the jobs that are being saved with the clock, as the ledger does those that it has.
func (u *unsaved) retime(jump Jump) {
	for _, r := range u.writing {
		if r.order.Command == Add {
			r.delta = r.delta.Retimed(jump.Of)
		}
	}
}
