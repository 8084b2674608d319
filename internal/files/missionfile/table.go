package missionfile

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"auction_routing/internal/files/textfile"
)

// table is a list whose columns are known.
type table struct {
	*listKind
	separator rune
	header    row // with no cells if there is none
	columns   []column
	rows      []row
}

// maxTitleRows is how far down a header is looked for.
const maxTitleRows = 50

// table finds the separator and the columns of a list.
func (r *reader) table(text string, kind *listKind) (*table, error) {
	candidates, text := separators(text)
	var bare *table // the first reading that makes sense without a header
	var bareErr, splitErr error
	for _, separator := range candidates {
		rows, err := splitRows(text, separator)
		t := &table{listKind: kind, separator: separator, rows: rows}
		top := rows[:min(len(rows), maxTitleRows)]
		if at := kind.headerIn(top); at >= 0 {
			return t, cmp.Or(err, r.useHeader(t, at))
		}
		if bare == nil && slices.ContainsFunc(top, hasPoint) {
			bare, bareErr = t, err
		}
		splitErr = cmp.Or(splitErr, err)
	}
	if line := earthHeader(text); line > 0 {
		return nil, textfile.ErrorAt(line, earthCause)
	}
	if bare != nil {
		r.dropComments(bare, hasPoint)
		return bare, cmp.Or(bareErr, r.inferColumns(bare))
	}
	return nil, cmp.Or(splitErr, fmt.Errorf("found no columns x and y, and none for places; a list of %s starts with a header such as %s,x,y, "+
		"with commas, semicolons or tabs between the columns", kind.key, kind.fields[0].key))
}

// hasPoint reports whether r has enough numbers for a position.
func hasPoint(r row) bool {
	first := slices.IndexFunc(r.cells, isNumber)
	return first >= 0 && slices.ContainsFunc(r.cells[first+1:], isNumber)
}

// useHeader takes the columns from row at, and leaves the rows below it.
func (r *reader) useHeader(t *table, at int) error {
	above := t.rows[:at]
	t.header, t.rows = t.rows[at], t.rows[at+1:]
	columns, err := t.listKind.columns(t.header)
	if err != nil {
		return err
	}
	firstOf := func(keys ...string) int {
		return columns[keys[slices.IndexFunc(keys, func(key string) bool { return columns[key].key != "" })]].index
	}
	x, y := firstOf("x", "pickup_x", "place", "pickup"), firstOf("y", "pickup_y", "place", "pickup")
	for _, key := range []string{"pickup", "dropoff"} { // beside coordinates, from and to are more likely times
		if x != y && columns[key].rank > 1 {
			delete(columns, key)
		}
	}
	for _, title := range above {
		if x != y && isNumber(title.cell(x)) && isNumber(title.cell(y)) {
			return textfile.ErrorAt(title.line, "this row has coordinates but stands above the header on line %d; move the header up", t.header.line)
		}
	}
	unitRow := row{line: t.header.line}
	if len(t.rows) > 0 && givesUnits(t.rows[0], x, y) {
		unitRow, t.rows = t.rows[0], t.rows[1:]
	}
	r.dropComments(t, func(at row) bool {
		return !strings.HasPrefix(at.cell(x), "#") && at.cell(x) != "" && (x == y || isMeasure(at.cell(y)))
	})
	if err := t.chooseHeading(columns); err != nil {
		return err
	}
	if err := t.checkFloors(); err != nil {
		return err
	}
	if columns["dropoff_x"].key == "" && columns["dropoff"].key == "" {
		delete(columns, "load")
	}
	if c, ok := columns["sequence"]; ok && t.numbersRows(c.index) {
		delete(columns, "sequence")
	}
	if err := t.keep(columns, unitRow, r.Angles); err != nil {
		return err
	}
	r.warnOfUnused(t)
	return nil
}

// keep takes the columns that are read, in the order of the fields. A column that names no unit has that of unitRow.
func (t *table) keep(columns map[string]column, unitRow row, angles string) error {
	for _, f := range t.fields {
		if c, ok := columns[f.key]; ok {
			c.unit = cmp.Or(c.unit, bareUnit(unitRow.cell(c.index)))
			if c.isYaw() {
				c.unit = cmp.Or(c.unit, angles)
			}
			if err := c.checkUnit(unitRow.line); err != nil {
				return err
			}
			t.columns = append(t.columns, c)
		}
	}
	for _, p := range quaternionFields {
		if c, ok := columns[string(p)]; ok {
			t.columns = append(t.columns, c)
		}
	}
	return nil
}

// checkFloors refuses a list whose rows are on different floors.
func (t *table) checkFloors() error {
	for i, heading := range t.header.cells {
		first := ""
		for k := 0; floorWords[squeeze(fold(heading))] && k < len(t.rows); k++ {
			cell := t.rows[k].cell(i)
			first = cmp.Or(first, cell)
			if cell != "" && cell != first {
				return textfile.ErrorAt(t.rows[k].line, floorCause, heading, cell, first)
			}
		}
	}
	return nil
}

// dropComments leaves out the rows that start with #, unless they are whole: an id may start so too.
func (r *reader) dropComments(t *table, isWhole func(row) bool) {
	var kept, dropped []int // lines
	t.rows = slices.DeleteFunc(t.rows, func(at row) bool {
		switch {
		case !strings.HasPrefix(at.filled()[0], "#") || sheetError.MatchString(at.filled()[0]):
			return false
		case isWhole(at):
			kept = append(kept, at.line)
			return false
		}
		dropped = append(dropped, at.line)
		return true
	})
	more := func(lines []int) string {
		if len(lines) == 1 {
			return ""
		}
		return fmt.Sprintf(" (and so for %d more)", len(lines)-1)
	}
	if kept != nil {
		r.warn(kept[0], "this row starts with #, but is read like any other; delete it to leave it out%s", more(kept))
	}
	if dropped != nil {
		r.warn(dropped[0], "this row starts with #, and is skipped as a comment%s", more(dropped))
	}
}

