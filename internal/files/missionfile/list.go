package missionfile

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"go.yaml.in/yaml/v3"

	"auction_routing/internal/files/textfile"
	"auction_routing/internal/mission"
)

// parseList builds the tree of a mission file from a CSV or TSV list.
func (r *reader) parseList(text string, kind *listKind) (*yaml.Node, error) {
	t, err := r.table(text, kind)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(t.checkRows(), t.checkDecimals()); err != nil {
		return nil, err
	}
	file := jobRows{reader: r, named: t.column("id") != nil, ids: mission.PlaceIDs{}, lists: map[string]*yaml.Node{}, sequences: map[string]*begunSequence{}}
	entries := sequence(t.rows[0].line)
	for i, row := range t.rows {
		values, err := t.values(row)
		switch {
		case err != nil:
			return nil, err
		case kind == &targetList:
			file.add(row.line, values)
			continue
		case kind == &robotList && t.column("name") == nil:
			values["name"] = fmt.Sprint("robot", i+1)
		}
		entries.Content = append(entries.Content, r.entry(kind, row.line, values))
	}
	if kind == &targetList {
		return file.tree(), r.err
	}
	return kind.tree(entries), nil
}

// values returns the filled cells of a row by key, in the units of mission files.
func (t *table) values(r row) (map[string]string, error) {
	values := map[string]string{}
	for _, c := range t.columns {
		cell := r.cell(c.index)
		if cell == "" {
			continue
		}
		_, unit := c.measure(cell)
		if c.units != nil {
			cell = c.number(cell)
		}
		if c.isYaw() && unit == "" {
			if yaw, _ := strconv.ParseFloat(cell, 64); math.Abs(yaw) > fullTurn {
				return nil, textfile.ErrorAt(r.line, turnCause, "yaw", cell, `name the column "yaw (deg)" or "yaw (rad)"`)
			}
		}
		values[c.key] = cell
	}
	return values, takeQuaternion(r.line, values)
}

// entry builds the tree of one robot or place.
func (r *reader) entry(kind *listKind, line int, values map[string]string) *yaml.Node {
	entry, home := mapping(line), mapping(line)
	for _, f := range kind.fields {
		value, ok := values[f.key]
		switch {
		case !ok:
		case f.key == "capabilities":
			set(entry, f.key, words(line, value))
		case f.key == "home_x" || f.key == "home_y":
			set(home, strings.TrimPrefix(f.key, "home_"), scalar(line, value))
		case f.key == "return_to_start": // after the home, which comes first
			if r.boolean(f.key, scalar(line, value)) && home.Content == nil {
				home = pointNode(line, values["x"], values["y"])
			}
		default:
			set(entry, f.key, scalar(line, value))
		}
	}
	if home.Content != nil {
		set(entry, "home", home)
	}
	return entry
}

// words splits a cell such as "camera arm" or "[camera, arm]".
func words(line int, cell string) *yaml.Node {
	list := sequence(line)
	for word := range strings.FieldsFuncSeq(cell, func(c rune) bool { return unicode.IsSpace(c) || strings.ContainsRune(`,;|[]"'`, c) }) {
		list.Content = append(list.Content, scalar(line, word))
		if len(list.Content) > mission.MaxCapabilities {
			break // enough for the schema to refuse
		}
	}
	return list
}
