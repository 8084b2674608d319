package display

import (
	"math"
	"slices"
	"testing"

	"auction_routing/internal/mission"
	"auction_routing/internal/ros/msg"
	"auction_routing/internal/team/auction"
	"auction_routing/internal/team/traffic"
	"auction_routing/internal/travel"
	"auction_routing/internal/wire"
)

func TestTheScanShowsATeammatesNearSide(t *testing.T) {
	north := traffic.Body{Route: travel.Line{{X: 1, Y: 3}}, Radius: 0.4}
	onTop := traffic.Body{Route: travel.Line{{X: 1, Y: 1}}, Radius: 0.4}
	scan := Teammates(msg.Header{}, travel.Pose{At: mission.Point{X: 1, Y: 1}, Yaw: math.Pi}, []traffic.Body{north, onTop}, 0.15)
	hits := slices.DeleteFunc(slices.Clone(scan.Ranges), func(r float32) bool { return r > scan.RangeMax })
	same(t, float32(1.75), scan.Ranges[len(scan.Ranges)*3/4]) // to its right
	same(t, 29, len(hits))                                    // 14.4 degrees
}

func TestMarkersShowWaitsAndSilentRobots(t *testing.T) {
	var texts []string
	for _, m := range Markers(&wire.Status{}, &wire.JobStatusArray{}, &Traffic{
		Waits:  []traffic.Wait{{Robot: "a", For: "b"}},
		Bodies: []traffic.Body{{Name: "b", Claim: travel.Line{{}}, Route: travel.Line{{}}}, {Name: "c", Claim: travel.Line{{}, {X: 1}}, Route: travel.Line{{}, {X: 1}}, Radius: 0.4, Silent: true}},
	}).Markers {
		if m.Text != "" {
			texts = append(texts, m.Text)
		}
	}
	same(t, []string{"a waits for b", "c is silent"}, texts)
}

func TestAFollowedPathEndsWithTheClaim(t *testing.T) {
	goal := auction.Goal{Stop: mission.Stop{At: mission.Point{X: 9}}}
	goal.Spot, _ = travel.Open{}.Locate(goal.At)
	for course, end := range map[*travel.Course]float64{{Way: travel.Line{{}, {X: 2}}}: 2, nil: 9} {
		path, _ := (&Route{Floor: travel.Open{}, Goals: []auction.Goal{goal}, Step: 1, Course: course}).Draw(msg.Header{})
		same(t, end, path.Poses[len(path.Poses)-1].Pose.Position.X)
	}
}
