package missionfile

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"auction_routing/internal/mission"
)

// jobRows gathers the rows of a list into a mission file's targets, deliveries and sequences.
type jobRows struct {
	*reader
	named         bool // the list has a column of ids
	ids           mission.PlaceIDs
	lists         map[string]*yaml.Node
	sequences     map[string]*begunSequence
	last          *begunSequence // of the row before; nil if that was of none
	warnedOfPlace bool
}

// begunSequence is one that has had some of its rows.
type begunSequence struct {
	entry, stops *yaml.Node
	values       map[string]string // of the keys that hold for all its stops
	gapAt        int               // the line of a row after one of its own that names no sequence; zero if there is none
}

// add takes a row: a delivery if it has a dropoff, a further stop if it names a sequence, and else a target.
func (j *jobRows) add(line int, values map[string]string) {
	values["pickup_place"], values["dropoff_place"] = values["pickup"], values["dropoff"]
	for _, stop := range []string{"", "pickup_", "dropoff_"} {
		j.preferPosition(line, values, stop)
	}
	if j.last != nil && values["sequence"] == "" {
		j.last.gapAt = line
	}
	j.last = nil
	delivers := values["load"] != ""
	for _, key := range stopKeys {
		delivers = delivers || values["pickup_"+key] != "" || values["dropoff_"+key] != ""
	}
	switch name := values["sequence"]; {
	case name != "" && delivers:
		j.fail(scalar(line, ""), "this row is both a delivery and a stop of the sequence %.40q; empty the cells of one", name)
	case name != "":
		j.addStop(line, name, values)
	case delivers:
		j.addDelivery(line, values)
	default:
		fill(j.begin("targets", line, values), line, values, stopKeys)
	}
}

// preferPosition drops a place's name that stands beside coordinates, as it is then only a remark.
func (j *jobRows) preferPosition(line int, values map[string]string, stop string) {
	if values[stop+"place"] == "" || values[stop+"x"] == "" && values[stop+"y"] == "" {
		return
	}
	if !j.warnedOfPlace {
		j.warnedOfPlace = true
		j.warn(line, "a row that has a position goes there, and the name %.40q is not used", values[stop+"place"])
	}
	delete(values, stop+"place")
}

// begin starts a job in one of the lists.
func (j *jobRows) begin(list string, line int, values map[string]string) *yaml.Node {
	if !j.named {
		x, _ := strconv.ParseFloat(cmp.Or(values["pickup_x"], values["x"]), 64) // the schema refuses what is no number
		y, _ := strconv.ParseFloat(cmp.Or(values["pickup_y"], values["y"]), 64)
		if name := cmp.Or(values["pickup_place"], values["place"]); name == "" {
			values["id"] = j.ids.Next(mission.Point{X: x, Y: y})
		} else {
			values["id"] = j.ids.Named(strings.TrimSuffix(name+" to "+values["dropoff_place"], " to "))
		}
	}
	return fill(fill(j.entry(list, line), line, values, []string{"id"}), line, values, jobKeys)
}

func (j *jobRows) entry(list string, line int) *yaml.Node {
	if j.lists[list] == nil {
		j.lists[list] = sequence(line)
	}
	entry := mapping(line)
	j.lists[list].Content = append(j.lists[list].Content, entry)
	return entry
}

// addDelivery also takes a target's columns: place, x, y, yaw and earliest are the pickup's, latest is the dropoff's, and dwell is at both.
func (j *jobRows) addDelivery(line int, values map[string]string) {
	entry := fill(j.begin("deliveries", line, values), line, values, []string{"load"})
	for _, stop := range []string{"pickup", "dropoff"} {
		own := map[string]string{}
		for _, key := range stopKeys {
			own[key] = values[stop+"_"+key]
			if key != "dwell" && (key == "latest") != (stop == "dropoff") || values[key] == "" {
				continue
			}
			if own[key] != "" && key != "dwell" {
				j.fail(entry, "both %s and %s_%s are filled in; empty one", key, stop, key)
			}
			own[key] = cmp.Or(own[key], values[key])
		}
		set(entry, stop, fill(mapping(line), line, own, stopKeys))
	}
}

// addStop takes what holds for the whole sequence from whichever of its rows has it.
func (j *jobRows) addStop(line int, name string, values map[string]string) {
	s := j.sequences[name]
	if s == nil {
		s = &begunSequence{entry: set(j.entry("sequences", line), "id", scalar(line, name)), stops: sequence(line), values: map[string]string{}}
		j.sequences[name] = s
		set(s.entry, "stops", s.stops)
	}
	j.last = s
	for _, key := range append([]string{"unbroken"}, jobKeys...) {
		switch value, before := values[key], s.values[key]; {
		case before == "":
			s.values[key] = value
			fill(s.entry, line, values, []string{key})
		case value != "" && value != before:
			j.fail(scalar(line, ""), "%s is %.40q, but %.40q in an earlier row of the sequence %.40q", key, value, before, name)
		}
	}
	s.stops.Content = append(s.stops.Content, fill(mapping(line), line, values, stopKeys))
}

// fill adds to a mapping those of the keys that have a value.
func fill(entry *yaml.Node, line int, values map[string]string, keys []string) *yaml.Node {
	for _, key := range keys {
		switch value := values[key]; {
		case value == "":
		case key == "requires":
			set(entry, key, words(line, value))
		default:
			set(entry, key, scalar(line, value))
		}
	}
	return entry
}

func (j *jobRows) tree() *yaml.Node {
	for _, name := range slices.Sorted(maps.Keys(j.sequences)) {
		if s := j.sequences[name]; len(s.stops.Content) == 1 && s.gapAt != 0 {
			j.fail(scalar(s.gapAt, ""), "the sequence %.40q has only one stop, and this row names none, as when cells are merged; "+
				"write the sequence's name in each of its rows, or in none if it is only a target", name)
		}
	}
	file := mapping(1)
	for _, list := range jobLists {
		if entries := j.lists[list.key]; entries != nil {
			set(file, list.key, entries)
		}
	}
	return file
}
