//go:build ros

package node

import (
	"cmp"
	"time"

	"auction_routing/internal/ros"
	"auction_routing/internal/ros/param"
)

// dockingServer holds those parameters of Nav2's docking server that say on which side of its staging pose a dock lies.
type dockingServer struct {
	parameters *ros.Client[parameterNames, parameterValues] // nil if it is not allowed
	values     map[string]param.Value                       // by name, without that of the plugin
	seenAt     time.Duration                                // since when the server has been there; zero if it is not
	askedAt    time.Duration
	queries    calls
}

func (s *dockingServer) connect(node *ros.Node) (err error) {
	s.values = map[string]param.Value{}
	s.parameters, err = ros.NewClient[parameterNames, parameterValues](node, "rcl_interfaces/srv/GetParameters", "docking_server/get_parameters")
	return err
}

// ask asks for them now and then, and reports whether there has been time for an answer.
func (s *dockingServer) ask(serving bool, dockType string, now time.Duration) bool {
	const patience, again = time.Second, 10 * time.Second // a server declares some only once it is configured
	if !serving {
		s.seenAt, s.askedAt = 0, 0
		return false
	}
	s.seenAt = cmp.Or(s.seenAt, now)
	if s.parameters != nil && (s.askedAt == 0 || now-s.askedAt > again) && s.parameters.Ready() {
		s.askedAt = now
		s.queries.forget()
		s.get("", "dock_backwards", nil)
		s.get("", "dock_plugins", func(plugins param.Value) { // from Kilted on, each of these says it
			prefix := cmp.Or(dockType, cmp.Or(plugins.Strings...)) + "."
			s.get(prefix, "dock_direction", nil)
			s.get(prefix, "rotate_to_dock", nil)
		})
	}
	return now-s.seenAt > patience
}

// get asks for one at a time, since a node that lacks any of several answers with none.
func (s *dockingServer) get(prefix, name string, then func(param.Value)) {
	forget, err := s.parameters.Call(&parameterNames{[]string{prefix + name}}, func(r *parameterValues) {
		if len(r.Values) == 1 {
			s.values[name] = r.Values[0]
		}
		if then != nil {
			then(s.values[name])
		}
	})
	if err == nil {
		s.queries = append(s.queries, forget)
	}
}

// backwards reports whether the robot has its back to the dock at the staging pose.
func (s *dockingServer) backwards() bool {
	return s.values["dock_backwards"].Bool || s.values["dock_direction"].String == "backward" && !s.values["rotate_to_dock"].Bool
}
