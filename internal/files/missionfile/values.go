package missionfile

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"
	"go.yaml.in/yaml/v3"
	"golang.org/x/text/unicode/norm"

	"auction_routing/internal/files/textfile"
	"auction_routing/internal/mission"
)

// reader takes typed values from a tree. It keeps the first error and goes on
// with zero values, so that the schema reads as a plain list of keys.
type reader struct {
	Options
	path                          string
	wanted                        *listKind         // what a list in the file is of
	known                         mission.Directory // nil if its places are the team's to know
	warnedOfYaw, warnedOfTomorrow bool
	warnings                      []string
	err                           error
}

func (r *reader) fail(n *yaml.Node, format string, args ...any) {
	if r.err == nil {
		r.err = textfile.ErrorAt(n.Line, format, args...)
	}
}

func (r *reader) warn(line int, format string, args ...any) {
	r.warnings = append(r.warnings, textfile.Locate(r.path, textfile.ErrorAt(line, format, args...)).Error())
}

// record is a mapping whose keys have been checked. A null counts as left out.
type record struct {
	*reader
	node   *yaml.Node
	what   string // such as "a robot"
	values map[string]*yaml.Node
}

func (r *reader) record(n *yaml.Node, what string, known []string) record {
	rec := record{r, n, what, make(map[string]*yaml.Node, len(known))}
	rec.gather(n, known)
	return rec
}

// gather adds the keys of n that rec lacks, then those that n merges in with "<<".
func (rec record) gather(n *yaml.Node, known []string) {
	if n.Kind != yaml.MappingNode {
		rec.fail(n, "%s must be a mapping with the keys %s, not %s", rec.what, strings.Join(known, ", "), describe(n))
		return
	}
	var merged []*yaml.Node
	lines := make(map[string]int, len(known))
	for i := 0; i < len(n.Content) && rec.err == nil; i += 2 {
		key, value := n.Content[i], n.Content[i+1]
		switch {
		case lines[key.Value] != 0:
			rec.fail(key, "the key %q is repeated; it is first on line %d", key.Value, lines[key.Value])
		case key.Tag == "!!merge" && value.Kind == yaml.SequenceNode:
			merged = value.Content
		case key.Tag == "!!merge":
			merged = []*yaml.Node{value}
		case !slices.Contains(known, key.Value):
			rec.fail(key, "%s has no key %s; %s", rec.what, describe(key), suggest(key.Value, known))
		case rec.values[key.Value] == nil:
			rec.values[key.Value] = value
		}
		lines[key.Value] = key.Line
	}
	for _, m := range merged {
		if rec.err == nil {
			rec.gather(m, known)
		}
	}
}

// suggest names the known key that is nearest to key, or all if none is near.
func suggest(key string, known []string) string {
	if _, err := strconv.ParseUint(key, 10, 64); err == nil {
		return "if it is part of a number, write a decimal point, not a comma"
	}
	if near, ok := nearest(key, known); ok {
		return fmt.Sprintf("did you mean %q?", near)
	}
	return "its keys are " + strings.Join(known, ", ")
}

// nearest returns the known key that is most like key, and whether key may be a slip for it.
func nearest(key string, known []string) (string, bool) {
	key = strings.ToLower(key[:min(len(key), 40)])
	distance := func(k string) int { return levenshtein.ComputeDistance(key, k) }
	near := slices.MinFunc(known, func(a, b string) int { return distance(a) - distance(b) })
	d := distance(near)
	return near, d < len(near) && d <= (max(len(key), len(near))+1)/2
}

func describe(n *yaml.Node) string {
	switch {
	case n.Kind == yaml.MappingNode:
		return "a mapping"
	case n.Kind == yaml.SequenceNode:
		return "a list"
	case isNull(n):
		return "an empty value"
	}
	return fmt.Sprintf("%.40q", n.Value)
}

func (rec record) has(key string) bool { return rec.values[key] != nil && !isNull(rec.values[key]) }

func (rec record) require(keys ...string) {
	for _, key := range keys {
		if !rec.has(key) {
			rec.fail(rec.node, "%s needs a value for %q", rec.what, key)
		}
	}
}

// text returns a value as it was written, so that 007 and 1.10 stay what they are.
func (rec record) text(key string) string {
	if !rec.has(key) {
		return ""
	}
	return rec.scalar(key, rec.values[key])
}

func (rec record) name(key string) string { return tidy(rec.text(key)) }

// tidy makes names that look alike equal: it drops the spaces around one, and
// joins the accents that macOS stores apart.
func tidy(name string) string { return norm.NFC.String(strings.Trim(name, " ")) }

func (r *reader) scalar(what string, n *yaml.Node) string {
	if n.Kind != yaml.ScalarNode || isNull(n) {
		r.fail(n, "%s must be a single value, not %s", what, describe(n))
	}
	if strings.Contains(n.Value, textfile.Undecodable) {
		r.fail(n, "%s is %s, which is not all Unicode; %s", what, describe(n), textfile.EncodingFix)
	}
	return n.Value
}

// number returns a finite number, or zero if key is left out.
func (rec record) number(key string) float64 {
	if !rec.has(key) {
		return 0
	}
	return rec.finite(key, rec.values[key])
}

func (r *reader) finite(what string, n *yaml.Node) float64 {
	text := strings.TrimSpace(r.scalar(what, n))
	v, err := strconv.ParseFloat(text, 64)
	switch {
	case err == nil && !math.IsNaN(v) && !math.IsInf(v, 0):
		return v
	case strings.Contains(text, ","):
		r.fail(n, "%s is %s, not a number; write a decimal point, and no comma", what, describe(n))
	default:
		r.fail(n, "%s is %s, not a finite number", what, describe(n))
	}
	return 0
}

// positive is number for a key whose zero would be taken for "left out".
func (rec record) positive(key string) float64 {
	v := rec.number(key)
	if rec.has(key) && v <= 0 {
		rec.fail(rec.values[key], "%s is %v; make it more than 0, or leave it out", key, v)
	}
	return v
}

func (rec record) integer(key string) int32 {
	v := rec.number(key)
	if v != math.Trunc(v) || v < math.MinInt32 || v > math.MaxInt32 {
		rec.fail(rec.values[key], "%s is %v, not a whole number from %d to %d", key, v, math.MinInt32, math.MaxInt32)
		return 0
	}
	return int32(v)
}

func (rec record) flag(key string) bool { return rec.has(key) && rec.boolean(key, rec.values[key]) }

func (r *reader) boolean(what string, n *yaml.Node) bool {
	switch strings.ToLower(r.scalar(what, n)) {
	case "true", "yes", "on", "1":
		return true
	case "false", "no", "off", "0", "":
		return false
	}
	r.fail(n, "%s is %s, not true or false", what, describe(n))
	return false
}

func (rec record) list(key string, limit int) []*yaml.Node {
	n := rec.values[key]
	switch {
	case !rec.has(key) || rec.err != nil:
	case n.Kind != yaml.SequenceNode:
		rec.fail(n, "%s must be a list, as in [a, b], not %s", key, describe(n))
	case len(n.Content) > limit:
		rec.fail(n, "%s has %d entries, past the limit of %d", key, len(n.Content), limit)
	default:
		return n.Content
	}
	return nil
}

func (rec record) texts(key string, limit int) []string {
	var texts []string
	for _, n := range rec.list(key, limit) {
		texts = append(texts, tidy(rec.scalar("an entry of "+key, n)))
	}
	return texts
}
