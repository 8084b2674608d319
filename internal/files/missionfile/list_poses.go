package missionfile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"auction_routing/internal/files/textfile"
)

// chooseHeading leaves among the columns one way to give a heading, and refuses a column that may be one but is not read.
func (t *table) chooseHeading(columns map[string]column) error {
	if c, ok := columns["yaw"]; ok && c.rank == byShape && t.isText(c.index) { // such as the heading of a paragraph
		delete(columns, "yaw")
	}
	has := func(p part) bool {
		_, ok := columns[string(p)]
		return ok
	}
	if rz := columns[string(partRZ)]; has(partRZ) && !has(partQW) && !has(partW) && !has(partYaw) {
		rz.field = yawField
		columns["yaw"] = rz
	}
	// A w beside x and y may be a width or a weight.
	if has(partW) && !has(partQZ) && !has(partRZ) && !t.allRows(func(r row) bool {
		return r.cell(columns[string(partW)].index) == "" || isUnit(t.value(r, columns, partZ), t.value(r, columns, partW))
	}) {
		delete(columns, string(partW))
	}
	allHaveYaw := has(partYaw) && (!has(partQW) || t.allRows(func(r row) bool { return r.cell(columns["yaw"].index) != "" }))
	for _, p := range quaternionFields {
		if allHaveYaw || p == partZ && (!has(partW) || has(partQW)) {
			delete(columns, string(p))
		}
	}
	if has(partYaw) || has(partQW) || has(partW) {
		return nil
	}
	hasWidth := slices.ContainsFunc(t.header.cells, func(heading string) bool { return strings.EqualFold(heading, "w") })
	for i, heading := range t.header.cells {
		if hasWidth && strings.EqualFold(heading, "h") {
			continue
		}
		_, known := t.recognise(heading)
		if p, _ := partOf(wordsOf(heading)); !known && p == partDoubt && !t.isText(i) {
			return textfile.ErrorAt(t.header.line, doubtCause, heading)
		}
	}
	return nil
}

var (
	measure = regexp.MustCompile(`^[+-]?[.,]?\d`)
	compass = regexp.MustCompile(`(?i)^([nesw]{1,3}|((north|south|east|west)[ -]?)+)$`)
	angle   = regexp.MustCompile(`(?i)^[+-]?([\d.]*[ *]*(pi|π)([ */]+[\d.]+)?|[\d.]+ *(deg(rees)?|rad|°))$`)
)

// isMeasure reports whether a cell starts with a number.
func isMeasure(cell string) bool { return measure.MatchString(plainDigits(cell)) }

// isDirection reports whether text is a heading in words, such as north, pi/2 or 90deg.
func isDirection(text string) bool { return compass.MatchString(text) || angle.MatchString(text) }

// isText reports whether no cell of a column could be a direction.
func (t *table) isText(column int) bool {
	return t.allRows(func(r row) bool {
		return !isMeasure(strings.TrimLeft(r.cell(column), "[(")) && !isDirection(r.cell(column))
	})
}

func (t *table) allRows(holds func(row) bool) bool {
	return !slices.ContainsFunc(t.rows, func(r row) bool { return !holds(r) })
}

// value returns zero for a column that is not there, or a cell that is no number.
func (t *table) value(r row, columns map[string]column, p part) float64 {
	c, ok := columns[string(p)]
	if !ok {
		return 0
	}
	v, _ := strconv.ParseFloat(c.number(r.cell(c.index)), 64)
	return v
}

func (t *table) numbers(key string) (all []float64) {
	columns := map[string]column{key: *t.column(key)}
	for _, r := range t.rows {
		all = append(all, t.value(r, columns, part(key)))
	}
	return all
}

// takePoseRows reads a list without a header whose rows are poses as ROS orders them: x, y, z, and a quaternion.
func (t *table) takePoseRows() bool {
	columns := map[string]column{"x": {field: xField}, "y": {field: yField, index: 1}}
	for i, p := range []part{partQX, partQY, partQZ, partQW} {
		columns[string(p)] = column{field: field{string(p), nil, numbers}, index: 3 + i}
	}
	const cells = 7
	if !t.allRows(func(r row) bool {
		q := quaternion{t.value(r, columns, partQX), t.value(r, columns, partQY), t.value(r, columns, partQZ), t.value(r, columns, partQW)}
		return len(r.filled()) == cells && !slices.ContainsFunc(r.cells[:cells], func(cell string) bool { return !isNumber(cell) }) && q.upright() && isUnit(q.z, q.w)
	}) {
		return false
	}
	for _, p := range []part{partX, partY, partQX, partQY, partQZ, partQW} {
		t.columns = append(t.columns, columns[string(p)])
	}
	return true
}

// takeQuaternion turns the parts of a quaternion among a row's values into a yaw.
func takeQuaternion(line int, values map[string]string) error {
	r, parts := reader{}, map[part]float64{}
	for _, p := range quaternionFields {
		if cell, ok := values[string(p)]; ok {
			parts[p] = r.finite(string(p), scalar(line, cell))
		}
	}
	if r.err != nil {
		return r.err
	}
	yaw, err := quaternionYaw(parts)
	if err != nil {
		return textfile.ErrorAt(line, "%v", err)
	}
	if yaw != nil && values["yaw"] == "" {
		values["yaw"] = formatted(*yaw)
	}
	return nil
}

// earthHeader returns the line near the top that names a latitude and a longitude, or zero.
func earthHeader(text string) int {
	lines := strings.SplitN(text, "\n", maxTitleRows+1)
	for i, line := range lines[:min(len(lines), maxTitleRows)] {
		if latitude.MatchString(line) && longitude.MatchString(line) && !twoNumbers.MatchString(line) {
			return i + 1
		}
	}
	return 0
}

var (
	twoNumbers = regexp.MustCompile(`[,;\t] *-?[\d.]+ *[,;\t] *-?[\d.]`)
	latitude   = regexp.MustCompile(`(?i)(^|[^a-z])lat(itude)?($|[^a-z])`)
	longitude  = regexp.MustCompile(`(?i)(^|[^a-z])(lng|lon(g|gitude)?)($|[^a-z])`)
)
