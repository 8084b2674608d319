package missionfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"go.yaml.in/yaml/v3"
)

// parseJSON builds the same tree as parseYAML. The YAML library cannot do it:
// it refuses some valid JSON, such as surrogate pairs.
func parseJSON(text string) (*yaml.Node, error) {
	var whole json.RawMessage
	if err := json.Unmarshal([]byte(text), &whole); err != nil {
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			return nil, errorAt(lastLine(text[:max(syntax.Offset-1, 0)]), "not valid JSON: %v", err)
		}
		return nil, err
	}
	p := jsonParser{decoder: json.NewDecoder(strings.NewReader(text)), text: text, line: 1}
	p.decoder.UseNumber()
	return p.value(1)
}

type jsonParser struct {
	decoder *json.Decoder
	text    string
	offset  int64 // how far lines have been counted
	line    int
}

func (p *jsonParser) value(depth int) (*yaml.Node, error) {
	token, err := p.decoder.Token()
	if err != nil {
		return nil, err
	}
	end := p.decoder.InputOffset()
	p.line += strings.Count(p.text[p.offset:end], "\n")
	p.offset = end

	n := &yaml.Node{Kind: yaml.ScalarNode, Line: p.line}
	switch token {
	case nil:
		n.Tag = "!!null"
		return n, nil
	case json.Delim('{'):
		n.Kind = yaml.MappingNode
	case json.Delim('['):
		n.Kind = yaml.SequenceNode
	default:
		n.Value = fmt.Sprint(token)
		return n, nil
	}
	if depth > MaxDepth {
		return nil, depthError(n.Line)
	}
	for p.decoder.More() {
		child, err := p.value(depth + 1)
		if err != nil {
			return nil, err
		}
		n.Content = append(n.Content, child)
	}
	_, err = p.decoder.Token() // the closing bracket
	return n, err
}
