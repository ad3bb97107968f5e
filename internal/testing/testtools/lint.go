package testtools

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Complaints returns all that the linters and Yosys say against one HDL file.
func Complaints(t testing.TB, name string, text []byte) string {
	t.Helper()
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, name), text, 0o666); err != nil {
		t.Fatal(err)
	}
	standard, flag := "-g2001", ""
	if filepath.Ext(name) == ".sv" {
		standard, flag = "-g2012", "-sv "
	}
	commands := [][]string{
		{"verilator", "--lint-only", "-Wall", name},
		{"iverilog", "-Wall", standard, "-o", "out", name},
		{"yosys", "-q", "-p", "read_verilog " + flag + name + "; proc; check -assert; select -assert-none t:*latch*"},
	}
	if filepath.Ext(name) == ".vhd" {
		commands = nil
		for _, std := range []string{"--std=93", "--std=08"} {
			commands = append(commands, []string{"ghdl", "-a", std, "-Wunused", "-Wbinding", "-Wothers", "-Wstatic", name})
		}
	}
	var complaints strings.Builder
	for _, command := range commands {
		Require(t, command[0])
		cmd := exec.CommandContext(t.Context(), command[0], command[1:]...)
		cmd.Dir = dir
		if output, err := cmd.CombinedOutput(); err != nil || len(output) > 0 {
			complaints.WriteString(command[0] + ": " + string(output))
		}
	}
	return complaints.String()
}

// Lint fails the test if any tool has a complaint about the file.
func Lint(t testing.TB, name string, text []byte) {
	t.Helper()
	if complaints := Complaints(t, name, text); complaints != "" {
		t.Fatalf("%.3000s\nin:\n%.8000s", complaints, text)
	}
}
