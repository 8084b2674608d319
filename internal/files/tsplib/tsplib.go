// Package tsplib reads the travelling salesman problems of TSPLIB whose nodes lie in the plane.
package tsplib

import (
	"strconv"
	"strings"

	"auction_routing/internal/files/textfile"
	"auction_routing/internal/mission"
)

// Problem is the content of a file.
type Problem struct {
	Nodes    []Node
	Warnings []Warning
}

// Node is a line of the file, as it was written.
type Node struct {
	Line         int
	Number, X, Y string
}

// Warning is about one line.
type Warning struct {
	Line int
	Text string
}

type parser struct {
	Problem
	dimension     string
	dimensionLine int
	nodesLine     int // where their section begins; zero before it
	planar        bool
}

// Parse returns the problem in text, or its first fault.
func Parse(text string) (Problem, error) {
	var p parser
	line := 0
	for text := range strings.Lines(text) {
		line++
		text = strings.TrimSpace(text)
		if text == "EOF" {
			break
		}
		var fault error
		switch {
		case text == "":
		case p.nodesLine != 0 && !strings.Contains(text, "_SECTION"):
			fault = p.node(line, text)
		default:
			key, value, _ := strings.Cut(text, ":")
			fault = p.keyword(line, strings.ToUpper(strings.TrimSpace(key)), strings.TrimSpace(value))
		}
		if fault != nil {
			return Problem{}, fault
		}
	}
	switch {
	case p.Nodes == nil:
		return Problem{}, textfile.ErrorAt(0, "the TSPLIB file has no nodes in a NODE_COORD_SECTION")
	case !p.planar:
		return Problem{}, textfile.ErrorAt(0, "the TSPLIB file has no EDGE_WEIGHT_TYPE; add one, such as EUC_2D")
	case p.dimensionLine != 0 && p.dimension != strconv.Itoa(len(p.Nodes)):
		return Problem{}, textfile.ErrorAt(p.dimensionLine, "DIMENSION is %.40q, but the file has %d nodes", p.dimension, len(p.Nodes))
	}
	return p.Problem, nil
}

func (p *parser) keyword(line int, key, value string) error {
	word, _, _ := strings.Cut(strings.ToUpper(value), " ")
	switch key {
	case "NAME", "COMMENT", "DISPLAY_DATA_TYPE", "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE":
	case "DIMENSION":
		p.dimension, p.dimensionLine = value, line
	case "TYPE":
		if word != "TSP" {
			return textfile.ErrorAt(line, "TSPLIB files of TYPE %.40s are not supported, only TSP", word)
		}
	case "EDGE_WEIGHT_TYPE":
		p.planar = word == "EUC_2D" || word == "CEIL_2D" || word == "ATT"
		if !p.planar {
			return textfile.ErrorAt(line, "TSPLIB files with EDGE_WEIGHT_TYPE %.40s are not supported, "+
				"only straight lines in the plane: EUC_2D, CEIL_2D and ATT", word)
		}
		if word == "ATT" {
			p.Warnings = append(p.Warnings, Warning{line, "ATT coordinates are taken as metres, so costs are about 3.16 times TSPLIB's"})
		}
	case "NODE_COORD_SECTION":
		if p.nodesLine != 0 {
			return textfile.ErrorAt(line, "NODE_COORD_SECTION is repeated; it is first on line %d", p.nodesLine)
		}
		p.nodesLine = line
	default:
		return textfile.ErrorAt(line, "the TSPLIB keyword %.40q is not supported", key)
	}
	return nil
}

func (p *parser) node(line int, text string) error {
	var parts []string
	for part := range strings.FieldsSeq(text) {
		parts = append(parts, part)
		if len(parts) > 3 {
			break
		}
	}
	switch {
	case len(parts) != 3:
		return textfile.ErrorAt(line, "a node needs a number, x and y, not %.40q", text)
	case len(p.Nodes) == mission.MaxStops:
		return textfile.ErrorAt(line, "the nodes are past the limit of %d", mission.MaxStops)
	}
	p.Nodes = append(p.Nodes, Node{line, parts[0], parts[1], parts[2]})
	return nil
}
