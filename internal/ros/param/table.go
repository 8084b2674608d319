package param

import (
	"errors"
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Hooks let a node take part in changes. Either may be nil.
type Hooks struct {
	// Validate judges the parameters together, at start and on every change.
	// The variables hold the proposed values, and are restored if it fails.
	Validate func() error
	// Apply is told the names whose values have changed after start.
	Apply func(changed []string)
}

// A Table is a node's parameters.
type Table struct {
	specs []Spec
	hooks Hooks
}

// NewTable checks the specs, their defaults included.
func NewTable(specs []Spec, hooks Hooks) (*Table, error) {
	t := &Table{hooks: hooks}
	for _, s := range specs {
		if _, taken := t.Find(s.Name); taken {
			return nil, fmt.Errorf("parameter %s is declared twice", s.Name)
		}
		if s.Type() == NotSet {
			return nil, fmt.Errorf("parameter %s cannot be kept in a %T", s.Name, s.Value)
		}
		if _, err := s.check(s.Get()); err != nil {
			return nil, fmt.Errorf("bad default: %w", err)
		}
		t.specs = append(t.specs, s)
	}
	return t, nil
}

// Find returns the spec of that name.
func (t *Table) Find(name string) (Spec, bool) {
	i := slices.IndexFunc(t.specs, func(s Spec) bool { return s.Name == name })
	if i < 0 {
		return Spec{}, false
	}
	return t.specs[i], true
}

// All returns every parameter with its current value, in the order declared.
func (t *Table) All() []Parameter {
	all := make([]Parameter, len(t.specs))
	for i, s := range t.specs {
		all[i] = Parameter{s.Name, s.Get()}
	}
	return all
}

// Start sets the values given at start, of which the last for each name counts.
// It reports every bad value in the error, and every unknown name in a warning.
func (t *Table) Start(overrides []Parameter) (warnings []string, err error) {
	var errs []error
	for i, p := range overrides {
		if slices.ContainsFunc(overrides[i+1:], func(later Parameter) bool { return later.Name == p.Name }) {
			continue
		}
		if s, ok := t.Find(p.Name); !ok {
			warnings = append(warnings, t.unknown(p.Name).Error())
		} else if v, err := s.check(p.Value); err != nil {
			errs = append(errs, err)
		} else {
			s.store(v)
		}
	}
	if len(errs) > 0 {
		return warnings, errors.Join(errs...)
	}
	return warnings, t.validate()
}

// Set makes all the changes or none, and returns the parameters that now differ.
func (t *Table) Set(changes []Parameter) ([]Parameter, error) {
	before := t.All()
	if err := t.propose(changes); err != nil {
		for i, s := range t.specs {
			if !same(s.Get(), before[i].Value) {
				s.store(before[i].Value)
			}
		}
		return nil, err
	}
	var changed []Parameter
	var names []string
	for i, p := range t.All() {
		if !same(p.Value, before[i].Value) {
			changed, names = append(changed, p), append(names, p.Name)
		}
	}
	if len(changed) > 0 && t.hooks.Apply != nil {
		t.hooks.Apply(names)
	}
	return changed, nil
}

func same(a, b Value) bool { return reflect.DeepEqual(a, b) || a.isEmptyList() && b.isEmptyList() }

func (t *Table) propose(changes []Parameter) error {
	for _, p := range changes {
		s, ok := t.Find(p.Name)
		if !ok {
			return t.unknown(p.Name)
		}
		if s.ReadOnly {
			return fmt.Errorf("parameter %s is read-only: set it when the node starts", s.Name)
		}
		v, err := s.check(p.Value)
		if err != nil {
			return err
		}
		s.store(v)
	}
	return t.validate()
}

func (t *Table) validate() error {
	if t.hooks.Validate == nil {
		return nil
	}
	return t.hooks.Validate()
}

func (t *Table) unknown(name string) error {
	const longest = 100 // bounds the work and the message
	if len(name) > longest {
		name = name[:longest] + "..."
	}
	if len(t.specs) == 0 {
		return fmt.Errorf("unknown parameter %q", name)
	}
	distance := func(s Spec) int { return levenshtein.ComputeDistance(name, s.Name) }
	nearest := slices.MinFunc(t.specs, func(a, b Spec) int { return distance(a) - distance(b) })
	return fmt.Errorf("unknown parameter %q; the nearest is %s", name, nearest.Name)
}

// List answers rcl_interfaces/srv/ListParameters: the names under any of the
// prefixes (all, if there are none) to a depth in dots (any, if 0), and their groups.
func (t *Table) List(prefixes []string, depth uint64) (names, groups []string) {
	within := func(rest string) bool { return depth == 0 || uint64(strings.Count(rest, ".")) < depth }
	for _, s := range t.specs {
		under := func(prefix string) bool {
			rest, ok := strings.CutPrefix(s.Name, prefix+".")
			return s.Name == prefix || ok && within(rest)
		}
		if len(prefixes) == 0 && within(s.Name) || slices.ContainsFunc(prefixes, under) {
			names = append(names, s.Name)
			if dot := strings.LastIndex(s.Name, "."); dot >= 0 && !slices.Contains(groups, s.Name[:dot]) {
				groups = append(groups, s.Name[:dot])
			}
		}
	}
	return names, groups
}

var wildcards = strings.NewReplacer(`/\*\*`, `(/\w+)*`, `/\*`, `/\w+`)

// Matches reports whether a section of a parameter file applies to the node of
// that full name. As in rclcpp, * is one part of a name and ** any number.
func Matches(section, node string) bool {
	pattern := wildcards.Replace(regexp.QuoteMeta("/" + strings.TrimPrefix(section, "/")))
	matched, err := regexp.MatchString("^"+pattern+"$", node)
	return err == nil && matched
}
