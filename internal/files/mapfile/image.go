package mapfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/jpeg"
	"image/png"
	"io"
	"slices"

	"golang.org/x/image/bmp"
	"golang.org/x/image/tiff"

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

// formatOf tells an image's format from its first bytes, and not from its name. It is empty for any other file.
func formatOf(magic []byte) string {
	for format, prefixes := range map[string][]string{
		"PNM": {"P2", "P3", "P5", "P6"}, "PNG": {"\x89PNG"}, "BMP": {"BM"}, "JPEG": {"\xff\xd8\xff"}, "TIFF": {"II*\x00", "MM\x00*"},
	} {
		if slices.ContainsFunc(prefixes, func(prefix string) bool { return bytes.HasPrefix(magic, []byte(prefix)) }) {
			return format
		}
	}
	return ""
}

func decodeImage(file io.ReaderAt, size int64) (pic *picture, err error) {
	fromStart := func() io.Reader { return bufio.NewReader(io.NewSectionReader(file, 0, size)) }
	magic := make([]byte, bmpHeaderBytes)
	n, _ := file.ReadAt(magic, 0) // a shorter file matches no format, or fails in its decoder
	switch format := formatOf(magic[:n]); {
	case format == "PNM":
		pic, err = decodePNM(bufio.NewReader(fromStart()), size)
	case format == "PNG":
		pic, err = decodeWith(fromStart, png.DecodeConfig, png.Decode, size*pngPixelsPerByte)
	case format == "BMP" && isRLE8(magic[:n]):
		pic, err = decodeWith(fromStart, decodeRLE8Config, decodeRLE8, size*rlePixelsPerByte)
	case format == "BMP":
		pic, err = decodeWith(fromStart, bmp.DecodeConfig, bmp.Decode, size*bmpPixelsPerByte)
	case format == "JPEG":
		pic, err = decodeWith(fromStart, jpeg.DecodeConfig, jpeg.Decode, size*jpegPixelsPerByte)
	case format == "TIFF": // its decoder jumps about, and would copy a file that it can only read in order
		whole := func() io.Reader { return io.NewSectionReader(file, 0, size) }
		pic, err = decodeWith(whole, tiff.DecodeConfig, tiff.Decode, size*tiffPixelsPerByte)
	default:
		err = errors.New("not a PGM, PPM, PNG, BMP, JPEG or TIFF image")
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = errors.New("the image is cut short")
	}
	return pic, err
}

// The most that each format can hold.
const (
	bmpPixelsPerByte  = 8
	rlePixelsPerByte  = 128
	pngPixelsPerByte  = 8 * 1032 // a bit a pixel, deflated
	jpegPixelsPerByte = 8 * 64   // a bit a block
	tiffPixelsPerByte = 8 * 4096 // a bit a pixel, in the longest strings of LZW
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
	fromStart func() io.Reader,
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

// luma weighs colours as GraphicsMagick does at 16 bits a channel (Rec. 601).
func luma(r, g, b uint16) uint8 {
	return to8Bits((299*uint32(r) + 587*uint32(g) + 114*uint32(b) + 500) / 1000)
}

func toGrey(img image.Image) *picture {
	pic := &picture{width: img.Bounds().Dx(), height: img.Bounds().Dy()}
	pic.grey = make([]uint8, pic.width*pic.height)
	at := straightColours(img)
	for y := range pic.height {
		for x := range pic.width {
			c, i := at(x, y), y*pic.width+x
			pic.grey[i] = luma(c.R, c.G, c.B)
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
	case *image.YCbCr: // to 8 bits, as libjpeg does
		return func(x, y int) color.NRGBA64 {
			c := img.YCbCrAt(x, y)
			r, g, b := color.YCbCrToRGB(c.Y, c.Cb, c.Cr)
			return widen(color.NRGBA{R: r, G: g, B: b, A: 0xff})
		}
	case image.RGBA64Image: // the decoders' other types are opaque, or stored with their alpha multiplied in
		return func(x, y int) color.NRGBA64 { return color.NRGBA64(img.RGBA64At(x, y)) }
	}
	return func(x, y int) color.NRGBA64 { return color.NRGBA64Model.Convert(img.At(x, y)).(color.NRGBA64) }
}

func widen(c color.NRGBA) color.NRGBA64 {
	return color.NRGBA64{R: 257 * uint16(c.R), G: 257 * uint16(c.G), B: 257 * uint16(c.B), A: 257 * uint16(c.A)}
}
