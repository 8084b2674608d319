package missionfile

import "go.yaml.in/yaml/v3"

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

// place returns a target with no options.
func place(id, x, y *yaml.Node) *yaml.Node {
	return set(set(set(mapping(id.Line), "id", id), "x", x), "y", y)
}
