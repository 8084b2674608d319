package fleet

import (
	"math"
	"strings"
	"unicode"

	"auction_routing/internal/wire"
)

// Plain keeps text from the network from steering a terminal or forging a line.
func Plain[T ~string](text T) T {
	return T(strings.Map(func(c rune) rune {
		if unicode.In(c, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control) {
			return unicode.ReplacementChar
		}
		return c
	}, string(text)))
}

// Clean makes all of s fit for a terminal and for JSON.
func Clean(s *wire.Status) {
	s.Objective, s.Rule = Plain(s.Objective), Plain(s.Rule)
	plain(&s.Fleet, &s.Robot, &s.Waiting, &s.Activity)
	finite(&s.Sum, &s.Max, &s.Ave, &s.LowerBound)
	for i := range s.Problems {
		plain(&s.Problems[i])
	}
	for i := range s.Team {
		plain(&s.Team[i].Name, &s.Team[i].Unfit)
	}
	for i := range s.Targets {
		t := &s.Targets[i]
		plain(&t.ID, &t.State, &t.Robot, &t.Reason)
		finite(&t.Position.X, &t.Position.Y, &t.Arrival)
	}
	for i := range s.Routes {
		r := &s.Routes[i]
		plain(&r.Robot)
		finite(&r.Cost, &r.Length)
		for j := range r.Targets {
			plain(&r.Targets[j])
		}
		for j := range r.Arrivals {
			finite(&r.Arrivals[j])
		}
	}
}

func plain(texts ...*string) {
	for _, text := range texts {
		*text = Plain(*text)
	}
}

func finite(numbers ...*float64) {
	for _, v := range numbers {
		if math.IsNaN(*v) || math.IsInf(*v, 0) {
			*v = 0
		}
	}
}
