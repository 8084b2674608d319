// Package mapfile reads the YAML file and image of Nav2's map_server, with the
// meaning that Nav2 gives them from Jazzy 1.3.7 on.
package mapfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"auction_routing/internal/mission"
)

// Limits on the size of the files, in bytes.
const (
	MaxYAMLBytes  = 64 << 10
	MaxImageBytes = 512 << 20
)

// Load reads the map that the YAML file at path describes. The warnings tell of
// things that load but are probably not meant.
func Load(path string) (grid *mission.Grid, warnings []string, err error) {
	h, err := readHeader(path)
	if err != nil {
		return nil, nil, err
	}
	imagePath, fellBack := findImage(path, h.image)
	if fellBack {
		warnings = append(warnings, h.about("image", "%q does not exist; using %q", h.image, imagePath))
	}
	pic, err := readImage(imagePath)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", h.about("image", "%q", imagePath), err)
	}
	grid, freedGrey := h.grid(pic)
	if freedGrey > 0 {
		warnings = append(warnings, h.about("free_thresh",
			"%v turns %d cells of unknown grey (%d) into free space, as it does in Nav2; 0.196 keeps them unknown",
			h.freeThresh, freedGrey, unknownGrey))
	}
	if h.yaw != 0 {
		warnings = append(warnings, h.about("origin", "has a yaw of %v, which is ignored, as Nav2's costmaps ignore it", h.yaw))
	}
	return grid, warnings, nil
}

// ImageOf returns the path of the image that the YAML file at path names, or "" if it names none.
func ImageOf(path string) string {
	h, err := readHeader(path)
	if err != nil {
		return ""
	}
	image, _ := findImage(path, h.image)
	return image
}

// isImage reports whether the file at path is one, going by its first bytes.
func isImage(path string) bool {
	f, err := open(path, MaxImageBytes)
	if err != nil {
		return false
	}
	defer func() { _ = f.Close() }()
	magic := make([]byte, 8)
	n, _ := io.ReadFull(f, magic)
	return IsImage(magic[:n])
}

// IsImage reports whether a file that starts so is an image, and no text.
func IsImage(start []byte) bool {
	switch formatOf(start) {
	case "":
		return false
	case "PNM": // a list may start with an id such as P2, but not with that alone on a line
		return len(start) > 2 && (start[2] == '\n' || start[2] == '\r')
	case "BMP":
		return bytes.IndexByte(start[:min(len(start), 8)], 0) >= 0
	}
	return true
}

// findImage resolves an image's name. An absolute one often comes from the
// machine that saved the map, with the image since copied beside the YAML file.
func findImage(yamlPath, name string) (path string, fellBack bool) {
	dir, _ := filepath.Split(yamlPath)
	if !strings.HasPrefix(name, "/") {
		return dir + name, false // not cleaned: ".." must follow symbolic links
	}
	if _, err := os.Stat(name); err != nil {
		beside := dir + filepath.Base(name)
		if _, err := os.Stat(beside); err == nil {
			return beside, true
		}
	}
	return name, false
}

// open opens a regular file of at most limit bytes; a pipe would block for ever.
// Its errors leave out the path, which the caller prints safely.
func open(path string, limit int64) (*os.File, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, withoutPath(err)
	case !info.Mode().IsRegular():
		return nil, errors.New("not a regular file")
	case info.Size() > limit:
		return nil, fmt.Errorf("the file has %d bytes, past the limit of %d", info.Size(), limit)
	}
	f, err := os.Open(path)
	return f, withoutPath(err)
}

func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}
