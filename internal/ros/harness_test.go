//go:build ros

package ros

import (
	"bytes"
	"context"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"
	"time"
)

const (
	patience    = 30 * time.Second
	stringType  = "std_msgs/msg/String"
	basicsType  = "test_msgs/srv/BasicTypes"
	countType   = "test_msgs/action/Fibonacci"
	rosoutType  = "rcl_interfaces/msg/Log"
	lastDomain  = 29
	pollingTime = 2 * time.Millisecond
)

var (
	latched = QoS{Reliable: true, Latched: true, Depth: 100}
	domain  int
)

type text struct{ Data string }

// isolate gives the test a DDS domain of its own, on this machine only.
func isolate(t testing.TB) {
	domain = domain%lastDomain + 1
	t.Setenv("ROS_DOMAIN_ID", strconv.Itoa(domain))
	t.Setenv("ROS_AUTOMATIC_DISCOVERY_RANGE", "LOCALHOST")
	if os.Getenv("ROS_DISTRO") == "humble" {
		t.Setenv("ROS_LOCALHOST_ONLY", "1")
	}
	t.Setenv("ROS_LOG_DIR", t.TempDir())
}

// start returns a node named "node" in a new domain.
func start(t testing.TB, rosArgs ...string) *Node {
	t.Helper()
	isolate(t)
	n, err := Init(append([]string{"test", "--ros-args"}, rosArgs...), "node")
	check(t, err)
	t.Cleanup(func() { check(t, n.Close()) })
	return n
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got error %v, want one with %q", err, part)
		}
	}
}

// spinUntil spins on the test's goroutine, so callbacks may touch its variables.
func spinUntil(t testing.TB, n *Node, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !done(); {
		if time.Now().After(deadline) {
			t.Fatalf("timed out waiting for %s", what)
		}
		ctx, cancel := context.WithTimeout(t.Context(), pollingTime)
		check(t, n.Spin(ctx))
		cancel()
	}
}

// collect returns the list to which a topic's messages are added.
func collect[T any](n *Node, typeName, topic string) *[]T {
	var got []T
	must(Subscribe(n, typeName, topic, latched, func(m *T, _ Info) { got = append(got, *m) }))
	return &got
}

// startPeer runs a role of testdata/peer.py, and returns a function that tells
// whether it has finished. A peer that fails, fails the test.
func startPeer(t *testing.T, role string) (finished func() bool) {
	var output bytes.Buffer
	cmd := exec.CommandContext(t.Context(), "python3", "testdata/peer.py", role)
	cmd.Stdout, cmd.Stderr = &output, &output
	cmd.Cancel = func() error { return cmd.Process.Signal(os.Interrupt) } // a killed peer litters /dev/shm
	cmd.WaitDelay = 2 * time.Second
	check(t, cmd.Start())
	exited := make(chan struct{})
	go func() {
		defer close(exited)
		if err := cmd.Wait(); err != nil && t.Context().Err() == nil {
			t.Errorf("peer %s: %v\n%s", role, err, &output)
		}
	}()
	t.Cleanup(func() { <-exited })
	return func() bool {
		select {
		case <-exited:
			return true
		default:
			return false
		}
	}
}
