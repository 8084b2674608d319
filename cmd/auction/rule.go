package main

import (
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"auction_routing/internal/mission"
)

// ruleOptions are the flags of every command that holds an auction.
type ruleOptions struct{ objective, rule string }

func (o *ruleOptions) addFlags(cmd *cobra.Command) {
	cmd.Flags().StringVar(&o.objective, "objective", "",
		fmt.Sprintf("what to minimise: a `NAME` from %v (default: the rule's, or max)", mission.Objectives))
	cmd.Flags().StringVar(&o.rule, "rule", "",
		fmt.Sprintf("how robots bid: a `NAME` from %v (default: the objective's path rule)", mission.Rules))
}

func (o *ruleOptions) choose() (mission.Objective, mission.Rule, error) {
	return mission.Choose(o.objective, o.rule)
}

func checkImprove(d time.Duration) error {
	if d < 0 {
		return fmt.Errorf("--improve is %v, less than 0", d)
	}
	return nil
}
