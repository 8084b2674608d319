package node

import (
	"fmt"
	"os"
	"strings"
	"testing"
)

func TestTheManualListsTheParameters(t *testing.T) {
	var table strings.Builder
	table.WriteString("| Name | Default | |\n|---|---|---|\n")
	for _, s := range Defaults().Specs() {
		live, allowed := " *", ""
		if s.ReadOnly {
			live = ""
		}
		if s.Choices != nil {
			allowed = " One of `" + strings.TrimPrefix(strings.Join(s.Choices, "`, `"), "`, `") + "`."
		}
		value := fmt.Sprint(s.Get().Any())
		if value == "" {
			value = `""`
		}
		fmt.Fprintf(&table, "| `%s`%s | `%s` | %s%s |\n", s.Name, live, value, s.Description, allowed)
	}
	manual, err := os.ReadFile("../../docs/node.md")
	if err != nil || !strings.HasSuffix(string(manual), "\n\n"+table.String()) {
		t.Errorf("docs/node.md should end with this table (%v):\n%s", err, table.String())
	}
}
