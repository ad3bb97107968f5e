package main

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/lfsrsim/lfsrsim/internal/testing/testtools"
	"github.com/rogpeppe/go-internal/testscript"
	"github.com/spf13/cobra"
	"github.com/stretchr/testify/require"
)

// TestMain puts the real command on the PATH, so that tests run it as users do.
func TestMain(m *testing.M) {
	testtools.UseCompilerCache()
	testscript.Main(m, map[string]func(){"lfsrsim": main})
}

func TestScripts(t *testing.T) {
	root, err := filepath.Abs("../..")
	require.NoError(t, err)
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Setenv("ROOT", root)
			env.Setenv("ONLY_LFSRSIM", filepath.SplitList(env.Getenv("PATH"))[0])
			for _, name := range []string{"OBJCACHE", "HOME", "GOFLAGS", "GOCACHE", "GOPATH", "GOPROXY"} {
				env.Setenv(name, os.Getenv(name))
			}
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": status},
		// [missing:iverilog,ghdl] guards a skip, and under make test is an error instead.
		Condition: func(condition string) (bool, error) {
			for program := range strings.SplitSeq(strings.TrimPrefix(condition, "missing:"), ",") {
				if _, err := exec.LookPath(program); err != nil && testtools.Strict() {
					return false, err
				} else if err != nil {
					return true, nil
				}
			}
			return false, nil
		},
	})
}

// status N ARG... runs lfsrsim and wants that exit status.
func status(ts *testscript.TestScript, _ bool, args []string) {
	got, err := 0, ts.Exec("lfsrsim", args[1:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		got = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(got) != args[0] || strings.Contains(ts.ReadFile("stderr"), "goroutine ") {
		ts.Fatalf("exit status %d, want %s and no panic", got, args[0])
	}
	if flags := foreignFlags(args[1:], ts.ReadFile("stdout")+ts.ReadFile("stderr")); flags != nil {
		ts.Fatalf("the output suggests %v, which this command does not take; name the command that does", flags)
	}
}

// shellRun runs a line as a user would type it, and returns its output and exit status.
func shellRun(t *testing.T, dir, line string) (stdout, stderr string, status int) {
	t.Helper()
	var out, errs bytes.Buffer
	cmd := exec.CommandContext(t.Context(), "bash", "-o", "pipefail", "-c", line)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &out, &errs
	if _, exited := errors.AsType[*exec.ExitError](cmd.Run()); !exited {
		require.NotNil(t, cmd.ProcessState, line)
	}
	return out.String(), errs.String(), cmd.ProcessState.ExitCode()
}

// mustRun is shellRun for a line that has to succeed.
func mustRun(t *testing.T, dir, line string) string {
	t.Helper()
	stdout, stderr, status := shellRun(t, dir, line)
	require.Zero(t, status, "%s\n%s%s", line, stdout, stderr)
	return stdout
}

func TestHelpExamplesWork(t *testing.T) {
	testtools.Require(t, "iverilog", "verilator", "ghdl", "yosys")
	root := newRoot(&console{})
	for _, cmd := range append([]*cobra.Command{root}, root.Commands()...) {
		t.Run(cmd.Name(), func(t *testing.T) {
			t.Parallel()
			require.Contains(t, cmd.Example, "lfsrsim ")
			if cmd.Name() == "step" {
				return // it needs a terminal, and has its own test
			}
			dir := t.TempDir()
			for line := range strings.Lines(cmd.Example) {
				mustRun(t, dir, line)
			}
		})
	}
}

// Each example core must be what the command in its own header writes today.
func TestExamplesAreFresh(t *testing.T) {
	dir := t.TempDir()
	mustRun(t, "../../examples", "sh regenerate.sh '"+dir+"'")
	mustRun(t, "../../examples", "diff -r hdl '"+dir+"'")
	cores, err := filepath.Glob(dir + "/*/*.core")
	require.NoError(t, err)
	require.NotEmpty(t, cores)
	for _, core := range cores {
		sources, err := filepath.Glob(strings.TrimSuffix(core, "core") + "*v*")
		require.NoError(t, err)
		text, err := os.ReadFile(sources[0])
		require.NoError(t, err)
		_, command, _ := strings.Cut(strings.Split(string(text), "\n")[2], "$ ")
		require.Equal(t, string(text), mustRun(t, dir, command))
	}
}

func TestExamplesPassTheirBenches(t *testing.T) {
	testtools.Require(t, "iverilog", "ghdl")
	makefiles, err := filepath.Glob("../../examples/hdl/*/Makefile")
	require.NoError(t, err)
	for _, makefile := range makefiles {
		require.Contains(t, mustRun(t, filepath.Dir(makefile), "make"), "PASS ")
	}
}
