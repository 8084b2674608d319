package missionfile

import (
	"errors"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"auction_routing/internal/mission"
)

// tsplib is the state of reading a TSPLIB file.
type tsplib struct {
	*reader
	dimension *yaml.Node
	planar    bool
	nodes     *yaml.Node // nil before their section
}

// parseTSPLIB builds the tree of a mission file with a target for each node.
func (r *reader) parseTSPLIB(text string) (*yaml.Node, error) {
	t, line := tsplib{reader: r}, 0
	for text := range strings.Lines(text) {
		line++
		text = strings.TrimSpace(text)
		if text == "EOF" || r.err != nil {
			break
		}
		switch {
		case text == "":
		case t.nodes != nil && !strings.Contains(text, "_SECTION"):
			t.node(line, text)
		default:
			key, value, _ := strings.Cut(text, ":")
			t.keyword(strings.ToUpper(strings.TrimSpace(key)), scalar(line, strings.TrimSpace(value)))
		}
	}
	switch {
	case r.err != nil:
		return nil, r.err
	case t.nodes == nil || t.nodes.Content == nil:
		return nil, errors.New("the TSPLIB file has no nodes in a NODE_COORD_SECTION")
	case !t.planar:
		return nil, errors.New("the TSPLIB file has no EDGE_WEIGHT_TYPE; add one, such as EUC_2D")
	case t.dimension != nil && t.dimension.Value != strconv.Itoa(len(t.nodes.Content)):
		return nil, errorAt(t.dimension.Line, "DIMENSION is %.40q, but the file has %d nodes", t.dimension.Value, len(t.nodes.Content))
	}
	return set(mapping(1), "targets", t.nodes), nil
}

func (t *tsplib) keyword(key string, value *yaml.Node) {
	word, _, _ := strings.Cut(strings.ToUpper(value.Value), " ")
	switch key {
	case "NAME", "COMMENT", "DISPLAY_DATA_TYPE", "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE":
	case "DIMENSION":
		t.dimension = value
	case "TYPE":
		if word != "TSP" {
			t.fail(value, "TSPLIB files of TYPE %.40s are not supported, only TSP", word)
		}
	case "EDGE_WEIGHT_TYPE":
		t.planar = word == "EUC_2D" || word == "CEIL_2D" || word == "ATT"
		if !t.planar {
			t.fail(value, "TSPLIB files with EDGE_WEIGHT_TYPE %.40s are not supported, "+
				"only straight lines in the plane: EUC_2D, CEIL_2D and ATT", word)
		} else if word == "ATT" {
			t.warn(value.Line, "ATT coordinates are taken as metres, so costs are about 3.16 times TSPLIB's")
		}
	case "NODE_COORD_SECTION":
		if t.nodes != nil {
			t.fail(value, "NODE_COORD_SECTION is repeated; it is first on line %d", t.nodes.Line)
		}
		t.nodes = sequence(value.Line)
	default:
		t.fail(value, "the TSPLIB keyword %.40q is not supported", key)
	}
}

func (t *tsplib) node(line int, text string) {
	var parts []*yaml.Node
	for part := range strings.FieldsSeq(text) {
		parts = append(parts, scalar(line, part))
		if len(parts) > 3 {
			break
		}
	}
	switch {
	case len(parts) != 3:
		t.fail(parts[0], "a node needs a number, x and y, not %.40q", text)
	case len(t.nodes.Content) == mission.MaxStops:
		t.fail(parts[0], "the nodes are past the limit of %d", mission.MaxStops)
	default:
		t.nodes.Content = append(t.nodes.Content, set(pointNode(line, parts[1].Value, parts[2].Value), "id", parts[0]))
	}
}
