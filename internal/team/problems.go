package team

import (
	"log/slog"
	"slices"
	"time"

	"auction_routing/internal/team/note"
)

// problems holds the lasting notes that have come lately.
type problems []lastingNote

type lastingNote struct {
	note.Note
	last time.Duration
}

const (
	maxProblems   = 16
	problemMemory = 15 * time.Second
)

// sift returns the notes that are to be logged, and whether the lasting ones have changed.
func (p *problems) sift(notes note.List, now time.Duration) (news note.List, changed bool) {
	before := len(*p)
	*p = slices.DeleteFunc(*p, func(n lastingNote) bool { return now-n.last > problemMemory })
	changed = len(*p) < before
	for _, n := range notes {
		switch i := slices.IndexFunc(*p, func(known lastingNote) bool { return known.Note == n }); {
		case !n.Lasting:
			news = append(news, n)
		case i >= 0:
			(*p)[i].last = now
		case len(*p) < maxProblems:
			*p, news, changed = append(*p, lastingNote{n, now}), append(news, n), true
		}
	}
	return news, changed
}

func (p *problems) texts() (texts []string) {
	for _, n := range *p {
		if n.Level >= slog.LevelError {
			texts = append(texts, n.Text)
		}
	}
	return texts
}
