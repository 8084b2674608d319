package mapfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
)

// pgmReader reads a portable graymap.
type pgmReader struct {
	*bufio.Reader
	line   int
	shades []uint8 // by the file's values, up to its maximum
}

// decodePGM reads a file of the given size that begins with P2 or P5.
func decodePGM(in *bufio.Reader, size int64) (*picture, error) {
	var magic [2]byte
	if _, err := io.ReadFull(in, magic[:]); err != nil {
		return nil, err
	}
	r := &pgmReader{Reader: in, line: 1}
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
	r.shades = make([]uint8, maximum+1)
	for v := range r.shades {
		r.shades[v] = to8Bits(uint32(v * (math.MaxUint16 / maximum))) // rounded as by GraphicsMagick
	}
	readRow := r.binaryRow
	if magic[1] == '2' {
		readRow = r.textRow
	}
	pic := &picture{width: width, height: height, grey: make([]uint8, width*height)}
	for y := range height {
		if err := readRow(pic.grey[y*width : (y+1)*width]); err != nil {
			return nil, fmt.Errorf("row %d: %w", y+1, err)
		}
	}
	return pic, nil
}

func (r *pgmReader) textRow(row []uint8) error {
	for x := range row {
		v, err := r.number()
		if err != nil {
			return err
		}
		if v >= len(r.shades) {
			return r.tooBright(v)
		}
		row[x] = r.shades[v]
	}
	return nil
}

func (r *pgmReader) binaryRow(row []uint8) error {
	wide := len(r.shades) > 256
	data := row
	if wide {
		data = make([]byte, 2*len(row))
	}
	if _, err := io.ReadFull(r, data); err != nil {
		return err
	}
	for x := range row {
		v := int(data[x])
		if wide {
			v = int(data[2*x])<<8 | int(data[2*x+1])
		}
		if v >= len(r.shades) {
			return r.tooBright(v)
		}
		row[x] = r.shades[v]
	}
	return nil
}

func (r *pgmReader) tooBright(v int) error {
	return fmt.Errorf("a pixel is %d, above the maximum grey of %d", v, len(r.shades)-1)
}

// number reads a decimal number, the blanks before it and the one after it.
func (r *pgmReader) number() (int, error) {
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
func (r *pgmReader) next() (byte, error) {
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
