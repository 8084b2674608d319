// Package cli holds what the commands share: the root command, signals, exit
// statuses and the way they print.
package cli

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"auction_routing/internal/cli/version"
)

// Exit statuses.
const (
	ExitOK          = 0
	ExitFailure     = 1
	ExitBadInput    = 2
	ExitInterrupted = 130
)

// signalGrace is how long further signals count as the first. Without a terminal,
// `ros2 launch` passes on a signal that its whole process group has had already.
const signalGrace = 4 * time.Second

// Root returns a program's top command, with --version and the given commands.
func Root(name, short, example string, commands ...*cobra.Command) *cobra.Command {
	root := &cobra.Command{
		Use:           name,
		Short:         short,
		Example:       example,
		Version:       version.Version,
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetVersionTemplate("{{.Root.Name}} {{.Version}}\n")
	for _, c := range commands {
		c.Version = version.Version
		root.AddCommand(c)
	}
	return root
}

// Run executes root and returns the exit status. SIGINT or SIGTERM cancels the
// command's context. A later one, after signalGrace, ends the process at once.
func Run(root *cobra.Command) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, func() { time.AfterFunc(signalGrace, stop) })

	started := false
	onStart(root, func() { started = true })
	cmd, err := root.ExecuteContextC(ctx)
	switch {
	case err == nil:
		return ExitOK
	case ctx.Err() != nil && errors.Is(err, context.Canceled):
		return ExitInterrupted
	}
	root.PrintErrf("%s: %s\n", root.Name(), printable(err.Error()))
	if !started {
		root.PrintErrf("See '%s --help'.\n", cmd.CommandPath())
		return ExitBadInput
	}
	if _, ok := errors.AsType[inputError](err); ok {
		return ExitBadInput
	}
	return ExitFailure
}

// onStart has every command call note before its work. Cobra has no other way
// to tell its own errors, about the command line, from those of a command.
func onStart(cmd *cobra.Command, note func()) {
	if run := cmd.RunE; run != nil {
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			note()
			return run(cmd, args)
		}
	}
	for _, child := range cmd.Commands() {
		onStart(child, note)
	}
}

// BadInput marks err as the user's to mend, which makes the exit status 2.
// It returns nil for nil.
func BadInput(err error) error {
	if err == nil {
		return nil
	}
	return inputError{err}
}

type inputError struct{ error }

func (e inputError) Unwrap() error { return e.error }

// Interruptible returns the error of work, or that of ctx if ctx ends first.
// The work is then left running, so the caller must be about to exit.
func Interruptible(ctx context.Context, work func() error) error {
	done := make(chan error, 1)
	go func() { done <- work() }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
		return ctx.Err()
	}
}
