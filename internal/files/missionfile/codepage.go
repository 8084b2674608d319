package missionfile

import (
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
)

// codePage returns the encoding that name stands for, or nil for "".
func codePage(name string) (encoding.Encoding, error) {
	if name == "" {
		return nil, nil
	}
	page, err := htmlindex.Get(name)
	if err != nil {
		return nil, fmt.Errorf("the encoding %.40q is unknown; some known ones are windows-1250, windows-1251, windows-1252, "+
			"macintosh, gbk, big5, shift_jis and euc-kr", name)
	}
	return page, nil
}

// western matches what Western European text has beyond ASCII: an accent or two
// in a Latin word, or a common sign. Other scripts, misread, give runs of them.
var western = regexp.MustCompile(`[A-Za-z][À-ÖØ-öø-ÿŒœ]{1,2}|[À-ÖØ-öø-ÿŒœ]{1,2}[A-Za-z]|[ (\[0-9][°µ€–—àÀ\x{a0}]|[A-Za-z][’²°]`)

// asWestern reads data as Windows-1252, if that gives likely text.
func asWestern(data []byte) (string, bool) {
	if !isASCII(strings.ToValidUTF8(string(data), "")) {
		return "", false // partly UTF-8
	}
	text, err := charmap.Windows1252.NewDecoder().String(string(data))
	return text, err == nil && isASCII(western.ReplaceAllString(text, "a"))
}

func isASCII(s string) bool {
	return !strings.ContainsFunc(s, func(c rune) bool { return c >= utf8.RuneSelf })
}
