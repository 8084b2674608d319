package mapfile

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image"
	"image/color"
	"image/jpeg"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/image/bmp"
	"golang.org/x/image/tiff"

	"auction_routing/internal/mission"
)

const plainYAML = `image: map.img
resolution: 0.05
origin: [-1.5, 2, 0]
negate: 0
occupied_thresh: 0.65
free_thresh: 0.196
`

// Black and grey above white and light grey, and how plainYAML reads that.
const plainPGM = "P5\n2 2\n255\n\x00\xcd\xff\xfe"

var plainGrid = &mission.Grid{
	Width: 2, Height: 2, Resolution: 0.05, Origin: mission.Point{X: -1.5, Y: 2}, Cells: []int8{0, 0, 100, -1},
}

func edit(oldNew ...string) string { return strings.NewReplacer(oldNew...).Replace(plainYAML) }

// save writes map.yaml and map.img, and returns the path of the first.
func save(t *testing.T, yaml, img string) string {
	t.Helper()
	dir := t.TempDir()
	for name, content := range map[string]string{"map.yaml": yaml, "map.img": img} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(dir, "map.yaml")
}

func mustLoad(t *testing.T, path string) (*mission.Grid, []string) {
	t.Helper()
	grid, warnings, err := Load(path)
	if err != nil {
		t.Fatal(err)
	}
	return grid, warnings
}

