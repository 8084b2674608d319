package mapfile

import (
	"strings"
	"testing"
)

func FuzzImage(f *testing.F) {
	for _, img := range plainImages(f) {
		f.Add(img)
	}
	h, err := parseHeader("map.yaml", []byte(plainYAML))
	if err != nil {
		f.Fatal(err)
	}
	f.Fuzz(func(t *testing.T, img string) {
		if pic, err := decodeImage(strings.NewReader(img), int64(len(img))); err == nil {
			checkGrid(t, h, pic)
		}
	})
}

func FuzzHeader(f *testing.F) {
	for _, yaml := range plainYAMLs() {
		f.Add(yaml)
	}
	f.Add(plainYAML + "mode: scale")
	f.Fuzz(func(t *testing.T, yaml string) {
		if h, err := parseHeader("map.yaml", []byte(yaml)); err == nil {
			checkGrid(t, h, &picture{width: 4, height: 1, grey: []uint8{0, 100, 205, 255}})
		}
	})
}

func checkGrid(t *testing.T, h *header, pic *picture) {
	t.Helper()
	grid, _ := h.grid(pic)
	if err := grid.Validate(); err != nil {
		t.Fatal(err)
	}
	for _, value := range grid.Cells {
		if value < -1 || value > 100 {
			t.Fatalf("a cell is %d", value)
		}
	}
}
