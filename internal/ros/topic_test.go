//go:build ros

package ros

import (
	"context"
	"slices"
	"testing"
	"time"

	"auction_routing/internal/ros/internal/cmem"
	"auction_routing/internal/ros/msg"
)

func TestInfoIdentifiesAMessage(t *testing.T) {
	n := start(t)
	var heard [2][]Info
	for i := range heard {
		must(Subscribe(n, stringType, "talk", latched, func(_ *text, info Info) { heard[i] = append(heard[i], info) }))
	}
	before := time.Now().Add(-time.Second)
	for count := 1; count <= 2; count++ {
		check(t, must(NewPublisher[text](n, stringType, "talk", latched)).Publish(&text{}))
		spinUntil(t, n, "the message", func() bool { return len(heard[0]) == count && len(heard[1]) == count })
	}
	if !slices.Equal(heard[0], heard[1]) {
		t.Errorf("two subscriptions disagree: %v", heard)
	}
	if first := heard[0][0]; first.Publisher == heard[0][1].Publisher || first.Sent.Before(before) || first.Sent.After(time.Now()) {
		t.Errorf("want two publishers and a recent time, got %v", heard[0])
	}
}

func TestCollectedMessagesWaitForDrain(t *testing.T) {
	n := start(t)
	var heard []text
	s := must(Collect(n, stringType, "talk", QoS{Reliable: true}, func(m *text, _ Info) { heard = append(heard, *m) }))
	witness := collect[text](n, stringType, "talk")
	p := must(NewPublisher[text](n, stringType, "talk", latched))
	spinUntil(t, n, "a match", func() bool { return p.Subscribers() == 2 })
	sent := []text{{"a"}, {"b"}}
	for i := range sent {
		check(t, p.Publish(&sent[i]))
		spinUntil(t, n, "the message", func() bool { return len(*witness) > i })
	}
	if len(heard) > 0 {
		t.Fatalf("Spin handed over %v", heard)
	}
	spinUntil(t, n, "the collected messages", func() bool { s.Drain(); return slices.Equal(heard, sent) })
}

func TestALateSubscriberGetsALargeLatchedMap(t *testing.T) {
	n := start(t)
	grid := msg.OccupancyGrid{Data: make([]int8, 4000*4000)}
	for i := range grid.Data {
		grid.Data[i] = int8(i % 101)
	}
	p := must(NewPublisher[msg.OccupancyGrid](n, msg.OccupancyGridType, "map", QoS{Reliable: true, Latched: true, Depth: 1}))
	check(t, p.Publish(&msg.OccupancyGrid{}))
	check(t, p.Publish(&grid))
	got := collect[msg.OccupancyGrid](n, msg.OccupancyGridType, "map")
	spinUntil(t, n, "the map", func() bool { return len(*got) > 0 })
	if !slices.Equal((*got)[0].Data, grid.Data) {
		t.Errorf("the first map heard, of %d cells, is not the last one published", len((*got)[0].Data))
	}
}

func TestQoSDecidesWhoIsMatched(t *testing.T) {
	n := start(t)
	ignore := func(*text, Info) {}
	wantsReliable := must(Subscribe(n, stringType, "talk", QoS{Reliable: true}, ignore))
	wantsLatched := must(Subscribe(n, stringType, "talk", QoS{Latched: true}, ignore))
	content := must(Subscribe(n, stringType, "talk", QoS{}, ignore))
	p := must(NewPublisher[text](n, stringType, "talk", QoS{}))
	spinUntil(t, n, "a match", func() bool { return content.Publishers() == 1 && p.Subscribers() == 1 })
	if wantsReliable.Publishers()+wantsLatched.Publishers() != 0 {
		t.Error("a best-effort, volatile publisher matched a subscription that asks for more")
	}
}

// relay publishes a message again each time it is heard, count times in all.
func relay[T any](t testing.TB, n *Node, typeName string, message *T) func(count int) {
	var left int
	var stop func()
	qos := QoS{Reliable: true}
	p := must(NewPublisher[T](n, typeName, "relay", qos))
	s := must(Subscribe(n, typeName, "relay", qos, func(m *T, _ Info) {
		left--
		if left == 0 {
			stop()
		} else {
			check(t, p.Publish(m))
		}
	}))
	spinUntil(t, n, "a match", func() bool { return p.Subscribers() == 1 && s.Publishers() == 1 })
	return func(count int) {
		ctx, cancel := context.WithTimeout(t.Context(), 4*patience)
		defer cancel()
		left, stop = count, cancel
		check(t, p.Publish(message))
		check(t, n.Spin(ctx))
		if left > 0 {
			t.Fatalf("%d of %d messages never came", left, count)
		}
	}
}

// wantNoLeak fails if run keeps as much as a quarter of malloc's smallest block per turn.
func wantNoLeak(t *testing.T, turns int, run func(turns int)) {
	t.Helper()
	run(turns / 10) // fills the middleware's pools
	before := cmem.InUse()
	run(turns)
	grown := cmem.InUse() - before
	t.Logf("the C heap grew by %d bytes in %d turns", grown, turns)
	if grown > 8*turns {
		t.Error("C memory leaks")
	}
}

func TestMessagesLeakNoCMemory(t *testing.T) {
	status := msg.DiagnosticStatus{Name: "robot", Values: []msg.KeyValue{{Key: "key", Value: "value"}}}
	message := msg.DiagnosticArray{Header: msg.Header{FrameID: "map"}, Status: []msg.DiagnosticStatus{status}}
	wantNoLeak(t, 100_000, relay(t, start(t), msg.DiagnosticArrayType, &message))
}

func BenchmarkPublishAndReceive(b *testing.B) {
	b.Run("word", func(b *testing.B) { benchmarkRelay(b, stringType, &text{"bid"}) })
	b.Run("path of 1000 poses", func(b *testing.B) {
		benchmarkRelay(b, msg.PathType, &msg.Path{Poses: make([]msg.PoseStamped, 1000)})
	})
	b.Run("map of 4000 by 4000", func(b *testing.B) {
		benchmarkRelay(b, msg.OccupancyGridType, &msg.OccupancyGrid{Data: make([]int8, 4000*4000)})
	})
}

func benchmarkRelay[T any](b *testing.B, typeName string, message *T) {
	run := relay(b, start(b), typeName, message)
	b.ResetTimer()
	run(b.N)
}
