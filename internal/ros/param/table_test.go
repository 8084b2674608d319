package param

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

type config struct {
	Low, High float64
	Tools     []string
	Name      string
	Applied   []string
}

func newTable(t *testing.T) (*Table, *config) {
	c := &config{Low: 1, High: 2, Tools: []string{"arm"}}
	table, err := NewTable([]Spec{
		{Name: "speed.low", Value: &c.Low, Range: &Range{0, math.Inf(1)}},
		{Name: "speed.high", Value: &c.High},
		{Name: "tools", Value: &c.Tools, Choices: []string{"arm", "lamp"}},
		{Name: "name", Value: &c.Name, ReadOnly: true},
	}, Hooks{
		Validate: func() error {
			if c.Low > c.High {
				return errors.New("low exceeds high")
			}
			return nil
		},
		Apply: func(changed []string) { c.Applied = append(c.Applied, changed...) },
	})
	if err != nil {
		t.Fatal(err)
	}
	return table, c
}

func double(name string, x float64) Parameter { return Parameter{name, Value{Type: Double, Double: x}} }

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got error %v, want one with %q", err, want)
	}
}

func TestARefusedChangeChangesNothing(t *testing.T) {
	for want, bad := range map[string]Parameter{
		"speed.low must be at least 0, not -1":    double("speed.low", -1),
		"speed.low must be finite":                double("speed.low", math.NaN()),
		"low exceeds high":                        double("speed.low", 9),
		`"speed.hgih"; the nearest is speed.high`: double("speed.hgih", 1),
		`xxx..."`:           double(strings.Repeat("x", 1<<20), 1),
		"name is read-only": {"name", Value{Type: String}},
		`tools must be one of arm, lamp, not "saw"`:  {"tools", Value{Type: StringArray, Strings: []string{"arm", "saw"}}},
		"must be of type string array, not unset":    {"tools", Value{}},
		"must be of type double, not unknown (200)":  {"speed.low", Value{Type: 200}},
		"must be of type double, not integer array":  {"speed.low", Value{Type: IntegerArray}},
		"must be of type string array, not bool arr": {"tools", Value{Type: BoolArray, Bools: []bool{true}}},
	} {
		table, c := newTable(t)
		_, untouched := newTable(t)
		_, err := table.Set([]Parameter{double("speed.high", 5), bad})
		wantError(t, err, want)
		if diff := cmp.Diff(untouched, c); diff != "" {
			t.Errorf("%s: %s", want, diff)
		}
	}
}

func TestChangesAreJudgedTogetherAndOnlyRealOnesApplied(t *testing.T) {
	table, c := newTable(t)
	changes := []Parameter{double("speed.low", 8), {"speed.high", Value{Type: Integer, Integer: 9}}, {"tools", Value{Type: ByteArray}}}
	for _, want := range []int{3, 0} {
		if changed, err := table.Set(changes); err != nil || len(changed) != want {
			t.Errorf("changed %v with error %v, want %d changes", changed, err, want)
		}
	}
	if diff := cmp.Diff(&config{Low: 8, High: 9, Applied: []string{"speed.low", "speed.high", "tools"}}, c); diff != "" {
		t.Error(diff)
	}
}

func TestAtStartTheLastValueCountsAndReadOnlyCanBeSet(t *testing.T) {
	table, c := newTable(t)
	warnings, err := table.Start([]Parameter{
		double("speed.low", -1), double("speed.low", 0), double("tool", 1), {"name", Value{Type: String, String: "tb1"}},
	})
	if err != nil || len(warnings) != 1 || c.Low != 0 || c.Name != "tb1" || c.Applied != nil {
		t.Errorf("got %+v, warnings %q and error %v", c, warnings, err)
	}
	_, err = table.Start([]Parameter{double("speed.low", 3)})
	wantError(t, err, "low exceeds high")
}

func TestBadSpecsAreRefused(t *testing.T) {
	for want, specs := range map[string][]Spec{
		"a is declared twice":              {{Name: "a", Value: new(1)}, {Name: "a", Value: new(2)}},
		"a cannot be kept in a int":        {{Name: "a", Value: 1}},
		"a cannot be kept in a *[]int":     {{Name: "a", Value: new([]int)}},
		"default: parameter a must be fro": {{Name: "a", Value: new(0), Range: &Range{1, 2}}},
	} {
		_, err := NewTable(specs, Hooks{})
		wantError(t, err, want)
	}
}

func TestList(t *testing.T) {
	table, _ := newTable(t)
	for _, c := range []struct {
		prefixes      string
		depth         uint64
		names, groups string
	}{
		{"", 0, "speed.low speed.high tools name", "speed"},
		{"", 1, "tools name", ""},
		{"speed name", 1, "speed.low speed.high name", "speed"},
		{"spe", 0, "", ""},
	} {
		names, groups := table.List(strings.Fields(c.prefixes), c.depth)
		if !slices.Equal(names, strings.Fields(c.names)) || !slices.Equal(groups, strings.Fields(c.groups)) {
			t.Errorf("%+v: got %q and %q", c, names, groups)
		}
	}
}

func TestMatches(t *testing.T) {
	for section, want := range map[string]bool{
		"/**": true, "**": true, "/**/node": true, "/a/**": true, "/a/b/**/node": true, "/*/*/node": true, "a/b/node": true,
		"/*": false, "/*/node": false, "node": false, "/a/b": false, "/a/b/nod": false, "/a/b/no.e": false, "/(": false,
	} {
		if got := Matches(section, "/a/b/node"); got != want {
			t.Errorf("Matches(%q) = %v", section, got)
		}
	}
}
