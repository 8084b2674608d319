package missionfile

import (
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"auction_routing/internal/files/textfile"
)

// parseYAML returns the documents in text, of which there is at least one, with their aliases resolved.
func parseYAML(text string) (documents []*yaml.Node, _ error) {
	room := MaxFileBytes
	decoder := yaml.NewDecoder(strings.NewReader(text))
	for {
		var document yaml.Node
		err := decoder.Decode(&document)
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, syntaxError(text, err)
		}
		if isNull(document.Content[0]) {
			continue
		}
		if err := resolveAliases(document.Content[0], 1, &room); err != nil {
			return nil, err
		}
		documents = append(documents, document.Content[0])
	}
	if documents == nil {
		return nil, errEmpty
	}
	return documents, nil
}

// resolveAliases replaces each alias below n by what it stands for. It charges
// room for every use, which stops an alias bomb; the depth stops a cycle.
func resolveAliases(n *yaml.Node, depth int, room *int) error {
	*room -= 1 + len(n.Value)
	if *room < 0 {
		return textfile.ErrorAt(n.Line, "with its aliases written out, the file is past the limit of %d MiB", MaxFileBytes>>20)
	}
	if n.Kind != yaml.ScalarNode && depth > MaxDepth {
		return depthError(n.Line)
	}
	for i, child := range n.Content {
		if child.Kind == yaml.AliasNode {
			n.Content[i] = child.Alias
		}
		if err := resolveAliases(n.Content[i], depth+1, room); err != nil {
			return err
		}
	}
	return nil
}

func depthError(line int) error {
	return textfile.ErrorAt(line, "values are nested deeper than the limit of %d", MaxDepth)
}

var (
	yamlMessage = regexp.MustCompile(`(?s)^yaml: line (\d+): (.*)`)
	tabIndent   = regexp.MustCompile(`(?m)^ *\t[ \t]*[^\s#]`)
)

// syntaxError rewords an error of the YAML library, whose messages do not name
// the slips that cannot be seen: a tab, or a no-break space from a web page.
func syntaxError(text string, err error) error {
	if before, _, found := strings.Cut(text, ":\u00a0"); found {
		return textfile.ErrorAt(textfile.LastLine(before), "not valid YAML: a no-break space follows the colon; type a plain space")
	}
	parts := yamlMessage.FindStringSubmatch(err.Error())
	if parts == nil {
		return errors.New("not valid YAML: " + strings.TrimPrefix(err.Error(), "yaml: "))
	}
	if at := tabIndent.FindStringIndex(text); at != nil && strings.Contains(parts[2], "character") {
		return textfile.ErrorAt(textfile.LastLine(text[:at[0]]), "not valid YAML: indent with spaces, not tabs")
	}
	line, _ := strconv.Atoi(parts[1])
	return textfile.ErrorAt(line, "not valid YAML on or after this line: %s", parts[2])
}

func isNull(n *yaml.Node) bool { return n.Kind == yaml.ScalarNode && n.Tag == "!!null" }
