package mapfile

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"image/color"
	"io"

	"golang.org/x/image/bmp"
)

// GraphicsMagick, with which Nav2 saves maps, writes a grey BMP in runs (RLE8).
// x/image reads the header of such a file, but not its pixels.

// Places in the header of a BMP.
const (
	bmpPixelOffset = 10
	bmpDepth       = 28
	bmpCompression = 30
	bmpHeaderBytes = 34
)

// After a run of length zero comes one of these, or a count of literal pixels.
const (
	endOfRow = iota
	endOfImage
	skip
)

func isRLE8(header []byte) bool {
	return len(header) >= bmpHeaderBytes && string(header[bmpDepth:bmpHeaderBytes]) == "\x08\x00\x01\x00\x00\x00"
}

func decodeRLE8Config(in io.Reader) (image.Config, error) {
	header := make([]byte, bmpHeaderBytes)
	if _, err := io.ReadFull(in, header); err != nil {
		return image.Config{}, err
	}
	header[bmpCompression] = 0
	return bmp.DecodeConfig(io.MultiReader(bytes.NewReader(header), in))
}

func decodeRLE8(file io.Reader) (image.Image, error) {
	in := bufio.NewReader(file)
	header, err := in.Peek(bmpHeaderBytes)
	if err != nil {
		return nil, err
	}
	offset := int64(binary.LittleEndian.Uint32(header[bmpPixelOffset:]))
	config, err := decodeRLE8Config(io.LimitReader(in, offset))
	if err != nil {
		return nil, err
	}
	palette, _ := config.ColorModel.(color.Palette)
	img := image.NewPaletted(image.Rect(0, 0, config.Width, config.Height), palette)
	return img, readRuns(in, img)
}

// readRuns fills img from the bottom row up. Writers may pad a row past its end.
func readRuns(in io.Reader, img *image.Paletted) error {
	var buffer [256]byte
	for x, y := 0, img.Rect.Dy()-1; y >= 0; {
		if _, err := io.ReadFull(in, buffer[:2]); err != nil {
			return err
		}
		count, value := int(buffer[0]), buffer[1]
		switch {
		case count > 0:
			for i := range count {
				buffer[i] = value
			}
		case value == endOfRow:
			x, y = 0, y-1
		case value == endOfImage && y == 0:
			return nil
		case value == endOfImage, value == skip:
			return errors.New("the BMP leaves pixels undefined")
		default:
			count = int(value)
			if _, err := io.ReadFull(in, buffer[:count+count%2]); err != nil {
				return err
			}
		}
		if count > 0 {
			row := img.Pix[y*img.Stride : (y+1)*img.Stride]
			x += copy(row[x:], buffer[:count])
		}
	}
	return nil
}
