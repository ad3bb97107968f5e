package testbench

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"time"

	"github.com/lfsrsim/lfsrsim/hdlgen"
	"github.com/lfsrsim/lfsrsim/internal/outfile"
	"github.com/lfsrsim/lfsrsim/internal/setting"
	"github.com/lfsrsim/lfsrsim/internal/tool"
)

// A Mismatch is an output that differed. Values are hex, with x for an unknown digit.
type Mismatch struct {
	Cycle            int
	Port             string
	Expected, Actual string
}

// RunOptions adjust one run of a bench.
type RunOptions struct {
	Core    Source        // ignored if the bench has a Wiring
	Timeout time.Duration // for each program; 0 means 10 minutes
	Linger  int           // cycles to go on for after the first mismatch
	Waves   io.Writer     // receives a VCD, if not nil
}

// Run compiles and runs the bench. It returns no mismatch and no error only if the bench
// reported that it had matched every cycle.
func (s Simulator) Run(ctx context.Context, b *Bench, o RunOptions) ([]Mismatch, error) {
	if err := s.Require(ctx, o.Timeout); err != nil {
		return nil, err
	}
	l, err := b.layout()
	if err != nil {
		return nil, err
	}
	w, err := tool.NewWorkspace(o.Timeout)
	if err != nil {
		return nil, err
	}
	defer w.Close()
	j, err := l.stage(ctx, w.Dir, o)
	if err != nil {
		return nil, err
	}
	if !s.Reads(j.language) {
		return nil, fmt.Errorf("%s cannot run %s", s.Title(), j.language.Title())
	}
	attempt, err := s.build(ctx, w, j)
	if err != nil {
		return nil, err
	}
	command := s.start(j, attempt)
	output, err := w.Run(ctx, command[0], command[1:]...)
	mismatches, err := l.verdict(s, j, output, err)
	if err == nil && o.Waves != nil {
		err = copyWaves(o.Waves, filepath.Join(w.Dir, j.top+".vcd"))
	}
	return mismatches, err
}

var unsafeInName = regexp.MustCompile(`^-|[^\w.-]`)

// stage writes all that a run needs into dir.
func (l *layout) stage(ctx context.Context, dir string, o RunOptions) (job, error) {
	j := job{top: l.Name + "_tb", language: o.Core.Language, linger: o.Linger, waves: o.Waves != nil}
	files := []outfile.File{outfile.Bytes(l.Name+j.language.Extension(), o.Core.Text)}
	if l.Wiring != nil {
		j.language, j.foreign = l.Wiring.Module.Language, true
		files, j.includes = l.Wiring.Module.copies(l.SourceName(j.language))
	}
	bench, err := l.source(j.language)
	if err != nil {
		return j, err
	}
	// VHDL needs the core first. In Verilog, files with no timescale take the bench's.
	at := 0
	if j.language == hdlgen.VHDL {
		at = len(files)
	}
	files = slices.Insert(files, at, outfile.Bytes(l.SourceName(j.language), bench))
	for _, f := range files {
		j.files = append(j.files, f.Name)
	}
	return j, outfile.Write(ctx, dir, true, append(files, outfile.File{Name: l.VectorsName(), Write: l.WriteVectors})...)
}

// copies returns the module's files under names that any tool accepts, and their folders.
func (m *Module) copies(taken string) (files []outfile.File, folders []string) {
	for _, f := range m.files {
		name := unsafeInName.ReplaceAllString(filepath.Base(f.path), "_")
		for name == taken || slices.ContainsFunc(files, func(f outfile.File) bool { return f.Name == name }) {
			name = "_" + name
		}
		files, folders = append(files, outfile.Bytes(name, f.text)), append(folders, filepath.Dir(f.path))
	}
	return files, folders
}

// build returns the index of the first build command that works.
func (s Simulator) build(ctx context.Context, w *tool.Workspace, j job) (attempt int, err error) {
	for attempt, command := range s.builds(j) {
		if _, err = w.Run(ctx, command[0], command[1:]...); !refused(err) || !j.foreign {
			return attempt, err
		}
	}
	return 0, asRefusal(err, s.Title())
}

var (
	mismatchLine = regexp.MustCompile(`(?m)^MISMATCH cycle (\d+) (\w+) expected (\w+) got (\w+)\r?$`)
	widthLine    = regexp.MustCompile(`(?m)^WIDTH (\S+) (\d+) (\d+)\r?$`)
	passLine     = regexp.MustCompile(`(?m)^PASS \w+: (\d+) cycles match(; not covered: .*)?\r?$`)
	boundsLine   = regexp.MustCompile(`(?i)bound check|bounds or direction|length`)
)

// verdict reads what the bench printed. Silence or a crash is never a pass.
func (l *layout) verdict(s Simulator, j job, output string, runErr error) ([]Mismatch, error) {
	if runErr != nil && !refused(runErr) {
		return nil, runErr
	}
	if m := widthLine.FindStringSubmatch(output); m != nil {
		return nil, widthError(l.Name, m[1], atoi(m[2]), atoi(m[3]))
	}
	var mismatches []Mismatch
	for _, m := range mismatchLine.FindAllStringSubmatch(output, -1) {
		mismatches = append(mismatches, Mismatch{atoi(m[1]), m[2], m[3], m[4]})
	}
	whole := l.AtPorts
	if j.language != hdlgen.VHDL && !j.foreign {
		whole = l.All
	}
	switch pass := passLine.FindStringSubmatch(output); {
	case mismatches != nil:
		return mismatches, nil
	case runErr != nil && l.Wiring != nil && boundsLine.MatchString(output):
		return nil, setting.Errorf("a port of %s may have the wrong width; check {width} and {port}. %s says%s", l.Name, s.Title(), tool.Excerpt(output))
	case runErr != nil:
		return nil, runErr
	case pass == nil || atoi(pass[1]) != whole.Cycles:
		return nil, fmt.Errorf("%w: %s ended before the bench gave its verdict%s", ErrToolBroke, s.Title(), tool.Excerpt(output))
	}
	return nil, nil
}

func atoi(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}

func copyWaves(w io.Writer, path string) error {
	f, err := os.Open(path)
	if err != nil {
		return fmt.Errorf("%w: the simulator wrote no waveform", ErrToolBroke)
	}
	defer f.Close()
	if _, err := io.WriteString(w, "$comment\nGenerated by lfsrsim\n$end\n"); err != nil {
		return err
	}
	_, err = io.Copy(w, f)
	return err
}
