//go:build ros

package node

import (
	"path"
	"slices"
	"strings"

	"auction_routing/internal/ros/msg"
)

// keepoutFilter is the type of a CostmapFilterInfo that announces a keepout mask.
const keepoutFilter = 0

// connectKeepout listens for a keepout mask: on its usual topic, and on any that Nav2's filter info announces.
func (n *node) connectKeepout() (err error) {
	n.keepoutTopic, err = n.ros.Resolve("keepout_filter_mask")
	if err != nil {
		return err
	}
	heard := []string{n.keepoutTopic}
	isNew := func(topic string) bool {
		const most = 16
		known := slices.Contains(heard, topic) || len(heard) == most
		if !known {
			heard = append(heard, topic)
		}
		return !known
	}
	namespace := n.ros.Namespace()
	announced := func(info *msg.CostmapFilterInfo) {
		for _, topic := range maskTopics(namespace, info) {
			if isNew(topic) {
				n.optional(n.listenForGrid(topic, &n.keepout))
			}
		}
	}
	n.lookOut(func() bool {
		topics, err := n.ros.Topics(msg.CostmapFilterInfoType)
		n.fault("the ROS graph", err)
		for _, topic := range topics {
			if concerns(namespace, topic) && isNew(topic) {
				n.optional(listenToNewest(n, msg.CostmapFilterInfoType, topic, true, announced))
			}
		}
		return false
	})
	return n.listenForGrid("keepout_filter_mask", &n.keepout)
}

// concerns reports whether a topic is the robot's own, or is shared by all robots. A teammate's is neither.
func concerns(namespace, topic string) bool {
	folder := strings.TrimSuffix(path.Dir(topic), "/global_costmap")
	return strings.HasPrefix(strings.TrimSuffix(namespace, "/")+"/", strings.TrimSuffix(folder, "/")+"/")
}

// maskTopics returns where an announced keepout mask may be. Up to Jazzy,
// Nav2 takes a relative name to be below the costmap's node, and later to be beside that.
func maskTopics(namespace string, info *msg.CostmapFilterInfo) []string {
	switch name := info.FilterMaskTopic; {
	case info.Type != keepoutFilter || name == "":
		return nil
	case path.IsAbs(name):
		return []string{name}
	default:
		return []string{path.Join(namespace, name), path.Join(namespace, "global_costmap", name)}
	}
}
