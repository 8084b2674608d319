package missionfile

import (
	"cmp"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"go.yaml.in/yaml/v3"
	"golang.org/x/text/unicode/norm"

	"auction_routing/internal/files/textfile"
)

// units gives the size of each unit of a quantity, in that of mission files.
type units map[string]ratio

// ratio keeps a conversion exact where it can be: 35 cm is 35/100, not 35*0.01.
type ratio struct{ times, over float64 }

func unitsOf(spellings map[string]ratio) units {
	u := bySpelling(spellings)
	u[""] = ratio{1, 1}
	return u
}

var (
	lengths = unitsOf(map[string]ratio{
		"m metre metres meter meters": {1, 1}, "km": {1000, 1},
		"cm centimetres centimeters": {1, 100}, "mm millimetres millimeters": {1, 1000},
		"ft feet": {3048, 10_000}, "in inches": {254, 10_000},
	})
	angles = unitsOf(map[string]ratio{"rad radian radians": {1, 1}, "deg degree degrees ° o": {math.Pi, 180}}) // º folds to o
	times  = unitsOf(map[string]ratio{
		"s sec secs second seconds": {1, 1}, "ms": {1, 1000}, "min mins minute minutes": {60, 1}, "h hr hrs hour hours": {3600, 1}, "d day days": {86_400, 1},
	})
	speeds    = unitsOf(map[string]ratio{"m/s mps": {1, 1}, "cm/s": {1, 100}, "mm/s": {1, 1000}, "km/h": {1000, 3600}})
	fractions = unitsOf(map[string]ratio{"% percent": {1, 100}})
	numbers   = unitsOf(nil)
)

// field is what a column can hold.
type field struct {
	key     string   // as in mission files
	aliases []string // other headings, which count where key is not there; the best first
	units   units    // nil for text
}

// listKind is a list of jobs, of robots or of places. Its first field names the rows.
type listKind struct {
	key    string // in mission files
	fields []field
}

// naming returns the key that names an entry.
func (k *listKind) naming() string {
	if k == &placeList {
		return "name"
	}
	return "id"
}

// tree returns that of a mission file with the given entries.
func (k *listKind) tree(entries *yaml.Node) *yaml.Node {
	if k == &placeList {
		return set(mapping(1), "site", set(mapping(1), k.key, entries))
	}
	return set(mapping(1), k.key, entries)
}

var (
	xField   = field{"x", []string{"pos_x", "position_x", "x_position", "x_coordinate"}, lengths}
	yField   = field{"y", []string{"pos_y", "position_y", "y_position", "y_coordinate"}, lengths}
	yawField = field{"yaw", []string{"theta"}, angles}

	targetList = listKind{"targets", slices.Concat([]field{
		{"id", []string{"target_id", "target", "name", "target_name", "label", "waypoint"}, nil},
		xField, yField, yawField,
		{"dwell", []string{"dwell_time"}, times},
		{"priority", nil, numbers},
		{"requires", []string{"required_capabilities"}, nil},
		{"earliest", nil, times},
		{"latest", nil, times},
		{"every", nil, times},
		{"robot", nil, nil},
		{"sequence", nil, nil},
		{"unbroken", nil, nil},
		{"load", nil, numbers},
		{"place", nil, nil},
		{"pickup", []string{"pickup_place", "from"}, nil},
		{"dropoff", []string{"dropoff_place", "to"}, nil},
	}, stopFields("pickup", "from"), stopFields("dropoff", "to"))}
	robotList = listKind{"robots", []field{
		{"name", []string{"robot_name", "robot", "id", "robot_id"}, nil},
		xField, yField, yawField,
		{"speed", nil, speeds},
		{"capabilities", nil, nil},
		{"max_distance", nil, lengths},
		{"home_x", nil, lengths},
		{"home_y", nil, lengths},
		{"return_to_start", nil, nil},
		{"capacity", nil, numbers},
		{"home_by", nil, times},
		{"robot_radius", nil, lengths},
		{"battery_start", nil, fractions},
		{"battery_runtime", nil, times},
		{"battery_low", nil, fractions},
		{"charge_time", nil, times},
	}}
	placeList = listKind{"places", []field{{"name", []string{"place", "id", "label", "waypoint"}, nil}, xField, yField, yawField}}
)

// stopFields returns the columns of a delivery's stop, such as pickup_x.
func stopFields(stop, alias string) (fields []field) {
	for _, f := range []field{xField, yField, yawField, {key: "dwell", units: times}, {key: "earliest", units: times}, {key: "latest", units: times}} {
		fields = append(fields, field{stop + "_" + f.key, []string{alias + "_" + f.key, f.key + "_" + stop}, f.units})
		if f.isYaw() {
			last := &fields[len(fields)-1]
			last.aliases = append(last.aliases, stop+"_theta", stop+"_heading", alias+"_theta", alias+"_heading")
		}
	}
	return fields
}

// isYaw reports whether f is the heading of a robot, or at a stop.
func (f *field) isYaw() bool { return strings.HasSuffix(f.key, "yaw") }

// column is a field at its place in a list.
type column struct {
	field
	index int
	unit  string
	rank  int // of its heading: 0 for the key, then the aliases
}

var bracketed = regexp.MustCompile(`(?s)^(.*?)[(\[](.*)[)\]]$`)

