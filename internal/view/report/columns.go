package report

import (
	"io"
	"strings"

	"github.com/mattn/go-runewidth"
)

// screen measures text as a terminal shows it, whatever the locale: a Chinese letter takes two places, and an accent none.
var screen = &runewidth.Condition{StrictEmojiNeutral: true}

// WriteColumns prints text with its tab-separated cells lined up. A line with no tab ends a table.
// The standard tabwriter does the same, but counts every letter as one place.
func WriteColumns(w io.Writer, text string) error {
	const gap = 2
	var rows [][]string
	for line := range strings.SplitSeq(text, "\n") {
		rows = append(rows, strings.Split(line, "\t"))
	}
	for column, more := 0, true; more; column++ {
		more = false
		for first := 0; first < len(rows); first++ {
			last, width := first, 0
			for ; last < len(rows) && len(rows[last]) > column+1; last++ {
				width = max(width, screen.StringWidth(rows[last][column]))
			}
			for _, row := range rows[first:last] {
				row[column] = screen.FillRight(row[column], width+gap)
			}
			more, first = more || last > first, last
		}
	}
	lines := make([]string, len(rows))
	for i, row := range rows {
		lines[i] = strings.Join(row, "")
	}
	_, err := io.WriteString(w, strings.Join(lines, "\n"))
	return err
}
