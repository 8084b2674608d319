//go:build ros

package node

import (
	"time"

	"auction_routing/internal/mission"
	"auction_routing/internal/robot/obstacle"
	"auction_routing/internal/ros"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/wire"
)

// sight follows Nav2's global costmap, which holds what the robot's sensors have seen.
type sight struct {
	costmap *mission.Grid // nil until one has come
	fresh   bool          // the robot has yet to see it
	warned  bool

	wipeLocal, wipeGlobal *ros.Client[struct{}, struct{}] // nil where Nav2's types lack the service
	wipes                 calls
}

const costmapTopic = "global_costmap/costmap"

func (n *node) connectSight() error {
	if n.robot.PlansOnly || !n.params.UseCostmap {
		return nil
	}
	topic, err := n.ros.Resolve(costmapTopic)
	if err != nil {
		return err
	}
	// Every endpoint costs all of the team some discovery, so a robot without a costmap makes none.
	n.lookOut(func() bool {
		if len(n.sources(topic)) == 0 {
			return false
		}
		n.optional(listenToNewest(n, msg.OccupancyGridType, costmapTopic, true, n.hearCostmap))
		n.connectUpdates(topic + "_updates")
		n.sight.wipeLocal, n.sight.wipeGlobal = n.wiper("local_costmap"), n.wiper("global_costmap")
		return true
	})
	return nil
}

// connectUpdates listens for the patches that Nav2 sends unless always_send_full_costmap is set.
func (n *node) connectUpdates(topic string) {
	n.lookOut(func() bool {
		if len(n.sources(topic)) == 0 {
			return false
		}
		_, err := ros.Subscribe(n.ros, msg.OccupancyGridUpdateType, topic, ros.QoS{Reliable: true}, func(u *msg.OccupancyGridUpdate, _ ros.Info) {
			if n.sight.costmap != nil {
				n.noteCostmap(u.Header, patch(n.sight.costmap, u))
			}
		})
		n.optional(err)
		return true
	})
}

func (n *node) wiper(costmap string) *ros.Client[struct{}, struct{}] {
	client, err := ros.NewClient[struct{}, struct{}](n.ros, msg.ClearEntireCostmapType, costmap+"/clear_entirely_"+costmap)
	n.optional(err)
	return client
}

func (n *node) hearCostmap(m *msg.OccupancyGrid) {
	grid, err := wire.GridOf(m, n.params.MapFrame)
	n.sight.costmap = nil
	if err == nil {
		n.sight.costmap = grid
	}
	n.noteCostmap(m.Header, err)
}

func (n *node) noteCostmap(header msg.Header, err error) {
	const old = 5 * time.Second // a latched costmap may be from when Nav2 started
	if err != nil && !n.sight.warned {
		n.sight.warned = true
		n.log.Warn("the robot plans blind, as it cannot use Nav2's global costmap", "cause", err)
	}
	if err == nil && (header.Stamp == msg.Time{} || n.now().Sub(header.Stamp.Time()) < old) {
		n.sight.fresh = true
		n.wake()
	}
}

// show gives the robot the newest costmap, if it has not had that.
func (n *node) show(at mission.Point) {
	if s := &n.sight; s.fresh && s.costmap != nil {
		s.fresh = false
		n.robot.See(lethalAround(s.costmap, at, obstacle.Range))
	}
}

// wipe has Nav2 clear its costmaps, as its own recoveries do.
func (n *node) wipe(local, global bool) {
	s := &n.sight
	if !local && !global {
		return
	}
	s.wipes.forget()
	call := func(client *ros.Client[struct{}, struct{}]) {
		if client != nil && client.Ready() {
			forget, err := client.Call(&struct{}{}, func(*struct{}) {})
			n.track(&s.wipes, forget, err)
		}
	}
	if local {
		call(s.wipeLocal)
	}
	if global {
		call(s.wipeGlobal)
	}
}