// fold drops the differences that do not count in a heading or a unit.
func fold(s string) string { return strings.ToLower(norm.NFKC.String(strings.TrimSpace(s))) }

// squeeze drops spaces and punctuation, so that "Max. distance" is max_distance.
func squeeze(s string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsSpace(c) || strings.ContainsRune("_-.:#*", c) {
			return -1
		}
		return c
	}, s)
}

// recognise reads a heading such as "x", "X (m)" or "yaw_deg".
func (k *listKind) recognise(heading string) (column, bool) {
	if len(heading) > 80 {
		return column{}, false
	}
	heading = strings.TrimLeft(heading, "#/% ") // a header may be written as a comment
	name, unit := fold(heading), ""
	if parts := bracketed.FindStringSubmatch(name); parts != nil {
		name, unit = parts[1], strings.TrimSpace(parts[2])
	}
	if c, ok := k.named(squeeze(name)); ok {
		c.unit = unit
		return c, true
	}
	for i, letter := range name { // a unit without brackets counts only if it is known
		if unit == "" && strings.ContainsRune(" _/,°", letter) {
			c, ok := k.named(squeeze(strings.TrimSuffix(name[:i], " in")))
			c.unit = strings.TrimLeft(name[i:], " _/,")
			if _, known := c.units[c.unit]; ok && known {
				return c, true
			}
		}
	}
	return poseColumn(strings.TrimSpace(bracketed.ReplaceAllString(heading, "$1")), unit)
}

// byShape is the rank of a heading that is no key or alias, but is made of the words of a pose.
const byShape = 100

// quaternionFields give the yaw of a list that has no column for it.
var quaternionFields = []part{partQX, partQY, partQZ, partQW, partRZ, partZ, partW}

func poseColumn(heading, unit string) (column, bool) {
	p, named := partOf(wordsOf(heading))
	c := column{unit: cmp.Or(unit, named), rank: byShape}
	switch {
	case isLetter(heading) && slices.Contains(turns, p):
		return c, false
	case p == partX:
		c.field = xField
	case p == partY:
		c.field = yField
	case p == partYaw || p == orientation || p == rotation || p == euler:
		c.field = yawField
	case slices.Contains(quaternionFields, p):
		c.field = field{string(p), nil, numbers}
	default:
		return c, false
	}
	return c, true
}

func (k *listKind) named(name string) (column, bool) {
	for _, f := range k.fields {
		if name == squeeze(f.key) {
			return column{field: f}, true
		}
		if i := slices.IndexFunc(f.aliases, func(alias string) bool { return name == squeeze(alias) }); i >= 0 {
			return column{field: f, rank: 1 + i}, true
		}
	}
	return column{}, false
}

// headerIn returns the first of some rows that names both coordinates or, failing that, the columns of places' names. It is -1 if none does.
func (k *listKind) headerIn(rows []row) int {
	byNames := -1
	for i, r := range rows {
		found := map[string]bool{}
		for _, heading := range r.cells[:min(len(r.cells), maxColumns)] {
			c, _ := k.recognise(heading)
			found[c.key] = true
		}
		if found["x"] && found["y"] || found["pickup_x"] && found["pickup_y"] {
			return i
		}
		// A title may say "Place" too, but has fewer cells than the rows below it.
		isTitle := len(r.filled()) == 1 && i+1 < len(rows) && len(rows[i+1].filled()) > 1
		if byNames < 0 && !isTitle && (found["place"] || found["pickup"] && (found["dropoff"] || found["dropoff_x"])) {
			byNames = i
		}
	}
	return byNames
}

// maxColumns bounds the work of looking for a header.
const maxColumns = 256

// columns returns those that a header names, by key.
func (k *listKind) columns(header row) (map[string]column, error) {
	if len(header.filled()) > maxColumns {
		return nil, textfile.ErrorAt(header.line, "the list is past the limit of %d columns", maxColumns)
	}
	columns := map[string]column{}
	for i, heading := range header.cells {
		if heading == "" {
			continue
		}
		c, ok := k.recognise(heading)
		other, taken := columns[c.key]
		c.index = i
		switch {
		case !ok, taken && c.rank == byShape && other.rank != byShape:
		case taken && other.rank == byShape && c.rank != byShape:
			columns[c.key] = c
		case taken && other.rank == byShape && k.hasAlias(header, c.key):
		case taken && (other.rank == c.rank || c.units != nil):
			return nil, textfile.ErrorAt(header.line, "the columns %.40q and %.40q both give %s; remove or rename one",
				header.cells[other.index], heading, c.key)
		case !taken || c.rank < other.rank:
			columns[c.key] = c
		}
	}
	return columns, nil
}

// hasAlias reports whether a header names a field by its key or an alias.
func (k *listKind) hasAlias(header row, key string) bool {
	return slices.ContainsFunc(header.cells, func(heading string) bool {
		c, ok := k.recognise(heading)
		return ok && c.key == key && c.rank != byShape
	})
}

// checkUnit refuses a unit that the column's quantity does not have.
func (c column) checkUnit(line int) error {
	if _, known := c.units[c.unit]; known || len(c.units) <= 1 { // a remark, as in "priority (1-5)"
		return nil
	}
	return textfile.ErrorAt(line, "%s is in %.40q, which is not one of its units: %s",
		c.key, c.unit, strings.Join(slices.Sorted(maps.Keys(c.units))[1:], ", "))
}
