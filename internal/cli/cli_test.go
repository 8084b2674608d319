package cli

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"strings"
	"syscall"
	"testing"

	"github.com/spf13/cobra"

	"auction_routing/internal/cli/version"
)

func run(args string, work func(*cobra.Command) error) (status int, output string) {
	root := Root("tool", "", "", &cobra.Command{
		Use: "do", Args: cobra.NoArgs, RunE: func(cmd *cobra.Command, _ []string) error { return work(cmd) },
	})
	var out strings.Builder
	root.SetOut(&out)
	root.SetErr(&out)
	root.SetArgs(strings.Fields(args))
	status = Run(root)
	return status, out.String()
}

func TestExitStatus(t *testing.T) {
	for _, c := range []struct {
		args   string
		err    error
		status int
		output string
	}{
		{"do", BadInput(nil), ExitOK, ""},
		{"do", errors.New("broken\x1b[2J"), ExitFailure, "tool: broken\ufffd[2J\n"},
		{"do", fmt.Errorf("a: %w", BadInput(errors.New("b"))), ExitBadInput, "tool: a: b\n"},
		{"do --what", nil, ExitBadInput, "tool: unknown flag: --what\nSee 'tool do --help'.\n"},
		{"whatever", nil, ExitBadInput, "tool: unknown command \"whatever\" for \"tool\"\nSee 'tool --help'.\n"},
		{"--version", nil, ExitOK, "tool " + version.Version + "\n"},
		{"do --version", nil, ExitOK, "tool " + version.Version + "\n"},
	} {
		status, output := run(c.args, func(*cobra.Command) error { return c.err })
		if status != c.status || output != c.output {
			t.Errorf("%s, %v: got %d %q, want %d %q", c.args, c.err, status, output, c.status, c.output)
		}
	}
}

func TestSignalAbandonsWork(t *testing.T) {
	status, output := run("do", func(cmd *cobra.Command) error {
		return Interruptible(cmd.Context(), func() error {
			if err := syscall.Kill(os.Getpid(), syscall.SIGTERM); err != nil {
				return err
			}
			<-t.Context().Done()
			return nil
		})
	})
	if status != ExitInterrupted || output != "" {
		t.Errorf("got %d %q", status, output)
	}
}

// The test's own process dies if the second signal is not caught.
func TestASignalThatIsPassedOnCountsOnce(t *testing.T) {
	status, _ := run("do", func(cmd *cobra.Command) error {
		runtime.LockOSThread() // a signal to the caller's own thread arrives before the call returns
		defer runtime.UnlockOSThread()
		interrupt := func() error { return syscall.Tgkill(os.Getpid(), syscall.Gettid(), syscall.SIGINT) }
		err := interrupt()
		<-cmd.Context().Done()
		for range 1000 {
			runtime.Gosched()
			err = errors.Join(err, interrupt())
		}
		return err
	})
	if status != ExitOK {
		t.Errorf("got %d", status)
	}
}
