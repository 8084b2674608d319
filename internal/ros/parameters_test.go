//go:build ros

package ros

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"auction_routing/internal/ros/param"
)

type settings struct {
	Drive bool
	Size  int
	Speed float64
	Rule  reason
	Pose  []float64
	Tools []string
}

func declare(n *Node, hooks param.Hooks) (*settings, error) {
	s := &settings{Size: 1, Speed: 1, Rule: "max", Tools: []string{"arm"}}
	return s, n.DeclareParameters([]param.Spec{
		{Name: "drive", Value: &s.Drive},
		{Name: "size", Value: &s.Size, Range: &param.Range{Max: math.Inf(1)}},
		{Name: "speed", Value: &s.Speed, Range: &param.Range{Min: 0.1, Max: 5}, Description: "Top speed."},
		{Name: "rule", Value: &s.Rule, Choices: []string{"sum", "max"}},
		{Name: "pose", Value: &s.Pose, ReadOnly: true},
		{Name: "tools", Value: &s.Tools},
	}, hooks)
}

func TestParametersComeFromFilesAndFlags(t *testing.T) {
	file := filepath.Join(t.TempDir(), "params.yaml")
	check(t, os.WriteFile(file, []byte(`
/**:
  ros__parameters: {size: 2, speed: 2, rule: max, sped: 3.0, tools: []}
tb1:
  node:
    ros__parameters: {size: 3}
/*/node:
  ros__parameters: {pose: [1, 2]}
/tb2/node:
  ros__parameters: {size: 4, other: 1}
`), 0o600))
	n := start(t, "-r", "__ns:=/tb1", "--log-level", "tb1.node:=info", "--params-file", file, "-p", "rule:=sum", "-p", "drive:=true")
	log := collect[logLine](n, rosoutType, "/rosout")
	got := must(declare(n, param.Hooks{}))
	if diff := cmp.Diff(&settings{true, 3, 2, "sum", []float64{1, 2}, nil}, got); diff != "" {
		t.Error(diff)
	}
	spinUntil(t, n, "a warning", func() bool { return len(*log) > 0 })
	if want := `unknown parameter "sped"; the nearest is speed`; (*log)[0].Msg != want {
		t.Errorf("got the warning %q, want %q", (*log)[0].Msg, want)
	}
}

func TestEveryBadOverrideIsNamed(t *testing.T) {
	_, err := declare(start(t, "-p", "speed:=9.5", "-p", "size:=two", "-p", "pose:=[true]", "-p", "tools:=[1.5]"), param.Hooks{})
	wantError(t, err, "speed must be from 0.1 to 5, not 9.5", "size must be of type integer, not string",
		"pose must be of type double array, not bool array", "tools must be of type string array, not double array")
}

func TestRclpyUsesTheParameterServices(t *testing.T) {
	n := start(t, "-r", "__ns:=/tb1")
	var applied []string
	s := must(declare(n, param.Hooks{Apply: func(changed []string) { applied = append(applied, changed...) }}))
	spinUntil(t, n, "the peer", startPeer(t, "parameters"))
	if s.Speed != 3 || !slices.Equal(applied, []string{"speed"}) {
		t.Errorf("applied %v and ended with %+v, want only a speed of 3", applied, s)
	}
}
