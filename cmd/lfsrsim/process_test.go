//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/lfsrsim/lfsrsim/internal/testing/testtools"
	"github.com/stretchr/testify/require"
)

// withSimulator returns a folder in which vvp is the given script and iverilog does nothing.
func withSimulator(t *testing.T, script string) (dir, environment string) {
	dir = t.TempDir()
	require.NoError(t, os.Mkdir(filepath.Join(dir, "tmp"), 0o777))
	require.NoError(t, os.WriteFile(filepath.Join(dir, "iverilog"), []byte("#!/bin/sh\n"), 0o777))
	require.NoError(t, os.WriteFile(filepath.Join(dir, "vvp"), []byte("#!/bin/sh\n"+strings.ReplaceAll(script, "DIR", dir)), 0o777))
	return dir, "PATH='" + dir + "':$PATH TMPDIR='" + dir + "/tmp' "
}

const hangs = "sleep 100 & echo $! >DIR/pid.new; mv DIR/pid.new DIR/pid; wait"

func requireNothingLeft(t *testing.T, dir string) {
	t.Helper()
	require.Empty(t, mustRun(t, dir, "ls -A tmp"))
	if text, err := os.ReadFile(filepath.Join(dir, "pid")); err == nil {
		require.Eventually(t, func() bool {
			state, _ := exec.Command("ps", "-o", "stat=", "-p", strings.TrimSpace(string(text))).Output()
			return len(state) == 0 || state[0] == 'Z'
		}, 10*time.Second, 20*time.Millisecond, "the simulator's child is still running")
	}
}

func TestBrokenSimulatorIsNeverAPass(t *testing.T) {
	for script, want := range map[string]string{
		"exit 0":                          "printed nothing",
		"echo PASS prbs7: 5 cycles match": "ended before the bench gave its verdict",
		"kill -9 $$":                      "killed",
		"echo oops; exit 7":               "status 7",
		hangs:                             "stopped after 1s",
	} {
		dir, environment := withSimulator(t, script)
		line := "lfsrsim verify prbs7 --sim iverilog --no-battery"
		if script == hangs {
			line += " --timeout 1s"
		}
		stdout, stderr, status := shellRun(t, dir, environment+line)
		require.Equal(t, exitToolFailed, status, stderr)
		require.Contains(t, stderr, want)
		require.Contains(t, stdout, "Not verified")
		requireNothingLeft(t, dir)
	}
}

// withTool is withSimulator, with one more program replaced by a script.
func withTool(t *testing.T, program, script string) (dir, environment string) {
	dir, environment = withSimulator(t, "")
	require.NoError(t, os.WriteFile(filepath.Join(dir, program), []byte("#!/bin/sh\n"+strings.ReplaceAll(script, "DIR", dir)), 0o777))
	return dir, environment
}

func TestEveryBrokenToolIsReported(t *testing.T) {
	testtools.Require(t, "make", "g++")
	for program, line := range map[string]string{
		"iverilog": "verify prbs7 --sim iverilog --no-battery", "verilator": "verify prbs7 --sim verilator --no-battery", "ghdl": "verify prbs7 --sim ghdl --no-battery",
		"yosys": "synth prbs7 --seeds 0",
	} {
		for _, script := range []string{"exit 0", "exit 1", "kill -9 $$"} {
			dir, environment := withTool(t, program, script)
			_, stderr, status := shellRun(t, dir, environment+"lfsrsim "+line)
			require.Equal(t, exitToolFailed, status, "%s: %s: %s", program, script, stderr)
			requireNothingLeft(t, dir)
		}
	}
}

// The real simulator prints PASS here, and only then goes wrong.
func TestCrashAfterTheVerdictIsNotAPass(t *testing.T) {
	testtools.Require(t, "ghdl")
	ghdl, err := exec.LookPath("ghdl")
	require.NoError(t, err)
	for after, want := range map[string]int{"exit 0": exitOK, "exit 1": exitToolFailed, "kill -9 $$": exitToolFailed} {
		dir, environment := withTool(t, "ghdl", "'"+ghdl+`' "$@"; [ "$1" = --elab-run ] || exit 0; `+after)
		_, stderr, status := shellRun(t, dir, environment+"lfsrsim verify prbs7 -n 50 --sim ghdl --no-battery")
		require.Equal(t, want, status, stderr)
	}
}

func TestOldVerilatorIsNamed(t *testing.T) {
	testtools.Require(t, "make", "g++")
	dir, environment := withTool(t, "verilator", `[ "$1" = --version ] && echo Verilator 4.038 2020-07-11`)
	_, stderr, status := shellRun(t, dir, environment+"lfsrsim verify prbs7 --sim verilator --no-battery")
	require.Equal(t, exitToolFailed, status)
	require.Contains(t, stderr, "Verilator 4.038 is too old")
}

// interrupt starts a command, sends Ctrl-C once a file that matches pattern exists, and
// wants the exit status for that.
func interrupt(t *testing.T, dir, line, pattern string) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "bash", "-c", line)
	cmd.Dir = dir
	require.NoError(t, cmd.Start())
	require.Eventually(t, func() bool {
		found, _ := filepath.Glob(filepath.Join(dir, pattern))
		return found != nil
	}, time.Minute, 5*time.Millisecond)
	require.NoError(t, cmd.Process.Signal(os.Interrupt))
	require.EqualError(t, cmd.Wait(), "exit status "+strconv.Itoa(exitInterrupted))
}

func TestInterruptStopsChildTools(t *testing.T) {
	dir, environment := withSimulator(t, hangs)
	interrupt(t, dir, environment+"exec lfsrsim verify prbs7 --sim iverilog", "pid")
	requireNothingLeft(t, dir)
}

