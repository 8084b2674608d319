package mapfile

import (
	"strings"
	"testing"
)

func TestCommentsMayBeInAnyCodePage(t *testing.T) {
	if _, err := parseHeader("map.yaml", []byte("# B\xfcro\n"+plainYAML)); err != nil {
		t.Error(err)
	}
}

func TestSlipsOfPastingAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		"\nmode:\u00a0raw\n" + plainYAML:  "map.yaml:2: a no-break space",
		"```yaml\n" + plainYAML + "```\n": "map.yaml:1: remove the ``` lines",
	} {
		if _, err := parseHeader("map.yaml", []byte(text)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
