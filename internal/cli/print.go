package cli

import (
	"encoding/json"
	"strings"
	"unicode"

	"github.com/spf13/cobra"
)

// Warn prints each warning on standard error.
func Warn(cmd *cobra.Command, warnings ...string) {
	for _, w := range warnings {
		cmd.PrintErrf("%s: warning: %s\n", cmd.Root().Name(), printable(w))
	}
}

// PrintJSON prints v on standard output, indented.
func PrintJSON(cmd *cobra.Command, v any) error {
	encoder := json.NewEncoder(cmd.OutOrStdout())
	encoder.SetIndent("", "  ")
	return encoder.Encode(v)
}

// printable keeps a message that quotes a file from steering the terminal.
func printable(message string) string {
	return strings.Map(func(c rune) rune {
		if c != '\n' && c != '\t' && unicode.In(c, unicode.Cc, unicode.Bidi_Control) {
			return unicode.ReplacementChar
		}
		return c
	}, message)
}
