//go:build ros

package ros

import (
	"context"
	"testing"
)

type number struct{ Int64Value int64 }

func TestServicesWorkBothWaysWithRclpy(t *testing.T) {
	n := start(t)
	must(Serve(n, basicsType, "triple", func(request *number, reply func(*number)) {
		go reply(&number{3 * request.Int64Value})
	}))
	client := must(NewClient[number, number](n, basicsType, "double"))
	if client.Ready() {
		t.Error("the client is ready before there is a server")
	}
	startPeer(t, "service")
	spinUntil(t, n, "the server", client.Ready)

	const calls = 5
	answers := map[int64]int64{}
	for i := range int64(calls) {
		forget := must(client.Call(&number{i}, func(response *number) { answers[i] = response.Int64Value }))
		if i == 0 {
			forget()
		}
	}
	spinUntil(t, n, "the last answer", func() bool { return answers[calls-1] != 0 })
	for i, answer := range answers {
		if answer != 2*i {
			t.Errorf("call %d got the answer %d", i, answer)
		}
	}
	if _, answered := answers[0]; answered || len(answers) != calls-1 || len(client.calls.pending) != 0 {
		t.Errorf("got answers %v with %d pending, want all but the forgotten first", answers, len(client.calls.pending))
	}
}

func TestBurstsOfCallsAreAnsweredAndLeakNoCMemory(t *testing.T) {
	const burst = 100
	n := start(t)
	must(Serve(n, basicsType, "echo", func(request *number, reply func(*number)) { reply(request) }))
	client := must(NewClient[number, number](n, basicsType, "echo"))
	spinUntil(t, n, "the server", client.Ready)
	wantNoLeak(t, 10_000, func(calls int) {
		for range calls / burst {
			ctx, stop := context.WithTimeout(t.Context(), patience)
			left := burst
			for range burst {
				must(client.Call(&number{}, func(*number) {
					left--
					if left == 0 {
						stop()
					}
				}))
			}
			check(t, n.Spin(ctx))
			stop()
			if left > 0 {
				t.Fatalf("%d calls were not answered", left)
			}
		}
	})
}
