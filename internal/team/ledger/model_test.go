package ledger

import (
	"fmt"
	"maps"
	"slices"
)

// model is a ledger written the plain way: every acceptance has a name for good,
// and nothing is ever joined into ranges, digested or forgotten. It knows one
// target, which lies at some x, and one switch.
type model struct {
	open  map[string]acceptance
	ended map[string]bool
}

type acceptance struct {
	pause    bool
	x        float64
	sent     int64
	replaces []string
}

func (m model) clone() model {
	c := model{map[string]acceptance{}, map[string]bool{}}
	maps.Copy(c.open, m.open)
	maps.Copy(c.ended, m.ended)
	return c
}

func (m model) String() string { return fmt.Sprint(m.open, m.ended) }

func (m model) replaced(name string) bool {
	for _, a := range m.open {
		if slices.Contains(a.replaces, name) {
			return true
		}
	}
	return false
}

// places returns where the target is still to be visited.
func (m model) places() (xs []float64) {
	for name, a := range m.open {
		if !a.pause && !m.replaced(name) {
			xs = append(xs, a.x)
		}
	}
	slices.Sort(xs)
	return slices.Compact(xs)
}

func (m model) paused() bool {
	return slices.ContainsFunc(slices.Collect(maps.Values(m.open)), func(a acceptance) bool { return a.pause })
}

// add accepts the target. It came on a topic unless sent is zero.
func (m model) add(name string, x float64, sent int64) {
	a := acceptance{x: x, sent: sent}
	for other, old := range m.open {
		if !old.pause && (sent == 0 || old.sent < sent) {
			a.replaces, a.sent = append(a.replaces, other), max(a.sent, old.sent)
		}
	}
	m.learn(name, a)
}

func (m model) learn(name string, a acceptance) {
	a.replaces = slices.Compact(slices.Sorted(slices.Values(slices.Concat(a.replaces, m.open[name].replaces))))
	m.open[name] = a
	if m.ended[name] {
		m.end(name)
	}
}

func (m model) end(name string) {
	a := m.open[name]
	m.ended[name] = true
	delete(m.open, name)
	for _, other := range a.replaces {
		m.end(other)
	}
}

// endAll ends the open acceptances for which which holds.
func (m model) endAll(which func(name string, a acceptance) bool) {
	var names []string
	for name, a := range m.open {
		if which(name, a) {
			names = append(names, name)
		}
	}
	for _, name := range names {
		m.end(name)
	}
}
