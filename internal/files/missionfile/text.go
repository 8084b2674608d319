package missionfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"

	"auction_routing/internal/files/mapfile"
)

// ReadText returns the text of a file or pipe of at most MaxFileBytes, in
// UTF-8, whichever way of saving Unicode it uses.
func ReadText(path string) (string, error) {
	data, err := readBytes(path)
	if err != nil {
		return "", err
	}
	text, _, err := decodeText(data, unicode.UTF8)
	if err != nil {
		return "", locate(path, err)
	}
	return text, nil
}

func readBytes(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	data, err := io.ReadAll(io.LimitReader(file, MaxFileBytes+1))
	if len(data) > MaxFileBytes {
		return nil, fmt.Errorf("%s: the file is larger than the limit of %d MiB", path, MaxFileBytes>>20)
	}
	return data, err
}

// undecodable stands for bytes of another encoding. They do no harm in a
// comment, so only a value that holds them is refused.
const undecodable = "\ufffd"

const encodingFix = "save the file as UTF-8, or name its code page with --encoding"

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// decodeText returns UTF-8 with no byte-order mark and "\n" at the end of a line.
// Data that is not Unicode is in page, or else perhaps, at a guess, in Windows-1252.
func decodeText(data []byte, page encoding.Encoding) (text string, guessed bool, err error) {
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")) {
		return "", false, errors.New("this is a workbook or an archive, not text; save the sheet as CSV")
	}
	if mapfile.IsImage(data) {
		return "", false, errors.New("this is an image; give a mission file or a list of targets, and name a map's YAML file with --map")
	}
	text = string(data)
	switch order, isUTF16 := utf16Order(data); {
	case isUTF16:
		text, err = unicode.UTF16(order, unicode.UseBOM).NewDecoder().String(text)
	case utf8.Valid(data) || strings.HasPrefix(text, "\ufeff"):
	case page != nil:
		text, err = page.NewDecoder().String(text)
	default:
		if western, ok := asWestern(data); ok {
			text, guessed = western, true
		}
	}
	if err != nil {
		return "", false, fmt.Errorf("decoding the text: %w", err)
	}
	text = lineEnds.Replace(strings.TrimLeft(text, "\ufeff"))
	if before, _, found := strings.Cut(text, "\x00"); found {
		return "", false, errorAt(lastLine(before), "this is not UTF-8 or UTF-16 text: it holds a NUL")
	}
	return unfence(strings.ToValidUTF8(text, undecodable)), guessed, nil
}

// unfence blanks the Markdown fence around text that was copied from a page.
func unfence(text string) string {
	body, closed := strings.CutSuffix(strings.TrimRight(text, " \n"), "\n```")
	if _, rest, _ := strings.Cut(body, "\n"); closed && strings.HasPrefix(body, "```") {
		return "\n" + rest + "\n"
	}
	return text
}

// lastLine returns the number of the line on which text ends.
func lastLine(text string) int { return 1 + strings.Count(text, "\n") }

// utf16Order knows UTF-16 by its byte-order mark, or by the zero half of an
// ASCII character at the start.
func utf16Order(data []byte) (unicode.Endianness, bool) {
	if len(data) < 2 {
		return unicode.LittleEndian, false
	}
	if bytes.HasPrefix(data, []byte{0xfe, 0xff}) || data[0] == 0 {
		return unicode.BigEndian, true
	}
	return unicode.LittleEndian, bytes.HasPrefix(data, []byte{0xff, 0xfe}) || data[1] == 0
}

// checkMarks refuses text with too many values before a parser allocates them:
// a value takes two bytes in a file and a hundred times that in memory.
func checkMarks(text string) error {
	marks := 0
	for _, mark := range []string{",", ":", "?", "[", "{", "- ", "-\t", "-\n"} {
		marks += strings.Count(text, mark)
	}
	if marks > MaxMarks {
		return fmt.Errorf("the file has %d commas, colons, dashes and brackets, past the limit of %d", marks, MaxMarks)
	}
	return nil
}
