package testbench

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/lfsrsim/lfsrsim/hdlgen"
	"github.com/lfsrsim/lfsrsim/internal/setting"
	"github.com/lfsrsim/lfsrsim/internal/tool"
)

var (
	// ErrToolMissing reports an outside tool that is not installed.
	ErrToolMissing = tool.ErrMissing

	// ErrToolBroke reports an outside tool that crashed, timed out or gave no verdict.
	ErrToolBroke = tool.ErrBroke
)

// A Simulator is an outside HDL simulator.
type Simulator uint8

// The simulators.
const (
	Icarus Simulator = iota
	Verilator
	GHDL
)

// Simulators returns every simulator that lfsrsim can drive.
func Simulators() []Simulator { return []Simulator{Icarus, Verilator, GHDL} }

func (s Simulator) tool() tool.Tool { return [...]tool.Tool{tool.Icarus, tool.Verilator, tool.GHDL}[s] }

// String returns the simulator as the --sim flag spells it.
func (s Simulator) String() string { return s.tool().Programs[0] }

// Title returns the simulator's name in prose.
func (s Simulator) Title() string { return s.tool().Title }

// Find returns nil if the simulator is installed, or [ErrToolMissing] with how to get it.
func (s Simulator) Find() error { return s.tool().Find() }

// Version returns the installed version, or "" if it cannot be learnt in time.
func (s Simulator) Version(ctx context.Context, timeout time.Duration) string {
	return s.tool().VersionOf(ctx, timeout)
}

// tooOld returns an error if the installed release cannot run any bench. Verilator gained
// delays and --binary in 5.002, and GHDL gained -fsynopsys in 1.0.
func (s Simulator) tooOld(ctx context.Context, timeout time.Duration) error {
	oldest := [...]int{Icarus: 10, Verilator: 5, GHDL: 1}[s]
	version := s.Version(ctx, timeout)
	if major, _, ok := strings.Cut(version, "."); ok && atoi(major) < oldest {
		return setting.Errorf("%w: %s %s is too old; install version %d or later, or leave it out with {sim}", ErrToolBroke, s.Title(), version, oldest)
	}
	return nil
}

// Reads reports whether the simulator accepts the language.
func (s Simulator) Reads(language hdlgen.Language) bool {
	return (s == GHDL) == (language == hdlgen.VHDL)
}

// A job is one run of a bench, in terms of files in a workspace.
type job struct {
	top      string
	language hdlgen.Language
	files    []string
	includes []string
	foreign  bool
	linger   int
	waves    bool
}

// builds returns ways to compile the job, to be tried in turn. Someone else's .v file may
// use SystemVerilog's features, or its keywords as names.
func (s Simulator) builds(j job) [][]string {
	modern := []bool{j.language == hdlgen.SystemVerilog}
	if j.foreign && j.language != hdlgen.SystemVerilog {
		modern = []bool{false, true}
	}
	var commands [][]string
	for _, m := range modern {
		commands = append(commands, append(s.buildFlags(j, m), j.files...))
	}
	return commands
}

func pick(first bool, a, b string) string {
	if first {
		return a
	}
	return b
}

func (s Simulator) buildFlags(j job, modern bool) []string {
	var flags []string
	switch s {
	case GHDL:
		return append([]string{"ghdl", "-a"}, ghdlFlags(j, modern)...)
	case Icarus:
		flags = []string{
			"iverilog", pick(modern, "-g2012", pick(j.foreign, "-g2005", "-g2001")), "-o", "bench",
			"-s", j.top, fmt.Sprintf("-P%s.LINGER=%d", j.top, j.linger),
		}
	case Verilator:
		// Verilator has no X, so what is not reset starts at random instead. The bench is
		// short, so compiling without optimisation is the fastest way through it.
		flags = []string{
			"verilator", "--binary", "-j", "0", "--no-MMD", "-Wno-fatal", "--x-initial", "unique", "--x-assign", "unique",
			"--prefix", "Vbench", "--top-module", j.top, fmt.Sprint("-GLINGER=", j.linger),
			"-MAKEFLAGS", "-s OPT_FAST=-O0 OPT_GLOBAL=-O0", pick(modern, "+1800-2017ext+v", "+1364-2005ext+v"),
		}
		if j.waves {
			flags = append(flags, "--trace", "--trace-max-width", "65536")
		}
	}
	if j.waves {
		flags = append(flags, "-DWAVES")
	}
	for _, dir := range j.includes {
		flags = append(flags, "-I"+dir)
	}
	return flags
}

func ghdlFlags(j job, modern bool) []string {
	if j.foreign {
		return []string{pick(modern, "--std=08", "--std=93c"), "-fsynopsys", "-frelaxed"}
	}
	return []string{"--std=93"}
}

// start returns the command that runs a job compiled by builds(j)[attempt].
func (s Simulator) start(j job, attempt int) []string {
	switch s {
	case Icarus:
		return []string{"vvp", "-n", "bench"}
	case Verilator:
		return []string{"./obj_dir/Vbench", "+verilator+rand+reset+2", "+verilator+seed+1"}
	}
	command := append([]string{"ghdl", "--elab-run"}, ghdlFlags(j, attempt > 0)...)
	command = append(command, j.top, fmt.Sprint("-gLINGER=", j.linger), "--max-stack-alloc=0")
	if j.waves {
		command = append(command, "--vcd="+j.top+".vcd")
	}
	return command
}
