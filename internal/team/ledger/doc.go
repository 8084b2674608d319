// Package ledger is the team's replicated memory: which jobs are open, how
// the last ones ended, whether the team is paused, which areas are closed, what its site is, and which robots it has known.
//
// It is an observed-remove map. Each acceptance of a job has a name of its own,
// a [Dot], and whatever ends a job names the acceptances that it ends. A ledger
// is a set of two kinds of fact, "this was accepted" ([Record]) and "these have
// ended" ([Range]). Each fact is true by itself, so facts may be lost, repeated
// and merged in any order. Dots count up per source, so the ended ones collapse
// into a version vector with a gap for each job that is still open.
//
// Invariants:
//   - An acceptance stays open until an ending names it. No id, version, clock or
//     absence ever stands in for that, so forgetting cannot lose a job.
//   - An ended acceptance is never taken in again, within [Retention].
//   - A load stays aboard its robot until that has delivered it, or an operator settles it.
//   - A switch is on while any turning-on has not been seen by a turning-off.
//   - An [Order] acts once, and changes nothing that has a later [Moment] than its own.
//   - Ledgers that have exchanged their facts are equal, and so are their digests.
//   - A ledger holds only facts that pass [Delta.Validate].
//
// [Ledger] is the data. [Replica] is the state machine that keeps it equal to the
// teammates' and on disk. Neither has a clock, goroutine, I/O or randomness.
package ledger
