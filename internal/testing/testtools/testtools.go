// Package testtools gives tests the outside programs that they need.
package testtools

import (
	"os"
	"os/exec"
	"testing"
)

// UseCompilerCache lets Verilator reuse its compiled runtime, which makes a run ten times faster.
func UseCompilerCache() {
	if _, err := exec.LookPath("ccache"); err == nil {
		os.Setenv("OBJCACHE", "ccache")
	}
}

// Strict reports whether a missing program fails a test, as it does under make test.
func Strict() bool { return os.Getenv("LFSRSIM_REQUIRE_TOOLS") != "" }

// Require skips the test if a program is missing, or fails it if [Strict].
func Require(t testing.TB, programs ...string) {
	t.Helper()
	UseCompilerCache()
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil && Strict() {
			t.Fatalf("%s is not installed", program)
		} else if err != nil {
			t.Skipf("%s is not installed; make test installs it", program)
		}
	}
}

// Run runs a program in dir, fails the test if it fails, and returns what it printed.
func Run(t testing.TB, dir, program string, args ...string) string {
	t.Helper()
	Require(t, program)
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir = dir
	output, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s %v: %v\n%.4000s", program, args, err, output)
	}
	return string(output)
}
