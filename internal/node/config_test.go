package node

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"go.yaml.in/yaml/v3"

	"auction_routing/internal/ros/param"
	"auction_routing/internal/view/palette"
)

const configDir = "../../config"

func readConfig(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(configDir, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// parametersIn types each value as ROS does, by how it is written.
func parametersIn(t *testing.T, text string) []param.Parameter {
	t.Helper()
	var file map[string]map[string]map[string]any
	if err := yaml.Unmarshal([]byte(text), &file); err != nil {
		t.Fatal(err)
	}
	var all []param.Parameter
	for name, written := range file["/**"]["ros__parameters"] {
		var v param.Value
		switch x := written.(type) {
		case bool:
			v = param.Value{Type: param.Bool, Bool: x}
		case int:
			v = param.Value{Type: param.Integer, Integer: int64(x)}
		case float64:
			v = param.Value{Type: param.Double, Double: x}
		case string:
			v = param.Value{Type: param.String, String: x}
		default:
			t.Fatalf("%s is %v, which is no scalar", name, written)
		}
		all = append(all, param.Parameter{Name: name, Value: v})
	}
	return all
}

func TestDefaultsFileHasEveryDefault(t *testing.T) {
	text := readConfig(t, "defaults.yaml")
	var want []param.Parameter
	for _, s := range Defaults().Specs() {
		line := regexp.MustCompile(`(?m)^ +(# )?` + s.Name + `:.*`).FindString(text)
		if marked := strings.Contains(line, "# * "); marked == s.ReadOnly {
			t.Errorf("%s is read-only: %v, but its line is %q", s.Name, s.ReadOnly, line)
		}
		if v := s.Get(); v.Type < param.ByteArray {
			want = append(want, param.Parameter{Name: s.Name, Value: v})
		} else if len(v.Doubles)+len(v.Strings) > 0 || !strings.Contains(line, "# "+s.Name+": []") {
			t.Errorf("%s is %v by default, but its line is %q", s.Name, v.Any(), line)
		}
	}
	byName := cmpopts.SortSlices(func(a, b param.Parameter) bool { return a.Name < b.Name })
	if diff := cmp.Diff(want, parametersIn(t, text), byName); diff != "" {
		t.Errorf("(-declared +defaults.yaml):\n%s", diff)
	}
}

func TestPresetsAreAcceptedAndKeepTargets(t *testing.T) {
	presets, _ := filepath.Glob(filepath.Join(configDir, "turtlebot*.yaml"))
	if len(presets) == 0 {
		t.Fatal("there are no presets")
	}
	for _, path := range presets {
		p := Defaults()
		table, err := param.NewTable(p.Specs(), param.Hooks{Validate: p.Validate})
		if err != nil {
			t.Fatal(err)
		}
		warnings, err := table.Start(parametersIn(t, readConfig(t, filepath.Base(path))))
		if err != nil || len(warnings) > 0 || p.StateDir == "" {
			t.Errorf("%s: error %v, warnings %q, state_dir %q", path, err, warnings, p.StateDir)
		}
	}
}

func TestRVizPathsHaveTheMarkersColours(t *testing.T) {
	var got, want []string
	for _, match := range regexp.MustCompile(`(?m)^ +Color: (.*)`).FindAllStringSubmatch(readConfig(t, "team.rviz"), -1) {
		got = append(got, match[1])
	}
	for i := range palette.Size {
		c := palette.Robot(i)
		want = append(want, fmt.Sprintf("%d; %d; %d", c.R, c.G, c.B))
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-palette +team.rviz):\n%s", diff)
	}
}
