package node

import "testing"

func TestWhereTheJournalIsKept(t *testing.T) {
	t.Setenv("HOME", "/home/ada")
	for _, c := range []struct {
		dir, rosHome, domain string
		simulated            bool
		want                 string
	}{
		{auto, "", "", false, "/home/ada/.ros/auction_routing/domain-0"},
		{auto, "/data/ros", "7", false, "/data/ros/auction_routing/domain-7"},
		{auto, "~/ros", "7", true, "/home/ada/ros/auction_routing/domain-7-simulated"},
		{"~/state", "/data/ros", "7", true, "/home/ada/state"},
		{"", "/data/ros", "7", false, ""},
	} {
		t.Setenv("ROS_HOME", c.rosHome)
		t.Setenv("ROS_DOMAIN_ID", c.domain)
		p := Params{StateDir: c.dir, UseSimTime: c.simulated}
		if got, err := p.stateDir(); got != c.want || err != nil {
			t.Errorf("%+v gave %q, %v", c, got, err)
		}
	}
}
