package missionfile

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"auction_routing/internal/files/textfile"
)

// row is a line of a list that has at least one value. Its cells are trimmed.
type row struct {
	line  int
	cells []string
}

// cell returns cell i, or "" if the row ends before it.
func (r row) cell(i int) string {
	if i >= len(r.cells) {
		return ""
	}
	return r.cells[i]
}

// filled returns the cells that hold a value.
func (r row) filled() []string {
	return slices.DeleteFunc(slices.Clone(r.cells), func(cell string) bool { return cell == "" })
}

// maxRows leaves room for titles above the longest list.
const maxRows = 21_000

// separatorLine is Excel's way to name the separator.
var separatorLine = regexp.MustCompile(`(?i)^"?sep=([\t;,|])"?[\t;,]*\n`)

// separators returns those that text may use, the least ambiguous first, and
// text without the line that names one.
func separators(text string) ([]rune, string) {
	if named := separatorLine.FindStringSubmatch(text); named != nil {
		return []rune(named[1]), text[len(named[0])-1:]
	}
	used := slices.DeleteFunc([]rune("\t;,|"), func(c rune) bool { return !strings.ContainsRune(text, c) })
	if len(used) == 0 {
		return []rune{',', ' '}, text // the first for a single column of names
	}
	return used, text
}

// splitRows returns the rows of text; with an error, those before the fault.
func splitRows(text string, separator rune) ([]row, error) {
	if n := strings.Count(text, string(separator)); n > MaxMarks {
		return nil, fmt.Errorf("the file has %d cells, past the limit of %d", n, MaxMarks)
	}
	rows, err := readRows(text, separator, false)
	if errors.Is(err, csv.ErrBareQuote) { // as in: 5" pipe
		rows, err = readRows(text, separator, true)
	}
	if fault, ok := errors.AsType[*csv.ParseError](err); ok {
		err = textfile.ErrorAt(fault.StartLine, `a quote is not closed at the end of its cell; within quotes, write "" for "`)
	}
	return rows, err
}

func readRows(text string, separator rune, lazyQuotes bool) ([]row, error) {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes = separator, -1, lazyQuotes
	reader.TrimLeadingSpace = separator != '\t' // it would drop empty cells
	var rows []row
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return rows, nil
		}
		if err != nil {
			return rows, err
		}
		line, _ := reader.FieldPos(0)
		for i, cell := range cells {
			if lazyQuotes && strings.Contains(cell, "\n") { // it may have swallowed rows
				return rows, &csv.ParseError{StartLine: line, Err: csv.ErrQuote}
			}
			cells[i] = strings.TrimSpace(cell)
		}
		if slices.ContainsFunc(cells, func(cell string) bool { return cell != "" }) {
			rows = append(rows, row{line, cells})
		}
		if len(rows) > maxRows {
			return rows, textfile.ErrorAt(line, "the list is past the limit of %d rows", maxRows)
		}
	}
}