func TestInterruptLeavesTheOldFile(t *testing.T) {
	dir := t.TempDir()
	interrupt(t, dir, "echo old >out; exec lfsrsim gen prbs31 -n 1e10 --engine cycle --format packed -o out --force", ".lfsrsim-*")
	require.Equal(t, "out\nold\n", mustRun(t, dir, "ls -A; cat out"))
}

func TestFullDiskLeavesTheOldFile(t *testing.T) {
	dir := t.TempDir()
	_, stderr, status := shellRun(t, dir, "echo old >out; ulimit -f 8; lfsrsim gen prbs31 -n 1e6 -o out --force")
	require.Equal(t, exitBadInput, status)
	require.Contains(t, stderr, "cannot write out")
	require.Equal(t, "out\nold\n", mustRun(t, dir, "ls -A; cat out"))

	_, _, status = shellRun(t, dir, "ulimit -f 8; lfsrsim hdl prbs31 -w 64 -o rtl")
	require.Equal(t, exitBadInput, status)
	require.Empty(t, mustRun(t, dir, "ls -A rtl"))

	_, stderr, status = shellRun(t, dir, "ulimit -f 0; lfsrsim info prbs7 >out")
	require.Equal(t, exitBadInput, status, stderr)
}

func TestFullOutputIsAnError(t *testing.T) {
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip("this system has no /dev/full")
	}
	for _, line := range []string{
		"list", "hdl prbs7", "draw prbs7", "gen prbs31 -w 32 --format raw", "trace prbs7 -n 1e12", "find 40 --all",
		"verify prbs7 --sim none --no-battery", "gen prbs7 -o /dev/full", "test taus88 --test chi-square --report /dev/full",
	} {
		_, stderr, status := shellRun(t, "", "lfsrsim "+line+" >/dev/full")
		require.Equal(t, exitBadInput, status, line)
		require.Contains(t, stderr, "no space left", line)
	}
}

func TestReadOnlyFolder(t *testing.T) {
	dir, environment := withSimulator(t, "")
	if os.Geteuid() == 0 {
		environment += "setpriv --bounding-set -dac_override " // or root could write anyway
	}
	if _, _, status := shellRun(t, dir, "chmod 555 tmp && "+environment+"test ! -w tmp"); status != 0 {
		t.Skip("no folder can be made read-only for this user")
	}
	for _, line := range []string{
		"gen prbs7 -o tmp/a", "hdl prbs7 -o tmp", "hdl prbs7 -o tmp/rtl", "draw prbs7 -o tmp/a.svg", "trace prbs7 --format vcd -o tmp/a.vcd",
		"test taus88 --test chi-square --report tmp/a.html", "verify prbs7 --sim none -o tmp --no-battery",
		"verify prbs7 --sim iverilog --no-battery", // tmp is also its TMPDIR
	} {
		_, stderr, status := shellRun(t, dir, environment+"lfsrsim "+line)
		require.Equal(t, exitBadInput, status, line)
		require.Regexp(t, "permission denied; .*writable", stderr, line)
		requireNothingLeft(t, dir)
	}
}

// Each command runs with 1 GB of memory and 10 s of processor time, so a refusal that came only
// after the work had begun would be killed instead.
func TestLimitsAreCheckedFirst(t *testing.T) {
	if build, ok := debug.ReadBuildInfo(); ok && slices.Contains(build.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("the race detector's own memory does not fit under the cap")
	}
	for want, lines := range map[string][]string{
		"limit of 1048576": {
			"info x^999999999+1", "gen taps:999999999,3", "gen scipy:999999999:3", "find 1e9",
			"poly mul x^1048576 x^1048576", "poly pow x+1 2^60000",
		},
		"limit of 2^20": {"gen tausworthe:r=3,q=2^40", "gen lagged-fibonacci:j=3,k=2^40,m=8"},
		"limit of 65536": {
			"hdl x^1048576+x^3+1", "trace x^1048576+x^3+1", "verify x^1048576+x^3+1", "gen x^1048576+x^3+1 --engine cycle",
		},
		"limit of 4096": {"hdl prbs7 -w 1e9", "hdl gps-ca -w 1e9", "gen tausworthe:l=1e6", "identify /dev/zero --width 1e9"},
		"limit of 2^65536": {
			"gen prbs7 --skip 2^99999999999", "trace prbs7 --skip 2^99999999999", "draw prbs7 --cycle 2^99999999999",
		},
		"limit of 4194304": {"hdl koopman:2^65536-1 -w 4096"},
		"limit of 64 MiB": {
			"compare prbs7 <(tr '\\0' 1 </dev/zero)", "test --input <(tr '\\0' 1 </dev/zero)",
			"trace prbs7 --stimulus /dev/zero",
		},
	} {
		for _, line := range lines {
			stdout, stderr, status := shellRun(t, "", "ulimit -d 1000000 -t 10; lfsrsim "+line)
			require.Equal(t, exitBadInput, status, "%s: %s", line, stderr)
			require.Contains(t, stderr, want, line)
			require.Empty(t, stdout, line)
		}
	}
}

func TestClosedPipeIsQuiet(t *testing.T) {
	for _, line := range []string{"gen prbs31 -w 32 --format raw", "gen prbs7 -n 1e12", "trace prbs7 -n 1e12", "find 40 --all"} {
		stdout, stderr, status := shellRun(t, "", "lfsrsim "+line+" | head -c 5")
		require.Len(t, stdout, 5)
		require.Empty(t, stderr)
		require.Zero(t, status)
	}
}
