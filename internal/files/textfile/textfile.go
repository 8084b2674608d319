// Package textfile reads the files that users save as text, and names the place of a fault in one.
package textfile

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"auction_routing/internal/files/mapfile"
)

// MaxBytes is the limit on a file.
const MaxBytes = 8 << 20

// Read returns the text of a Unicode file or pipe, in UTF-8.
func Read(path string) (string, error) {
	data, err := ReadBytes(path)
	if err != nil {
		return "", err
	}
	text, err := Decode(data, unicode.UTF8)
	if err != nil {
		return "", Locate(path, err)
	}
	return text, nil
}

// ReadBytes returns the content of a file or pipe.
func ReadBytes(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	data, err := io.ReadAll(io.LimitReader(file, MaxBytes+1))
	if len(data) > MaxBytes {
		return nil, fmt.Errorf("%s: the file is larger than the limit of %d MiB", path, MaxBytes>>20)
	}
	return data, err
}

// Undecodable stands for bytes of another encoding. They do no harm in a
// comment, so only a value that holds them is refused.
const Undecodable = "\ufffd"

// EncodingFix says what to do about those.
const EncodingFix = "save the file as UTF-8, or name its code page, as in --encoding windows-1252"

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// CodePage returns the encoding that name stands for.
func CodePage(name string) (encoding.Encoding, error) {
	page, err := htmlindex.Get(cmp.Or(name, "utf-8"))
	if err != nil {
		return nil, fmt.Errorf("the encoding %.40q is unknown; some known ones are windows-1250, windows-1251, windows-1252, "+
			"macintosh, gbk, big5, shift_jis and euc-kr", name)
	}
	return page, nil
}

// Decode returns UTF-8 with no byte-order mark and "\n" at the end of a line. Data that is not Unicode is in page.
func Decode(data []byte, page encoding.Encoding) (string, error) {
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")) {
		return "", errors.New("this is a workbook or an archive, not text; save the sheet as CSV")
	}
	if mapfile.IsImage(data) {
		return "", errors.New("this is an image; give a mission file or a list of targets, and name a map's YAML file with --map")
	}
	if utf8.Valid(data) && !bytes.Contains(data, []byte{0}) { // one --encoding serves all files of a command
		page = unicode.UTF8
	}
	text, _, err := transform.String(unicode.BOMOverride(page.NewDecoder()), string(data))
	if err != nil {
		return "", fmt.Errorf("decoding the text: %w", err)
	}
	text = lineEnds.Replace(strings.TrimLeft(text, "\ufeff"))
	if before, _, found := strings.Cut(text, "\x00"); found {
		return "", ErrorAt(LastLine(before), "this is not text: it holds a NUL; save the file as UTF-8, or name its encoding, as in --encoding utf-16le")
	}
	return unfence(strings.ToValidUTF8(text, Undecodable)), nil
}

// unfence blanks the Markdown fence around text that was copied from a page.
func unfence(text string) string {
	body, closed := strings.CutSuffix(strings.TrimRight(text, " \n"), "\n```")
	if _, rest, _ := strings.Cut(body, "\n"); closed && strings.HasPrefix(body, "```") {
		return "\n" + rest + "\n"
	}
	return text
}

// LastLine returns the number of the line on which text ends.
func LastLine(text string) int { return 1 + strings.Count(text, "\n") }
