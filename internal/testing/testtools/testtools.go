// Package testtools gives tests the outside programs that they need.
package testtools

import (
	"os"
	"os/exec"
	"testing"

	"github.com/lfsrsim/lfsrsim/internal/tool"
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

// measuredYosys is the release on which the LUT counts in the tests and the manual were measured.
const measuredYosys = "0.23"

// RequireMeasuredYosys skips a test that pins LUT counts, if another Yosys is installed.
func RequireMeasuredYosys(t testing.TB) {
	t.Helper()
	Require(t, "yosys")
	if version := tool.Yosys.VersionOf(t.Context(), 0); version != measuredYosys {
		t.Skipf("the counts were measured on Yosys %s, and this is %s", measuredYosys, version)
	}
}
