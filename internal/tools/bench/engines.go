package main

import (
	"fmt"
	"strconv"
	"strings"
	"time"
)

const (
	galois32 = "koopman:0xA3000000 --form galois"
	prbs31   = "prbs31 --width 64"
)

// checksum adds up the first n words of a design as the HDL drivers do.
func (l *lab) checksum(design string, n int) string {
	var sum uint64
	for word := range strings.FieldsSeq(l.sh("lfsrsim gen %s -n %d", design, n)) {
		sum = 3*sum + check(strconv.ParseUint(word, 10, 64))
	}
	return fmt.Sprintf("%016x", sum)
}

func (l *lab) writeCore(design string) (width int) {
	l.sh("lfsrsim hdl %s --name core >core.v", design)
	_, rest, _ := strings.Cut(l.sh("grep -o 'output wire .* data' core.v"), "[")
	check(fmt.Sscanf(rest, "%d", &width))
	return width + 1
}

// icarus returns the time for n words, less that for the first, which includes any seeding.
func (l *lab) icarus(design string, n int) time.Duration {
	width := l.writeCore(design)
	run := func(words int) (time.Duration, string) {
		l.sh("iverilog -o icarus -Pdriver.WIDTH=%d -Pdriver.WORDS=%d core.v driver.v", width, words)
		return l.time("vvp -n icarus")
	}
	start, _ := run(1)
	took, sum := run(n + 1)
	requireEqual(design, l.checksum(design+" --engine cycle", n+1), sum)
	return took - start
}

// verilator returns the time for n words. The first million are checked against the engine,
// which is far past the point where the circuit engine stops clocking.
func (l *lab) verilator(design, engine string, n int) time.Duration {
	const checked, flags = 1_000_000, "'-O3 -march=native'"
	l.writeCore(design)
	l.sh(`OBJCACHE=$(command -v ccache) verilator --cc --exe --build -O3 --x-assign fast --x-initial fast -MAKEFLAGS "OPT_FAST=%s OPT_GLOBAL=%[1]s" core.v verilator.cpp`, flags)
	requireEqual(design, l.checksum(design+" --engine "+engine, checked), l.sh("obj_dir/Vcore %d", checked))
	took, _ := l.time("obj_dir/Vcore %d", n)
	return took
}

// gen returns the time for n words, once the engine has been checked in this format against the
// software model.
func (l *lab) gen(design, engine, format string, n int64) time.Duration {
	const line = "lfsrsim gen %s --engine %s --format %s -n %d"
	const checked = 2_000_000
	requireEqual(design, l.sh(line+" | cksum", design, engine, format, checked), l.sh(line+" | cksum", design, "software", format, checked))
	took, _ := l.time(line+" >/dev/null", design, engine, format, n)
	return took
}

func againstVerilator(name, design, engine, format string, words int64, target float64) row {
	work := fmt.Sprintf("%s, `--engine %s --format %s`, a word", name, engine, format)
	return row{work, "Verilator", target, func(l *lab) figures {
		const peer = 2e7
		return perUnit(l.gen(design, engine, format, words), float64(words), l.verilator(design, engine, peer), peer)
	}}
}

func cycleAgainstIcarus(name, design string) row {
	return row{name + ", `--engine cycle --format raw`, a word", "Icarus", 20, func(l *lab) figures {
		const ours, peer = 1e7, 5e4
		return perUnit(l.gen(design, "cycle", "raw", ours), ours, l.icarus(design, peer), peer)
	}}
}

func engineRows() []row {
	rows := []row{
		againstVerilator("prbs31 at 64 bits", prbs31, "circuit", "raw", 1e9, 10),
		againstVerilator("32-bit Galois register", galois32, "circuit", "packed", 2e10, 100),
		againstVerilator("taus88", "taus88", "circuit", "raw", 3e8, 3),
		againstVerilator("lfsr113", "lfsr113", "circuit", "raw", 3e8, 3),
	}
	for _, core := range []struct{ name, design string }{
		{"32-bit Galois register", galois32},
		{"prbs31 at 64 bits", prbs31},
		{"lfsr113", "lfsr113"},
		{"MRG32k3a", "mrg32k3a"},
		{"MT19937", "mt19937"},
	} {
		rows = append(rows, cycleAgainstIcarus(core.name, core.design), againstVerilator(core.name, core.design, "cycle", "raw", 1e7, 0.1))
	}
	return append(rows, row{"`gen prbs31 -w 64 --format hex`, peak memory at 10^8 words", "bound", 1, func(l *lab) figures {
		return withinMB(l.peakMemory("lfsrsim gen prbs31 -w 64 --format hex -n 1e8"), 50)
	}})
}