// numbersRows reports whether a column holds only numbers, and none twice.
func (t *table) numbersRows(column int) bool {
	seen := map[string]bool{}
	for _, r := range t.rows {
		cell := r.cell(column)
		if cell != "" && (!isNumber(cell) || seen[cell]) {
			return false
		}
		seen[cell] = true
	}
	return true
}

func bareUnit(cell string) string { return strings.Trim(fold(cell), "()[]-") }

// givesUnits reports whether a row has units of length for the coordinates or, with no place at all, only units of time and dashes.
func givesUnits(r row, x, y int) bool {
	is := func(of units, cell string) bool { return of[bareUnit(cell)].over != 0 }
	if bareUnit(r.cell(x)) == "" {
		return !slices.ContainsFunc(r.cells, func(cell string) bool { return !is(times, cell) })
	}
	return x != y && is(lengths, r.cell(x)) && is(lengths, r.cell(y))
}

// warnOfUnused names the columns that are not read, as one may be misspelt.
func (r *reader) warnOfUnused(t *table) {
	var keys, unused []string
	for _, f := range t.fields {
		keys = append(keys, f.key)
	}
	for i, heading := range t.header.cells {
		if heading == "" || slices.ContainsFunc(t.columns, func(c column) bool { return c.index == i }) {
			continue
		}
		note := fmt.Sprintf("%.40q", heading)
		if key, ok := nearest(heading, keys); ok && t.column(key) == nil && key != fold(heading) {
			note += fmt.Sprintf(" (did you mean %q?)", key)
		}
		unused = append(unused, note)
	}
	if unused != nil {
		r.warn(t.header.line, "columns that are not used: %s", strings.Join(unused, ", "))
	}
}

func (t *table) column(key string) *column {
	if i := slices.IndexFunc(t.columns, func(c column) bool { return c.key == key }); i >= 0 {
		return &t.columns[i]
	}
	return nil
}

// inferColumns reads a list without a header: two numbers, and perhaps a name.
// A third number could be an id, a height or a yaw.
func (r *reader) inferColumns(t *table) error {
	needHeader := func(at row, why string) error {
		return textfile.ErrorAt(at.line, "no header names the columns x and y, and %.60q %s; add a header such as %s,x,y,yaw",
			strings.Join(at.cells, string(t.separator)), why, t.fields[0].key)
	}
	if !slices.ContainsFunc(t.rows, hasPoint) {
		return errEmpty
	}
	for !hasPoint(t.rows[0]) {
		title := t.rows[0].filled()
		if len(title) > 1 || isNumber(title[0]) {
			return needHeader(t.rows[0], "has no two coordinates")
		}
		r.warn(t.rows[0].line, "%.40q is taken for a title", title[0])
		t.rows = t.rows[1:]
	}
	if t.takePoseRows() {
		return nil
	}
	first := t.rows[0]
	coordinates, names := []field{xField, yField}, t.fields[:1]
	for i, cell := range first.cells {
		switch {
		case cell == "":
			continue
		case isNumber(cell) && len(coordinates) > 0:
			t.columns, coordinates = append(t.columns, column{field: coordinates[0], index: i}), coordinates[1:]
		case !isNumber(cell) && len(names) > 0:
			t.columns, names = append(t.columns, column{field: names[0], index: i}), nil
		default:
			return needHeader(first, "could be read in several ways")
		}
	}
	for _, other := range t.rows {
		if len(other.filled()) > len(t.columns) {
			return needHeader(other, fmt.Sprintf("has more values than line %d", first.line))
		}
	}
	if looksLikeEarth(t.numbers("x"), t.numbers("y")) {
		return textfile.ErrorAt(first.line, "it seems that "+earthCause)
	}
	return nil
}

var (
	sheetError  = regexp.MustCompile(`^#([\p{Lu}\d/]+[!?]|N/A|NV|#+)$`) // such as #DIV/0!
	splitNumber = regexp.MustCompile(`(^|,)-?\d+,\d+(,|$)`)
	totalLabel  = regexp.MustCompile(`(?i)^((grand |sub)?totals?|totale|totaal|sum|summe|somme|suma|gesamt|average|итого|合计|合計):?$`)
)

// checkRows refuses rows that would be read as something that they are not.
func (t *table) checkRows() error {
	if len(t.rows) == 0 {
		return textfile.ErrorAt(t.header.line, "there are no %s below the header", t.key)
	}
	last := t.rows[len(t.rows)-1]
	if label := last.filled()[0]; len(t.rows) > 1 && totalLabel.MatchString(label) {
		return textfile.ErrorAt(last.line, "%q looks like a row of totals; delete the row, or rename it", label)
	}
	width := len(t.header.cells)
	for _, r := range t.rows {
		if width == 0 || len(r.cells) <= width {
			continue
		}
		text := strings.Join(r.cells, string(t.separator))
		if strings.Join(r.cells[width:], "") != "" || t.separator == ',' && splitNumber.MatchString(text) {
			return textfile.ErrorAt(r.line, "%.60q has %d cells, but the header has %d; name every column, and put quotes around a value that holds %q",
				text, len(r.cells), width, t.separator)
		}
	}
	return nil
}
