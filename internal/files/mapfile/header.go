package mapfile

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"auction_routing/internal/mission"
)

// header is the YAML file of a map.
type header struct {
	path   string
	values map[string]*yaml.Node

	image                      string
	resolution                 float32
	origin                     mission.Point
	yaw                        float64
	freeThresh, occupiedThresh float32
	negate                     bool
	mode                       string
}

// The values of the key mode.
const (
	trinary = "trinary"
	scale   = "scale"
	raw     = "raw"
)

func readHeader(path string) (*header, error) {
	if isImage(path) {
		return nil, fmt.Errorf("%s: this is the map's image; give the YAML file that goes with it, which has its resolution and origin%s", path, yamlBeside(path))
	}
	f, err := open(path, MaxYAMLBytes)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	defer func() { _ = f.Close() }()
	text, err := io.ReadAll(io.LimitReader(f, MaxYAMLBytes))
	if err != nil {
		return nil, err
	}
	return parseHeader(path, text)
}

// yamlBeside names the YAML file that has an image's name, if there is one.
func yamlBeside(image string) string {
	path := strings.TrimSuffix(image, filepath.Ext(image)) + ".yaml"
	if _, err := os.Stat(path); err != nil {
		return ""
	}
	return ", such as " + path
}

// parseHeader reads nodes and never expands them, so aliases cannot multiply.
func parseHeader(path string, text []byte) (*header, error) {
	if !bytes.Contains(text, []byte{0}) { // not UTF-16; a comment may be in any code page
		text = bytes.ToValidUTF8(text, []byte("\ufffd"))
	}
	var doc yaml.Node
	if err := yaml.Unmarshal(text, &doc); err != nil {
		if before, _, found := strings.Cut(string(text), ":\u00a0"); found {
			return nil, fmt.Errorf("%s:%d: a no-break space follows the colon; type a plain space", path, 1+strings.Count(before, "\n"))
		}
		if bytes.HasPrefix(text, []byte("```")) {
			return nil, fmt.Errorf("%s:1: remove the ``` lines around the text", path)
		}
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if len(doc.Content) == 0 || doc.Content[0].Kind != yaml.MappingNode {
		return nil, fmt.Errorf("%s: not a map_server file, which has keys such as image and resolution", path)
	}
	h := &header{path: path, values: map[string]*yaml.Node{}, mode: trinary}
	for pairs := doc.Content[0].Content; len(pairs) >= 2; pairs = pairs[2:] {
		if key := pairs[0].Value; h.values[key] == nil { // as in Nav2, the first of two counts
			h.values[key] = resolve(pairs[1])
		}
	}
	for _, key := range []struct {
		name     string
		optional bool
		parse    func(*yaml.Node) error
	}{
		{name: "image", parse: h.parseImage},
		{name: "resolution", parse: h.parseResolution},
		{name: "origin", parse: h.parseOrigin},
		{name: "free_thresh", parse: threshold(&h.freeThresh)},
		{name: "occupied_thresh", parse: threshold(&h.occupiedThresh)},
		{name: "negate", parse: h.parseNegate},
		{name: "mode", parse: h.parseMode, optional: true},
	} {
		if value := h.values[key.name]; value != nil {
			if err := key.parse(value); err != nil {
				return nil, fmt.Errorf("%s%w", h.about(key.name, ""), err)
			}
		} else if h.values["image"] == nil {
			return nil, fmt.Errorf("%s: not a map_server file, which has keys such as image and resolution", path)
		} else if !key.optional {
			return nil, fmt.Errorf("%s: the key %s is missing", path, key.name)
		}
	}
	return h, nil
}

// about returns a message that begins with the file, line and name of a key.
func (h *header) about(key, format string, args ...any) string {
	return fmt.Sprintf("%s:%d: %s %s", h.path, h.values[key].Line, key, fmt.Sprintf(format, args...))
}

func resolve(n *yaml.Node) *yaml.Node {
	if n.Kind == yaml.AliasNode {
		return n.Alias
	}
	return n
}

// wrong says that n is not what was wanted.
func wrong(n *yaml.Node, wanted string) error {
	if n.Kind != yaml.ScalarNode {
		return fmt.Errorf("must be %s", wanted)
	}
	return fmt.Errorf("is %.40q, not %s", n.Value, wanted)
}

// number reads a number, which for Nav2 may stand in quotes.
func number(n *yaml.Node) (float64, bool) {
	v, err := strconv.ParseFloat(n.Value, 64)
	return v, err == nil && !math.IsNaN(v) && !math.IsInf(v, 0)
}

func (h *header) parseImage(n *yaml.Node) error {
	if n.Value == "" || n.Tag == "!!null" {
		return wrong(n, "the name of a file")
	}
	h.image = n.Value
	return nil
}

func (h *header) parseResolution(n *yaml.Node) error {
	v, ok := number(n)
	if !ok || v < mission.MinResolution || v > mission.MaxResolution {
		return wrong(n, fmt.Sprintf("a number from %v to %v (metres per cell)", mission.MinResolution, mission.MaxResolution))
	}
	h.resolution = float32(v)
	return nil
}

func (h *header) parseOrigin(n *yaml.Node) error {
	if n.Kind != yaml.SequenceNode || len(n.Content) != 3 {
		return wrong(n, "a list of three numbers: [x, y, yaw]")
	}
	for i, part := range []*float64{&h.origin.X, &h.origin.Y, &h.yaw} {
		item := resolve(n.Content[i])
		v, ok := number(item)
		if !ok {
			return fmt.Errorf("%s %w", [...]string{"x", "y", "yaw"}[i], wrong(item, "a finite number"))
		}
		*part = v
	}
	return mission.ValidatePoint(h.origin)
}

func threshold(into *float32) func(*yaml.Node) error {
	return func(n *yaml.Node) error {
		v, ok := number(n)
		if !ok || math.Abs(v) > math.MaxFloat32 {
			return wrong(n, "a finite number")
		}
		*into = float32(v)
		return nil
	}
}

func (h *header) parseNegate(n *yaml.Node) error {
	if v, err := strconv.ParseInt(n.Value, 0, 32); err == nil {
		h.negate = v != 0
		return nil
	}
	switch strings.ToLower(n.Value) {
	case "true", "yes", "y", "on":
		h.negate = true
	case "false", "no", "n", "off":
	default:
		return wrong(n, "0, 1, true or false")
	}
	return nil
}

func (h *header) parseMode(n *yaml.Node) error {
	h.mode = strings.ToLower(n.Value)
	if h.mode != trinary && h.mode != scale && h.mode != raw {
		return wrong(n, "trinary, scale or raw")
	}
	return nil
}
