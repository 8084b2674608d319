package picture

import (
	"cmp"
	"strings"
	"unicode"

	"github.com/mattn/go-runewidth"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// letters makes users' names fit for a picture. A PNG has only our font, but an SVG is drawn with its viewer's.
type letters struct {
	ownFont bool
	lost    string // the first name that our font lacks a letter of
}

func (l *letters) spell(name string) string {
	return strings.Map(func(c rune) rune {
		switch {
		case l.ownFont && !inFont(c):
			l.lost = cmp.Or(l.lost, name)
			return '?'
		case c == 0xfffe || c == 0xffff: // XML has no way to write these
			return unicode.ReplacementChar
		}
		return c
	}, name)
}

func inFont(c rune) bool {
	glyph, err := font.DefaultCache.Lookup(sans(1), 1).Face.GlyphIndex(nil, c)
	return err == nil && glyph != 0
}

// textWidth allows for letters that a viewer draws wider than our font's sign for one that it lacks.
func textWidth(style text.Style, s string) vg.Length {
	width := style.Width(s)
	for _, c := range s {
		if runewidth.RuneWidth(c) > 1 {
			width += style.Font.Size - style.Width(string(c))
		}
	}
	return width
}
