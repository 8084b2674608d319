package ledger

import "auction_routing/internal/mission"

// AliasRun tells of the aliases of many acceptances at once, to robots that have their records. See msg/AliasRun.
type AliasRun struct {
	First, Alias Dot
	Count        uint32
}

func (a *AliasRun) valid() bool {
	inRange := func(d Dot) bool { return d.Counter > 0 && d.Counter <= MaxCounter-uint64(a.Count) }
	return a.Count > 0 && a.Count <= mission.MaxStops && inRange(a.First) && inRange(a.Alias)
}

// aliasRuns sums up records that have one alias each, and are in the order of their dots.
func aliasRuns(records []Record) (runs []AliasRun) {
	for i := range records {
		dot, alias := records[i].Dot, records[i].Aliases[0]
		if n := len(runs) - 1; n >= 0 && runs[n].Count < mission.MaxStops &&
			dot == runs[n].First.plus(uint64(runs[n].Count)) && alias == runs[n].Alias.plus(uint64(runs[n].Count)) {
			runs[n].Count++
		} else {
			runs = append(runs, AliasRun{dot, alias, 1})
		}
	}
	return runs
}

func (d Dot) plus(n uint64) Dot { return Dot{d.Source, d.Counter + n} }

// aliased returns the ledger's records that the runs name, with their aliases.
func (l *Ledger) aliased(runs []AliasRun) (records []Record) {
	for _, run := range runs {
		dots := Range{Source: run.First.Source, First: run.First.Counter, Last: run.First.Counter + uint64(run.Count) - 1}
		for _, known := range l.accepted.within(dots) {
			r := *known
			if !r.needsAlias() {
				continue
			}
			r.Aliases = []Dot{run.Alias.plus(r.Dot.Counter - dots.First)}
			if r.validate() == nil {
				records = append(records, r)
			}
		}
	}
	return records
}