func encoded(t testing.TB, encode func(io.Writer, image.Image) error, img image.Image) string {
	t.Helper()
	var out bytes.Buffer
	if err := encode(&out, img); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// plainImages returns the picture of plainPGM in each format.
func plainImages(t testing.TB) map[string]string {
	t.Helper()
	bounds := image.Rect(0, 0, 2, 2)
	grey := &image.Gray{Pix: []uint8{0, 205, 255, 254}, Stride: 2, Rect: bounds}
	rgb, deep, indexed := image.NewNRGBA(bounds), image.NewGray16(bounds), image.NewPaletted(bounds, nil)
	for i, shade := range grey.Pix {
		rgb.Set(i%2, i/2, color.Gray{Y: shade})
		deep.Set(i%2, i/2, color.Gray{Y: shade})
		indexed.Palette, indexed.Pix[i] = append(indexed.Palette, color.Gray{Y: shade}), uint8(i)
	}
	plainBMP := encoded(t, bmp.Encode, grey)
	rle := []byte(plainBMP[:len(plainBMP)-8] + "\x00\x03\xff\xfe\x00\x00\x00\x00" + "\x01\x00\x01\xcd\x00\x01")
	rle[bmpCompression] = 1
	return map[string]string{
		"BMP, runs":     string(rle),
		"P5":            plainPGM,
		"P5, 16 bits":   "P5 2 2 65535\n\x00\x00\xcd\xcd\xff\xff\xfe\xff",
		"P5, 16 shades": "P5 2 2 15\n\x00\x0a\x0f\x0e",
		"P2":            "P2\r\n# by hand\r\n2 2 # size\r\n255\r\n0 205\r\n255\t254",
		"P2, 10 bits":   "P2 2 2 1023 0 600 1023 1000\n",
		"PNG, grey":     encoded(t, png.Encode, grey),
		"PNG, 16 bits":  encoded(t, png.Encode, deep),
		"PNG, RGB":      encoded(t, png.Encode, rgb),
		"PNG, palette":  encoded(t, png.Encode, indexed),
		"P6":            "P6\n2 2\n255\n\x00\x00\x00\xcd\xcd\xcd\xff\xff\xff\xff\xfe\xfa",
		"P3":            "P3 2 2 255  9 0 0  205 205 205  255 255 255  254 254 254",
		"TIFF":          encoded(t, func(w io.Writer, img image.Image) error { return tiff.Encode(w, img, nil) }, grey),
		"TIFF, packed": encoded(t, func(w io.Writer, img image.Image) error {
			return tiff.Encode(w, img, &tiff.Options{Compression: tiff.Deflate})
		}, rgb),
		"JPEG":      encoded(t, func(w io.Writer, img image.Image) error { return jpeg.Encode(w, img, &jpeg.Options{Quality: 100}) }, grey),
		"BMP, grey": plainBMP,
		"BMP, RGB":  encoded(t, bmp.Encode, rgb),
	}
}

func inUTF16(order binary.AppendByteOrder, text string) string {
	var out []byte
	for _, unit := range utf16.Encode([]rune("\ufeff" + text)) {
		out = order.AppendUint16(out, unit)
	}
	return string(out)
}

func plainYAMLs() map[string]string {
	crlf := edit("\n", "\r\n")
	return map[string]string{
		"CRLF":          crlf,
		"BOM":           "\ufeff" + crlf,
		"UTF-16 LE":     inUTF16(binary.LittleEndian, crlf),
		"UTF-16 BE":     inUTF16(binary.BigEndian, crlf),
		"quoted number": edit("0.05", `"5e-2"`),
		"boolean":       edit("negate: 0", "negate: False"),
		"mode":          plainYAML + "mode: Trinary\n",
		"repeated key":  plainYAML + "resolution: 1\n",
		"alias":         "zero: &z 0\n" + edit("2, 0]", "2, *z]", "negate: 0", "negate: *z"),
		"unread bomb":   aliasBomb() + plainYAML,
	}
}

func aliasBomb() string {
	var bomb strings.Builder
	bomb.WriteString("a0: &a0 [x, x]\n")
	for i := range 60 {
		fmt.Fprintf(&bomb, "a%d: &a%[1]d [*a%d, *a%[2]d, *a%[2]d]\n", i+1, i)
	}
	return bomb.String()
}

func TestEveryFormGivesTheSameGrid(t *testing.T) {
	check := func(name, yaml, img string) {
		t.Run(name, func(t *testing.T) {
			grid, warnings := mustLoad(t, save(t, yaml, img))
			if diff := cmp.Diff(plainGrid, grid); diff != "" || warnings != nil {
				t.Error(diff, warnings)
			}
		})
	}
	for name, img := range plainImages(t) {
		check(name, plainYAML, img)
	}
	for name, yaml := range plainYAMLs() {
		check(name, yaml, plainPGM)
	}
}

func TestCellValues(t *testing.T) {
	const ramp = "P2 6 1 255  0 51 100 101 204 255"
	// Red, green, blue, nearly opaque white and transparent dark grey.
	colours := encoded(t, png.Encode, &image.NRGBA{Rect: image.Rect(0, 0, 5, 1), Stride: 20, Pix: []uint8{
		255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 255, 255, 255, 254, 40, 40, 40, 0,
	}})
	for name, c := range map[string]struct {
		yaml, img string
		want      []int8
	}{
		"trinary":              {plainYAML, ramp, []int8{100, 100, -1, -1, -1, 0}},
		"negated":              {edit("negate: 0", "negate: 1"), ramp, []int8{0, -1, -1, -1, 100, 100}},
		"inclusive thresholds": {edit("negate: 0", "negate: yes", "0.196", "0.2", "0.65", "0.8"), ramp, []int8{0, 0, -1, -1, 100, 100}},
		"free wins":            {edit("0.196", "0.9"), ramp, []int8{100, 0, 0, 0, 0, 0}},
		"scale":                {plainYAML + "mode: scale", ramp, []int8{100, 100, 91, 90, 1, 0}},
		"raw":                  {edit("negate: 0", "negate: 1") + "mode: raw", ramp, []int8{0, 51, 100, -1, -1, -1}},
		"colours":              {plainYAML, colours, []int8{100, -1, 100, -1, -1}},
		"raw colours":          {plainYAML + "mode: raw", colours, []int8{76, -1, 29, -1, 40}},
	} {
		if grid, _ := mustLoad(t, save(t, c.yaml, c.img)); !slices.Equal(grid.Cells, c.want) {
			t.Errorf("%s: got %v, want %v", name, grid.Cells, c.want)
		}
	}
}

func TestWarnings(t *testing.T) {
	elsewhere := filepath.Join(t.TempDir(), "map.img")
	for want, yaml := range map[string]string{
		`map.yaml:1: image "` + elsewhere + `" does not exist; using`: edit("map.img", elsewhere),
		"map.yaml:3: origin has a yaw of 1.5":                         edit("2, 0]", "2, 1.5]"),
		"map.yaml:6: free_thresh 0.25 turns 1 cells of unknown grey":  edit("0.196", "0.25"),
	} {
		if _, warnings := mustLoad(t, save(t, yaml, plainPGM)); len(warnings) != 1 || !strings.Contains(warnings[0], want) {
			t.Errorf("got %q, want %q", warnings, want)
		}
	}
}

func TestAnAbsolutePathThatExistsIsUsed(t *testing.T) {
	elsewhere := filepath.Join(filepath.Dir(save(t, "", plainPGM)), "map.img")
	if grid, warnings := mustLoad(t, save(t, edit("map.img", elsewhere), "P2 1 1 1 1")); grid.Width != 2 || warnings != nil {
		t.Errorf("width %d, warnings %q", grid.Width, warnings)
	}
}

func checkRefusal(t *testing.T, path, want string) {
	t.Helper()
	if _, _, err := Load(path); err == nil || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), path) {
		t.Errorf("got %v, want %q", err, want)
	}
}

