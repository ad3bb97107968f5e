package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/lfsrsim/lfsrsim/internal/testing/testtools"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A pane is a command running in a tmux server of its own.
type pane struct {
	t      *testing.T
	socket string
}

func openPane(t *testing.T, line string) pane {
	testtools.Require(t, "tmux")
	// The path of t.TempDir can be too long for a socket.
	dir, err := os.MkdirTemp("", "step")
	require.NoError(t, err)
	p := pane{t, filepath.Join(dir, "socket")}
	t.Cleanup(func() {
		exec.Command("tmux", "-S", p.socket, "kill-server").Run()
		os.RemoveAll(dir)
	})
	p.tmux("new-session", "-d", "-x", "80", "-y", "24", "sh", "-c", "unset NO_COLOR; "+line+`; echo "exit status $?"; read line`)
	return p
}

func (p pane) tmux(args ...string) string {
	p.t.Helper()
	return testtools.Run(p.t, "", "tmux", append([]string{"-u", "-f", os.DevNull, "-S", p.socket}, args...)...)
}

func (p pane) press(keys ...string) { p.tmux(append([]string{"send-keys"}, keys...)...) }

func (p pane) await(texts ...string) {
	p.t.Helper()
	require.EventuallyWithT(p.t, func(t *assert.CollectT) {
		screen, err := exec.Command("tmux", "-u", "-S", p.socket, "capture-pane", "-p").Output()
		require.NoError(t, err)
		for _, text := range texts {
			require.Contains(t, string(screen), text)
		}
	}, 20*time.Second, 20*time.Millisecond)
}

const ansiColour = `\x1b\[([0-9]+;)*(3[0-8]|9[0-7])[;m]`

// The states are those of docs/conventions.md.
func TestStepInATerminal(t *testing.T) {
	t.Parallel()
	p := openPane(t, "lfsrsim step taps:5,3 --state 1")
	p.await("cycle 0 ", "state     01", "q quit")
	p.press("Right", "Right", "Right", "Right", "Left")
	p.await("cycle 3 ", "state     09  next 12", "┤0│◄┤1│◄┤0│◄┤0│◄┤1│")
	require.Regexp(t, ansiColour, p.tmux("capture-pane", "-p", "-e"))
	p.press("g", "10^30", "Enter", "f", "4", "Enter")
	p.await("state     12", "1 bit differs")
	p.tmux("resize-window", "-x", "24", "-y", "6")
	p.await("state     12", "? help  q quit")
	p.tmux("resize-window", "-x", "100", "-y", "30")
	p.await(strings.Repeat("─", 100), "┌!┐")
	p.press("0", "+", "+", "Space")
	p.await("space pause", "cycle 2")
	p.press("q")
	p.await("exit status 0")
}

func TestStepCancelsWithoutColour(t *testing.T) {
	t.Parallel()
	p := openPane(t, "NO_COLOR=1 lfsrsim step mt19937")
	p.await("cycle 0 ")
	p.press("Right", "f", "3", "Enter", "g", "4e9", "Enter")
	p.await("! newest", "going to cycle 4000000000")
	require.NotRegexp(t, ansiColour, p.tmux("capture-pane", "-p", "-e"))
	p.press("Escape")
	p.await("cancelled", "cycle 1 ")
	p.press("C-c")
	p.await("exit status 0")
}

func TestStepExamplesWork(t *testing.T) {
	t.Parallel()
	for line := range strings.SplitSeq(stepCommand(&console{}).Example, "\n") {
		p, cycle := openPane(t, line), "0"
		if strings.Contains(line, "--skip 10^30") {
			cycle = "1" + strings.Repeat("0", 30)
		}
		p.await("cycle "+cycle+" ", "q quit")
		p.press("q")
		p.await("exit status 0")
	}
}

func TestStepRefusals(t *testing.T) {
	for line, want := range map[string]string{
		"lfsrsim step prbs7":  "use lfsrsim trace",
		"lfsrsim step minstd": "has no circuit",
	} {
		stdout, stderr, status := shellRun(t, t.TempDir(), line)
		require.Equal(t, exitBadInput, status)
		require.Empty(t, stdout)
		require.Contains(t, stderr, want)
	}
}
