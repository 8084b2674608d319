package missionfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"go.yaml.in/yaml/v3"

	"auction_routing/internal/files/textfile"
)

// parseJSON builds the same tree as parseYAML. The YAML library cannot do it:
// it refuses some valid JSON, such as surrogate pairs.
func parseJSON(text string) ([]*yaml.Node, error) {
	var whole json.RawMessage
	if err := json.Unmarshal([]byte(text), &whole); err != nil {
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			at := max(syntax.Offset-1, 0)
			return nil, textfile.ErrorAt(textfile.LastLine(text[:at]), "not valid JSON: %s", jsonSlip(text[:at], text[at:], err))
		}
		return nil, err
	}
	p := jsonParser{decoder: json.NewDecoder(strings.NewReader(text)), text: text, line: 1}
	p.decoder.UseNumber()
	root, err := p.value(1)
	return []*yaml.Node{root}, err
}

// jsonSlip names the usual causes of err, which lies between before and after.
func jsonSlip(before, after string, err error) string {
	switch {
	case strings.HasPrefix(after, textfile.Undecodable):
		return "the text is not Unicode; " + textfile.EncodingFix
	case strings.HasPrefix(after, "/") || strings.HasPrefix(after, "#"):
		return "it cannot hold comments; remove this one, or use YAML"
	case strings.HasSuffix(strings.TrimSpace(before), ",") && strings.IndexAny(after, "]}") == 0:
		return "remove the comma before the closing bracket"
	}
	return err.Error()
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
