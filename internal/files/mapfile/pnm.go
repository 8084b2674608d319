package mapfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
)

// pnmReader reads a portable graymap or pixmap.
type pnmReader struct {
	*bufio.Reader
	line   int
	levels []uint16 // by the file's values, up to its maximum
	bytes  []byte   // of a row
}

// decodePNM reads a file of the given size that begins with P2, P3, P5 or P6.
func decodePNM(in *bufio.Reader, size int64) (*picture, error) {
	var magic [2]byte
	if _, err := io.ReadFull(in, magic[:]); err != nil {
		return nil, err
	}
	r := &pnmReader{Reader: in, line: 1}
	var width, height, maximum int
	for _, field := range []*int{&width, &height, &maximum} {
		var err error
		*field, err = r.number()
		if err != nil {
			return nil, err
		}
	}
	if maximum < 1 || maximum > math.MaxUint16 {
		return nil, fmt.Errorf("the maximum grey is %d, outside 1 to %d", maximum, math.MaxUint16)
	}
	if err := checkSize(width, height, size); err != nil {
		return nil, err
	}
	r.levels = make([]uint16, maximum+1)
	for v := range r.levels {
		r.levels[v] = uint16(v * (math.MaxUint16 / maximum)) // rounded as by GraphicsMagick
	}
	readRow, channels := r.binaryRow, 1
	if magic[1] == '2' || magic[1] == '3' {
		readRow = r.textRow
	}
	if magic[1] == '3' || magic[1] == '6' {
		channels = 3
	}
	pic, row := &picture{width: width, height: height, grey: make([]uint8, width*height)}, make([]uint16, channels*width)
	for y := range height {
		if err := readRow(row); err != nil {
			return nil, fmt.Errorf("row %d: %w", y+1, err)
		}
		grey := pic.grey[y*width : (y+1)*width]
		for x := range grey {
			if channels == 1 {
				grey[x] = to8Bits(uint32(row[x]))
			} else {
				grey[x] = luma(row[3*x], row[3*x+1], row[3*x+2])
			}
		}
	}
	return pic, nil
}

func (r *pnmReader) textRow(row []uint16) error {
	for x := range row {
		v, err := r.number()
		if err != nil {
			return err
		}
		if v >= len(r.levels) {
			return r.tooBright(v)
		}
		row[x] = r.levels[v]
	}
	return nil
}

func (r *pnmReader) binaryRow(row []uint16) error {
	size := 1 // bytes of a value
	if len(r.levels) > 256 {
		size = 2
	}
	if r.bytes == nil {
		r.bytes = make([]byte, size*len(row))
	}
	if _, err := io.ReadFull(r, r.bytes); err != nil {
		return err
	}
	for x := range row {
		v := int(r.bytes[x])
		if size == 2 {
			v = int(r.bytes[2*x])<<8 | int(r.bytes[2*x+1])
		}
		if v >= len(r.levels) {
			return r.tooBright(v)
		}
		row[x] = r.levels[v]
	}
	return nil
}

func (r *pnmReader) tooBright(v int) error {
	return fmt.Errorf("a pixel is %d, above the maximum grey of %d", v, len(r.levels)-1)
}

// number reads a decimal number, the blanks before it and the one after it.
func (r *pnmReader) number() (int, error) {
	v, begun := 0, false
	for {
		c, err := r.next()
		switch {
		case begun && errors.Is(err, io.EOF):
			return v, nil
		case err != nil:
			return 0, err
		case '0' <= c && c <= '9':
			if v >= math.MaxInt32/10 {
				return 0, fmt.Errorf("line %d: a number is too large", r.line)
			}
			v, begun = 10*v+int(c-'0'), true
		case c != ' ' && (c < '\t' || c > '\r'):
			return 0, fmt.Errorf("line %d: found %q in place of a digit", r.line, c)
		case begun:
			return v, nil
		}
	}
}

// next returns the next byte. A comment reads as the line break that ends it.
func (r *pnmReader) next() (byte, error) {
	c, err := r.ReadByte()
	if c == '#' {
		for err == nil && c != '\n' && c != '\r' {
			c, err = r.ReadByte()
		}
	}
	if c == '\n' {
		r.line++
	}
	return c, err
}
