package mission

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// IsControl reports whether c could steer a terminal or forge a log line.
func IsControl(c rune) bool {
	return (c < ' ' || c > '~') && unicode.In(c, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control)
}

// ValidateName refuses text that cannot serve as a name; what says which kind.
// A valid name is safe to print.
func ValidateName(what, name string) error {
	switch {
	case name == "":
		return fmt.Errorf("the %s is empty", what)
	case len(name) > MaxNameBytes:
		return fmt.Errorf("the %s has %d bytes, past the limit of %d", what, len(name), MaxNameBytes)
	case !utf8.ValidString(name):
		return fmt.Errorf("the %s is not UTF-8", what)
	}
	for _, c := range name {
		if IsControl(c) {
			return fmt.Errorf("the %s holds the control character %U", what, c)
		}
	}
	return nil
}

// Plain makes any text as short, and as safe to print, as a name.
func Plain(text string) string {
	if text == "" || ValidateName("text", text) == nil {
		return text
	}
	var plain strings.Builder
	for _, c := range text {
		if IsControl(c) {
			c = ' '
		}
		if plain.Len()+utf8.RuneLen(c) > MaxNameBytes {
			break
		}
		plain.WriteRune(c)
	}
	return plain.String()
}

// PlaceIDs gives ids to the targets of one list or message that has none. An id
// comes from the place, so that all robots choose alike, and so that a second
// list does not replace the targets of the first, as it would with row numbers.
type PlaceIDs map[string]int

// Next returns the id of one more target at p.
func (seen PlaceIDs) Next(p Point) string {
	return seen.Named(fmt.Sprintf("(%.3f,%.3f)", p.X, p.Y))
}

// Named returns the id of one more job that goes by the name of its place.
func (seen PlaceIDs) Named(id string) string {
	seen[id]++
	if seen[id] > 1 {
		id += fmt.Sprintf("#%d", seen[id])
	}
	return id
}
