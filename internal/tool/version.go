package tool

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
)

// Require returns nil if the tool is installed and not too old. A tool whose version cannot be
// read is let through, to be judged by what it then does.
func (t Tool) Require(ctx context.Context, timeout time.Duration) error {
	if err := t.Find(); err != nil || t.Least == "" {
		return err
	}
	if version := t.VersionOf(ctx, timeout); older(version, t.Least) {
		return &OldError{t, version}
	}
	return ctx.Err()
}

// An OldError is a tool that is installed, but too old.
type OldError struct {
	Tool    Tool
	Version string
}

func (e *OldError) Error() string {
	t := e.Tool
	return fmt.Sprintf("%s; install version %s or later, %s", strings.TrimSpace(t.Title+" "+e.Version+" is too old "+t.purpose), t.Least, t.source())
}

// Unwrap returns [ErrBroke].
func (e *OldError) Unwrap() error { return ErrBroke }

// older compares dotted numbers part by part, so that 0.9 is before 0.18. What is not such a
// number is not older than anything.
func older(version, than string) bool {
	a, b := parts(version), parts(than)
	return a != nil && slices.Compare(a, b) < 0
}

func parts(version string) (numbers []int) {
	for part := range strings.SplitSeq(version, ".") {
		n, err := strconv.Atoi(part)
		if err != nil {
			return nil
		}
		numbers = append(numbers, n)
	}
	if len(numbers) < 2 {
		return append(numbers, 0)
	}
	return numbers
}

var (
	// A wrapper may print numbers of its own first, so one after the tool's name comes first.
	afterName     = regexp.MustCompile(`(?m)(?:^(?:Yosys|Verilator|GHDL|Icarus Verilog version) |\(Version (?:nextpnr-)?)(\d+(?:\.\d+)+)`)
	versionNumber = regexp.MustCompile(`(\d+(?:\.\d+)+)`)

	// nextpnr built from a checkout gives only its commit or its date.
	buildName = regexp.MustCompile(`\((?:Version|git sha1) ([\w-]*[a-z][\w-]*|\d{7,})`)
)

func versionIn(output string) string {
	for _, pattern := range []*regexp.Regexp{afterName, versionNumber, buildName} {
		if found := pattern.FindStringSubmatch(output); found != nil {
			return found[1]
		}
	}
	return ""
}

// A binary is one state of a program's file, so that replacing it forgets its version.
type binary struct {
	path           string
	size, modified int64
}

var versions sync.Map // of binary to string

// VersionOf returns the installed version, or "" if the tool does not give one.
func (t Tool) VersionOf(ctx context.Context, timeout time.Duration) string {
	path, err := exec.LookPath(t.Programs[0])
	if err != nil {
		return ""
	}
	info, err := os.Stat(path)
	if err != nil {
		return ""
	}
	key := binary{path, info.Size(), info.ModTime().UnixNano()}
	if version, ok := versions.Load(key); ok {
		return version.(string)
	}
	w, err := NewWorkspace(timeout)
	if err != nil {
		return ""
	}
	defer w.Close()
	output, err := w.Run(ctx, t.Programs[0], t.Version)
	if err != nil {
		return "" // a number in its complaint may be some library's
	}
	version := versionIn(output)
	versions.Store(key, version)
	return version
}

// Install says how to get the tool on this system.
func (t Tool) Install() string { return t.installOn(runtime.GOOS) }

func (t Tool) installOn(system string) string {
	switch {
	case system == "linux":
		return "on Debian or Ubuntu, run: sudo apt-get install " + t.Debian
	case system == "darwin" && t.Homebrew != "":
		return "run: brew install " + t.Homebrew
	}
	return "install " + t.Title + ", " + t.source() + ", and put it on the PATH"
}

// source names a place that has a recent release, which the system's packages may not.
func (t Tool) source() string {
	return "for example from " + cmp.Or(t.Download, "YosysHQ's OSS CAD Suite")
}
