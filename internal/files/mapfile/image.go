package mapfile

import (
	"bufio"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"strings"

	"golang.org/x/image/bmp"

	"auction_routing/internal/mission"
)

// picture is an image in shades of grey, row by row from the top.
type picture struct {
	width, height int
	grey          []uint8
	translucent   []bool // nil if no pixel is
}

func readImage(path string) (*picture, error) {
	f, err := open(path, MaxImageBytes)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()
	info, err := f.Stat()
	if err != nil {
		return nil, withoutPath(err)
	}
	return decodeImage(f, info.Size())
}

// decodeImage tells the format from the content, not from the file's name.
func decodeImage(file io.ReaderAt, size int64) (pic *picture, err error) {
	fromStart := func() *bufio.Reader { return bufio.NewReader(io.NewSectionReader(file, 0, size)) }
	magic, _ := fromStart().Peek(bmpHeaderBytes) // a shorter file matches no format, or fails in its decoder
	is := func(prefix string) bool { return strings.HasPrefix(string(magic), prefix) }
	switch {
	case is("P2"), is("P5"):
		pic, err = decodePGM(fromStart(), size)
	case is("\x89PNG"):
		pic, err = decodeWith(fromStart, png.DecodeConfig, png.Decode, size*pngPixelsPerByte)
	case is("BM") && isRLE8(magic):
		pic, err = decodeWith(fromStart, decodeRLE8Config, decodeRLE8, size*rlePixelsPerByte)
	case is("BM"):
		pic, err = decodeWith(fromStart, bmp.DecodeConfig, bmp.Decode, size*bmpPixelsPerByte)
	default:
		err = errors.New("not a PGM (P2 or P5), PNG or BMP image")
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = errors.New("the image is cut short")
	}
	return pic, err
}

// The most that each format can hold.
const (
	bmpPixelsPerByte = 8
	rlePixelsPerByte = 128
	pngPixelsPerByte = 8 * 1032 // a bit a pixel, deflated
)

// checkSize refuses a header that claims more than the limits allow or than its
// file can hold.
func checkSize(width, height int, maxPixels int64) error {
	if err := mission.ValidateGridSize(width, height); err != nil {
		return err
	}
	if int64(width*height) > maxPixels {
		return fmt.Errorf("the image is cut short: the file is too small for %d x %d pixels", width, height)
	}
	return nil
}

func decodeWith(
	fromStart func() *bufio.Reader,
	decodeConfig func(io.Reader) (image.Config, error),
	decode func(io.Reader) (image.Image, error),
	maxPixels int64,
) (*picture, error) {
	config, err := decodeConfig(fromStart())
	if err != nil {
		return nil, err
	}
	if err := checkSize(config.Width, config.Height, maxPixels); err != nil {
		return nil, err
	}
	img, err := decode(fromStart())
	if err != nil {
		return nil, err
	}
	return toGrey(img), nil
}

// toGrey weighs colours as GraphicsMagick does at 16 bits a channel (Rec. 601).
func toGrey(img image.Image) *picture {
	pic := &picture{width: img.Bounds().Dx(), height: img.Bounds().Dy()}
	pic.grey = make([]uint8, pic.width*pic.height)
	at := straightColours(img)
	for y := range pic.height {
		for x := range pic.width {
			c, i := at(x, y), y*pic.width+x
			pic.grey[i] = to8Bits((299*uint32(c.R) + 587*uint32(c.G) + 114*uint32(c.B) + 500) / 1000)
			if to8Bits(uint32(c.A)) < 255 {
				if pic.translucent == nil {
					pic.translucent = make([]bool, len(pic.grey))
				}
				pic.translucent[i] = true
			}
		}
	}
	return pic
}

func to8Bits(v uint32) uint8 { return uint8(v / 257) }

// straightColours returns a reader of pixels that are not multiplied by their
// alpha: raw mode needs the shade of a transparent pixel too.
func straightColours(img image.Image) func(x, y int) color.NRGBA64 {
	switch img := img.(type) {
	case *image.NRGBA:
		return func(x, y int) color.NRGBA64 { return widen(img.NRGBAAt(x, y)) }
	case *image.NRGBA64:
		return img.NRGBA64At
	case *image.Paletted:
		var palette [256]color.NRGBA64 // an index past the file's palette is transparent
		for i, c := range img.Palette {
			palette[i] = widen(color.NRGBAModel.Convert(c).(color.NRGBA))
		}
		return func(x, y int) color.NRGBA64 { return palette[img.ColorIndexAt(x, y)] }
	case image.RGBA64Image: // the decoders' other types are opaque
		return func(x, y int) color.NRGBA64 { return color.NRGBA64(img.RGBA64At(x, y)) }
	}
	return func(x, y int) color.NRGBA64 { return color.NRGBA64Model.Convert(img.At(x, y)).(color.NRGBA64) }
}

func widen(c color.NRGBA) color.NRGBA64 {
	return color.NRGBA64{R: 257 * uint16(c.R), G: 257 * uint16(c.G), B: 257 * uint16(c.B), A: 257 * uint16(c.A)}
}
