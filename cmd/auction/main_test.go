package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"auction_routing/internal/cli"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"auction": main})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("GORACE", "atexit_sleep_ms=0") // or each command takes a second
			return os.CopyFS(filepath.Join(env.WorkDir, "examples"), os.DirFS("../../examples"))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"refused": refused},
	})
}

// refused runs a command that must exit with the status for bad input.
func refused(ts *testscript.TestScript, _ bool, args []string) {
	err := ts.Exec(args[0], args[1:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); !ok || exit.ExitCode() != cli.ExitBadInput {
		ts.Fatalf("got %v, want exit status %d", err, cli.ExitBadInput)
	}
}

func TestManualListsEveryFlag(t *testing.T) {
	manual, err := os.ReadFile("../../docs/commands.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, cmd := range []*cobra.Command{solveCommand(), compareCommand(), simulateCommand(), checkCommand(), plotCommand()} {
		_, section, _ := strings.Cut(string(manual), "\n## auction "+cmd.Name())
		section, _, _ = strings.Cut(section, "\n## ")
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			if !strings.Contains(section, "--"+flag.Name) {
				t.Errorf("docs/commands.md lacks %s --%s", cmd.Name(), flag.Name)
			}
		})
	}
}
