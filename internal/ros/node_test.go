//go:build ros

package ros

import (
	"context"
	"errors"
	"os"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"auction_routing/internal/ros/msg"
)

func TestRemappingAndTheGraph(t *testing.T) {
	n := start(t, "-r", "__ns:=/tb1", "-r", "__node:=bidder", "-r", "talk:=/chat", "--enclave", "/fleet", "--", "own")
	p := must(NewPublisher[text](n, stringType, "talk", QoS{}))
	s := must(Serve(n, msg.TriggerType, "~/pause", func(*msg.TriggerRequest, func(*msg.TriggerResponse)) {}))
	a := must(NewActionClient[order, series](n, countType, "count"))
	got := []string{n.Namespace(), n.FullName(), p.Name(), s.Name(), a.Name()}
	if want := []string{"/tb1", "/tb1/bidder", "/chat", "/tb1/bidder/pause", "/tb1/count"}; !slices.Equal(got, want) {
		t.Errorf("got names %q, want %q", got, want)
	}

	other := must(Init(nil, "other"))
	defer func() { check(t, other.Close()) }()
	spinUntil(t, other, "discovery", func() bool {
		return slices.Equal(must(other.Topics(stringType)), []string{"/chat"})
	})
}

func TestBadArgumentsAndNamesAreNamed(t *testing.T) {
	n := start(t)
	for want, args := range map[string][]string{
		`unknown ROS argument "--bogus"`: {"-r", "a:=b", "--bogus"},
		"missing.yaml":                   {"--params-file", "missing.yaml"},
		"__ns:=/tb-1":                    {"-r", "__ns:=/tb-1"},
		"loud":                           {"--log-level", "loud"},
	} {
		_, err := Init(append([]string{"--ros-args"}, args...), "node")
		wantError(t, err, want)
	}
	_, err := Init(nil, "bad name")
	wantError(t, err, "node name")
	_, err = NewPublisher[text](n, stringType, "bad topic", QoS{})
	wantError(t, err, "advertise bad topic", "must not contain")
}

func TestPostsRunInOrderFromAnyGoroutine(t *testing.T) {
	const posters, posts = 4, 5000
	n := start(t)
	ctx, stop := context.WithTimeout(t.Context(), patience)
	var next [posters]int
	var group sync.WaitGroup
	for poster := range posters {
		group.Go(func() {
			for i := range posts {
				n.Post(func() {
					if next[poster] == i {
						next[poster]++
					}
				})
			}
		})
	}
	go func() { group.Wait(); n.Post(stop) }()
	check(t, n.Spin(ctx))
	if want := [posters]int{posts, posts, posts, posts}; next != want || !errors.Is(ctx.Err(), context.Canceled) {
		t.Errorf("ran %v in order before %v, want %v", next, ctx.Err(), want)
	}
}

func TestAFloodStarvesNobody(t *testing.T) {
	n := start(t)
	flood := must(NewPublisher[text](n, stringType, "flood", latched))
	var repost func()
	repost = func() { n.Post(repost) }
	var quiet *[]text
	must(Subscribe(n, stringType, "flood", latched, func(m *text, _ Info) {
		check(t, flood.Publish(m)) // so the queue is never empty
		if quiet == nil {
			repost()
			quiet = collect[text](n, stringType, "quiet")
			check(t, must(NewPublisher[text](n, stringType, "quiet", latched)).Publish(&text{}))
		}
	}))
	for range 50 {
		check(t, flood.Publish(&text{}))
	}
	spinUntil(t, n, "the quiet topic", func() bool { return quiet != nil && len(*quiet) > 0 })
}

// wantIdle fails if a node with nothing to do keeps waking up.
func wantIdle(t *testing.T, n *Node) {
	t.Helper()
	wakes := 0
	counter := n.waiters[len(n.waiters)-1].serve
	n.waiters[len(n.waiters)-1].serve = func() error { wakes++; return counter() }
	ctx, stop := context.WithTimeout(t.Context(), 200*time.Millisecond)
	defer stop()
	check(t, n.Spin(ctx))
	if wakes > 10 {
		t.Errorf("an idle node woke %d times", wakes)
	}
}

func TestAnIdleNodeSleeps(t *testing.T) {
	n := start(t)
	got := collect[text](n, stringType, "talk")
	check(t, must(NewPublisher[text](n, stringType, "talk", latched)).Publish(&text{}))
	n.Post(func() {})
	spinUntil(t, n, "the message", func() bool { return len(*got) > 0 })
	wantIdle(t, n)
}

func TestCloseIsSafeWhileOthersUseTheNode(t *testing.T) {
	n := start(t)
	p := must(NewPublisher[text](n, stringType, "talk", QoS{}))
	var group sync.WaitGroup
	for range 3 {
		group.Go(func() {
			for !errors.Is(p.Publish(&text{"hello"}), ErrClosed) {
				n.Logger().Debug("published")
				n.Post(func() {})
			}
		})
	}
	ran := false
	n.Post(func() {
		wantError(t, n.Close(), "spinning")
		wantError(t, n.Spin(t.Context()), "already spinning")
		ran = true
	})
	spinUntil(t, n, "the post", func() bool { return ran })
	check(t, n.Close())
	group.Wait()

	n.Logger().Info("logging outlives the node")
	_, err := NewPublisher[text](n, stringType, "late", QoS{})
	if !errors.Is(err, ErrClosed) || !errors.Is(n.Spin(t.Context()), ErrClosed) || p.Subscribers() != 0 {
		t.Errorf("a closed node still works; a new publisher gave %v", err)
	}
}

func TestRclpyGetsTypeDescriptions(t *testing.T) {
	if os.Getenv("ROS_DISTRO") == "humble" {
		t.Skip("Humble has no type descriptions")
	}
	n := start(t)
	spinUntil(t, n, "the peer", startPeer(t, "type_description"))
}

func TestAnExitDoesNotWaitForHungMiddleware(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for takes, want := range map[time.Duration]time.Duration{time.Second: time.Second, time.Hour: exitPatience} {
			n := &Node{cleanups: []cleanup{{run: func() error {
				select {
				case <-time.After(takes):
				case <-t.Context().Done():
				}
				return nil
			}}}}
			began := time.Now()
			n.CloseAtExit()
			if waited := time.Since(began); waited != want {
				t.Errorf("waited %v for a close that takes %v, want %v", waited, takes, want)
			}
		}
	})
}
