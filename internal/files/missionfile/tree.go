package missionfile

import (
	"slices"

	"go.yaml.in/yaml/v3"
)

type entry struct{ key, value *yaml.Node }

// entries returns the keys of a mapping that have a value, and then those that it merges in with "<<".
func entries(n *yaml.Node) (all []entry) {
	if n.Kind != yaml.MappingNode {
		return nil
	}
	var merged []*yaml.Node
	for pair := range slices.Chunk(n.Content, 2) {
		switch key, value := pair[0], pair[1]; {
		case key.Tag == "!!merge" && value.Kind == yaml.SequenceNode:
			merged = value.Content
		case key.Tag == "!!merge":
			merged = []*yaml.Node{value}
		case !isNull(value):
			all = append(all, entry{key, value})
		}
	}
	if merged == nil {
		return all
	}
	own := map[string]bool{}
	for _, e := range all {
		own[e.key.Value] = true
	}
	for _, m := range merged {
		for _, e := range entries(m) {
			if !own[e.key.Value] {
				all, own[e.key.Value] = append(all, e), true
			}
		}
	}
	return all
}

// child returns the value of a key, or nil.
func child(n *yaml.Node, key string) *yaml.Node {
	for _, e := range entries(n) {
		if e.key.Value == key {
			return e.value
		}
	}
	return nil
}

// These build the tree of a mission file for the formats that are not YAML.

func scalar(line int, value string) *yaml.Node {
	return &yaml.Node{Kind: yaml.ScalarNode, Line: line, Value: value}
}

func sequence(line int) *yaml.Node { return &yaml.Node{Kind: yaml.SequenceNode, Line: line} }

func mapping(line int) *yaml.Node { return &yaml.Node{Kind: yaml.MappingNode, Line: line} }

// set adds a key to a mapping, and returns the mapping.
func set(m *yaml.Node, key string, value *yaml.Node) *yaml.Node {
	m.Content = append(m.Content, scalar(value.Line, key), value)
	return m
}

// pointNode returns a mapping with x and y.
func pointNode(line int, x, y string) *yaml.Node {
	return set(set(mapping(line), "x", scalar(line, x)), "y", scalar(line, y))
}
