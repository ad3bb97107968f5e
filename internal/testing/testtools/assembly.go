package testtools

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// RequireFreshAssembly runs the avo generator in the current folder, and fails the test unless
// the package in dir holds what it writes, as kernel_amd64.s and kernel_decl_amd64.go.
func RequireFreshAssembly(t testing.TB, dir string) {
	t.Helper()
	// The first line holds the command, whose paths differ here.
	body := func(path string) string {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		_, rest, _ := strings.Cut(string(text), "\n")
		return rest
	}
	fresh := t.TempDir()
	code, stubs := filepath.Join(fresh, "kernel_amd64.s"), filepath.Join(fresh, "kernel_decl_amd64.go")
	Run(t, ".", "go", "run", ".", "-out", code, "-stubs", stubs, "-pkg", filepath.Base(dir))
	for _, path := range []string{code, stubs} {
		if committed := filepath.Join(dir, filepath.Base(path)); body(path) != body(committed) {
			t.Errorf("%s is stale; run go generate ./...", committed)
		}
	}
}
