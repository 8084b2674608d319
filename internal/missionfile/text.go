package missionfile

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"strings"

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

// undecodable stands for bytes of another encoding. They do no harm in a
// comment, so only a value that holds them is refused.
const undecodable = "\ufffd"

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
	if before, _, found := strings.Cut(text, "\x00"); found {
		return "", errorAt(lastLine(before), "this is not UTF-8 or UTF-16 text")
	}
	return strings.ToValidUTF8(text, undecodable), nil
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
