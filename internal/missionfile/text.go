package missionfile

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
)

// ReadText returns the text of a file or pipe of at most MaxFileBytes, in
// UTF-8, whichever way of saving Unicode it uses.
func ReadText(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }()
	data, err := io.ReadAll(io.LimitReader(file, MaxFileBytes+1))
	if err != nil {
		return "", err
	}
	if len(data) > MaxFileBytes {
		return "", fmt.Errorf("%s: the file is larger than the limit of %d MiB", path, MaxFileBytes>>20)
	}
	text, err := decodeText(data)
	if err != nil {
		return "", locate(path, err)
	}
	return text, nil
}

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// decodeText turns UTF-8 or UTF-16 into UTF-8 with no byte-order mark and "\n"
// at the end of a line.
func decodeText(data []byte) (string, error) {
	if order, ok := utf16Order(data); ok {
		var err error
		if data, err = unicode.UTF16(order, unicode.UseBOM).NewDecoder().Bytes(data); err != nil {
			return "", fmt.Errorf("reading UTF-16: %w", err)
		}
	}
	text := lineEnds.Replace(strings.TrimLeft(string(data), "\ufeff"))
	line := 0
	for s := range strings.Lines(text) {
		line++
		if !utf8.ValidString(s) || strings.ContainsRune(s, 0) {
			return "", errorAt(line, "this is not UTF-8 or UTF-16 text; save the file as UTF-8")
		}
	}
	return text, nil
}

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