func TestBadYAML(t *testing.T) {
	for want, yaml := range map[string]string{
		": not a map_server file":            "",
		": yaml: line 2":                     edit("0.05", "0.05: 1"),
		": the key negate is missing":        edit("negate: 0", ""),
		`:1: image is "", not`:               edit("map.img", ""),
		`gone\x1b.pgm": no such file`:        edit("map.img", `"gone\e.pgm"`),
		"not a regular file":                 edit("map.img", "."),
		`:2: resolution is "0,05", not`:      edit("0.05", "0,05"),
		`:2: resolution is "0", not`:         edit("0.05", "0"),
		":3: origin must be a list of three": edit("2, 0]", "2]"),
		`:3: origin yaw is "-nan", not`:      edit("2, 0]", "2, -nan]"),
		":3: origin x is 1e+09, past":        edit("-1.5", "1e9"),
		"origin x must be a finite number":   aliasBomb() + edit("[-1.5, 2, 0]", "*a60"),
		`:4: negate is "maybe"`:              edit("negate: 0", "negate: maybe"),
		`:6: free_thresh is "NaN"`:           edit("0.196", "NaN"),
		`:7: mode is "binary", not trinary`:  plainYAML + "mode: binary",
		"past the limit of 65536":            plainYAML + strings.Repeat("#", MaxYAMLBytes),
		"exceeded max depth":                 strings.Repeat("[", 60_000),
	} {
		checkRefusal(t, save(t, yaml, plainPGM), want)
	}
	checkRefusal(t, filepath.Join(t.TempDir(), "none.yaml"), "no such file")
}

func TestBadImages(t *testing.T) {
	images := plainImages(t)
	pngClaiming := func(side uint32) string {
		data := []byte(images["PNG, RGB"])
		binary.BigEndian.PutUint32(data[16:], side)
		binary.BigEndian.PutUint32(data[20:], side)
		binary.BigEndian.PutUint32(data[29:], crc32.ChecksumIEEE(data[12:29]))
		return string(data)
	}
	hugeBMP := []byte(images["BMP, RGB"])
	binary.LittleEndian.PutUint32(hugeBMP[18:], 70_000)
	for want, img := range map[string]string{
		"leaves pixels undefined":          strings.Replace(images["BMP, runs"], "\x00\x03\xff", "\x00\x02\xff", 1),
		"not a PGM":                        "GIF89a",
		"the image is cut short":           plainPGM[:len(plainPGM)-1],
		"the map is empty":                 "P5 0 0 255\n",
		"line 2: found '-'":                "P2\n-1 1 255",
		"line 1: a number is too large":    "P5 99999999999999999999 1 255\n",
		"the maximum grey is 0":            "P2 1 1 0 0",
		"row 2: a pixel is 9, above":       "P2 1 2 8 8 9",
		"row 1: a pixel is 255, above":     "P5 1 1 8\n\xff",
		"30000 x 30000 cells, past":        "P5 30000 30000 255\n",
		"too small for 8000 x 8000 pixels": "P5 8000 8000 255\n",
		"1000000 x 1000000 cells, past":    pngClaiming(1_000_000),
		"too small for 7000 x 7000 pixels": pngClaiming(7000),
		"70000 x 2 cells, past":            string(hugeBMP),
	} {
		checkRefusal(t, save(t, plainYAML, img), want)
	}
	path := save(t, plainYAML, plainPGM)
	if err := os.Truncate(filepath.Join(filepath.Dir(path), "map.img"), MaxImageBytes+1); err != nil {
		t.Fatal(err)
	}
	checkRefusal(t, path, "bytes, past the limit")
}
