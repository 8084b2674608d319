package missionfile

import (
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"auction_routing/internal/files/textfile"
)

var (
	decimal = regexp.MustCompile(`^[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?$`)
	grouped = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}[.,]\d{3}$`) // 1,234 may be more than a thousand
)

// plainDigits undoes what word processors and East Asian keyboards do to a number.
func plainDigits(cell string) string { return strings.ReplaceAll(width.Fold.String(cell), "−", "-") }

func isNumber(cell string) bool { return decimal.MatchString(plainDigits(cell)) }

// checkDecimals refuses a list in which a point or a comma may group thousands.
func (t *table) checkDecimals() error {
	var mark, first string // the decimal mark, and the first number with it
	var doubt error
	sure := false
	for _, r := range t.rows {
		for _, c := range t.columns {
			cell, unit := c.measure(r.cell(c.index))
			at := strings.IndexAny(cell, ".,")
			if c.units == nil || at < 0 || !decimal.MatchString(cell) {
				continue
			}
			if mark == "" {
				mark, first = cell[at:at+1], cell
			}
			switch {
			case cell[at:at+1] != mark:
				return textfile.ErrorAt(r.line, "%s is %.40q, but an earlier number is %.40q; use one decimal mark, and no thousands separator",
					c.key, cell, first)
			case !grouped.MatchString(cell):
				sure = true
			case doubt == nil && t.mayGroup(mark, c, unit):
				doubt = textfile.ErrorAt(r.line, "%s is %q, which may be a fraction or thousands; write %s or %s",
					c.key, cell, cell+"0", cell[:at]+cell[at+1:])
			}
		}
	}
	if sure {
		return nil
	}
	return doubt
}

// mayGroup reports whether mark could stand between thousands in c. Semicolons
// go with decimal commas, yet 1.250 between them is common for metres.
func (t *table) mayGroup(mark string, c column, unit string) bool {
	if t.separator != ';' {
		return mark == ","
	}
	return mark == "." && c.units[unit].over >= 100 && !c.isYaw()
}

// measure splits a cell such as "90°" into its number and its unit, which is
// the column's if the cell names none.
func (c column) measure(cell string) (number, unit string) {
	cell = plainDigits(cell)
	end := strings.LastIndexAny(cell, "0123456789") + 1
	unit = fold(cell[end:])
	if end > 0 && unit != "" && c.units[unit].over != 0 {
		return cell[:end], unit
	}
	return cell, c.unit
}

// number returns a cell as a mission file would have it. What is no number
// stays as it is, for the schema to refuse.
func (c column) number(cell string) string {
	number, unit := c.measure(cell)
	v, err := strconv.ParseFloat(strings.Replace(number, ",", ".", 1), 64)
	if err != nil || !decimal.MatchString(number) {
		return cell
	}
	if size, ok := c.units[unit]; ok {
		v = v * size.times / size.over
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}
