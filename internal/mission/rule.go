package mission

import (
	"fmt"
	"slices"
	"strings"
)

// Objective is what the team minimises.
type Objective string

// The three team objectives of the paper.
const (
	Sum Objective = "sum" // MINISUM: the total cost of all routes
	Max Objective = "max" // MINIMAX: the cost of the longest route
	Ave Objective = "ave" // MINIAVE: the average time of arrival at a target
)

// Objectives lists the three objectives.
var Objectives = []Objective{Sum, Max, Ave}

// Rule is how a robot prices a target.
type Rule string

// The six bidding rules of the paper.
const (
	SumPath Rule = "sum-path"
	MaxPath Rule = "max-path"
	AvePath Rule = "ave-path"
	SumTree Rule = "sum-tree"
	MaxTree Rule = "max-tree"
	AveTree Rule = "ave-tree"
)

// Rules lists the six rules.
var Rules = []Rule{SumPath, MaxPath, AvePath, SumTree, MaxTree, AveTree}

// Objective returns the objective that r was derived from.
func (r Rule) Objective() Objective {
	name, _, _ := strings.Cut(string(r), "-")
	return Objective(name)
}

// Path returns the path rule of r's objective.
func (r Rule) Path() Rule { return Rule(r.Objective() + "-path") }

// Admits says why r cannot price j, if it cannot. A tree has no order, and so neither
// times nor loads: only the path rules carry over from targets to other jobs.
func (r Rule) Admits(j *Job) error {
	if r != r.Path() && !j.IsTarget() {
		return r.refuse("stops in order, time windows or patrols")
	}
	return nil
}

// AdmitsRobot is Admits for what a robot asks of its route.
func (r Rule) AdmitsRobot(robot *Robot) error {
	if r != r.Path() && robot.HomeBy != 0 {
		return r.refuse("home_by")
	}
	return nil
}

// AdmitsAll names the first job or robot of m that r cannot price.
func (r Rule) AdmitsAll(m *Mission) error {
	for i := range m.Jobs {
		if err := r.Admits(&m.Jobs[i]); err != nil {
			return fmt.Errorf("%s %.40q: %w", m.Jobs[i].Noun(), m.Jobs[i].ID, err)
		}
	}
	for i := range m.Robots {
		if err := r.AdmitsRobot(&m.Robots[i]); err != nil {
			return fmt.Errorf("robot %.40q: %w", m.Robots[i].Name, err)
		}
	}
	return nil
}

func (r Rule) refuse(what string) error {
	return fmt.Errorf("the rule %s builds a tree, which cannot keep to %s; use %s", r, what, r.Path())
}

// Choose checks a user's choice and fills in what was left empty: an objective
// implies its path rule, a rule implies its objective, and the default is Max,
// since under Sum one robot often does all the work.
func Choose(objective, rule string) (Objective, Rule, error) {
	o, r := Objective(objective), Rule(rule)
	if o != "" && !slices.Contains(Objectives, o) {
		return "", "", fmt.Errorf("objective %.40q is not one of %v", objective, Objectives)
	}
	if r != "" && !slices.Contains(Rules, r) {
		return "", "", fmt.Errorf("rule %.40q is not one of %v", rule, Rules)
	}
	switch {
	case o == "" && r == "":
		return Max, MaxPath, nil
	case o == "":
		return r.Objective(), r, nil
	case r == "":
		return o, Rule(o + "-path"), nil
	}
	return o, r, nil
}
