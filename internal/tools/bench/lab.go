package main

import (
	"bytes"
	"embed"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

//go:embed peers
var peers embed.FS

// A lab is a scratch folder that holds the peers' drivers, with lfsrsim on the PATH.
type lab struct{ dir, path string }

func newLab(program string) *lab {
	l := &lab{check(os.MkdirTemp("/tmp", "lfsrsim-bench-")), filepath.Dir(program) + ":" + os.Getenv("PATH")}
	check(0, os.CopyFS(l.dir, check(fs.Sub(peers, "peers"))))
	return l
}

// sh runs a shell line and returns its standard output.
func (l *lab) sh(format string, args ...any) string {
	var stdout, stderr bytes.Buffer
	cmd := exec.Command("bash", "-o", "pipefail", "-c", fmt.Sprintf(format, args...))
	cmd.Dir, cmd.Stdout, cmd.Stderr, cmd.Env = l.dir, &stdout, &stderr, append(os.Environ(), "PATH="+l.path)
	if err := cmd.Run(); err != nil {
		check(0, fmt.Errorf("%s: %w\n%s%s", cmd.Args[4], err, &stdout, &stderr))
	}
	return stdout.String()
}

// timeAll returns the best of three wall times for a line, and its output.
func (l *lab) timeAll(format string, args ...any) (best time.Duration, output string) {
	for i := range 3 {
		start := time.Now()
		output = l.sh(format, args...)
		if took := time.Since(start); i == 0 || took < best {
			best = took
		}
	}
	return best, output
}

// time is timeAll on one core.
func (l *lab) time(format string, args ...any) (time.Duration, string) {
	return l.timeAll("taskset -c 0 "+format, args...)
}

// peakMemory returns the most that a command held in RAM, in bytes.
func (l *lab) peakMemory(format string, args ...any) int64 {
	output := l.sh("/usr/bin/time -o peak -f %%M "+format+" >/dev/null; tail -n 1 peak", args...)
	return 1024 * check(strconv.ParseInt(strings.TrimSpace(output), 10, 64))
}
