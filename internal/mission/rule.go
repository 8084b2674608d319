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
