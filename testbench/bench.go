package testbench

import (
	"bytes"
	"embed"
	"iter"
	"slices"
	"strings"
	"text/template"

	"github.com/lfsrsim/lfsrsim/circuit/netlist"
	"github.com/lfsrsim/lfsrsim/hdlgen"
	"github.com/lfsrsim/lfsrsim/internal/limbs"
)

// A Port is a signal that the bench drives or checks. The clock, clk, is not listed.
type Port struct {
	Name    string
	Width   int
	Control bool // a single wire rather than a vector
}

// Ports returns a netlist's inputs and outputs.
func Ports(n *netlist.Netlist) (inputs, outputs []Port) {
	var all []Port
	for _, p := range slices.Concat(n.Inputs, n.Outputs) {
		all = append(all, Port{p.Name, n.Width(p.Net), p.Control})
	}
	return slices.Clip(all[:len(n.Inputs)]), all[len(n.Inputs):]
}

// A Cycle is one row of the vector file. The bench applies the inputs, checks the outputs,
// and then gives a rising edge. Values are 64-bit words, least significant first.
type Cycle struct {
	Inputs  [][]uint64
	Outputs [][]uint64 // nil for one that is not checked
	NoEdge  bool       // leaves the clock low, to tell an asynchronous input from a synchronous one
	Wait    bool       // first clocks, with the enable high, until valid is high
	Repeat  int        // further cycles that are just the same, which need no rows of their own

	// Upset, if not nil, first overwrites some of the core's registers. Only a Verilog bench with
	// UPSETS defined can do that. Any other ends before the first such cycle.
	Upset *Upset
}

// An Upset is new values for registers.
type Upset struct {
	Title     string
	Registers []Register
}

// A Register is one inside the core, by its name in the HDL, and a value for it.
type Register struct {
	Port
	Value []uint64
}

// A Bench tests one core.
type Bench struct {
	Name            string // of the core; the bench is Name_tb
	Inputs, Outputs []Port
	Cycles          iter.Seq[*Cycle] // may be iterated more than once, and may reuse its Cycle

	// Valid and Enable name the ports that Cycle.Wait uses, if there are any.
	Valid, Enable string

	// Uncovered, if not nil, returns the goals that the cycles do not reach, with or without
	// those from the first upset on. The bench prints them after PASS.
	Uncovered func(upsets bool) []string

	// LeftOut, if not nil, returns what else only the cycles from the first upset on check. A bench
	// that ends before them prints that ahead of its verdict.
	LeftOut func() []string

	// Wiring connects the bench to someone else's module. It is nil for an emitted core.
	Wiring *Wiring
}

// maxVectorBits bounds the vector file, which a Verilog simulator holds in memory.
const maxVectorBits = 1 << 31

// MaxCycles returns the most rows that the bench may have.
func (b *Bench) MaxCycles() int {
	bits := 64
	for _, p := range slices.Concat(b.Inputs, b.Outputs) {
		bits += 4 * digits(p.Width)
	}
	return int(maxVectorBits / int64(bits))
}

// SourceName returns the name of the bench's source file.
func (b *Bench) SourceName(language hdlgen.Language) string {
	return b.Name + "_tb" + language.Extension()
}

// VectorsName returns the name of the vector file, which the bench opens in its working folder.
func (b *Bench) VectorsName() string { return b.Name + "_tb.mem" }

//go:embed templates
var templateFiles embed.FS

var templates = template.Must(template.New("").Funcs(template.FuncMap{
	"add":   func(a, b int) int { return a + b },
	"dec":   func(a int) int { return a - 1 },
	"join":  strings.Join,
	"plain": plain,
	"hex":   func(r Register) string { return string(limbs.AppendHex(nil, r.Value, r.Width)) },
}).ParseFS(templateFiles, "templates/*"))

// Source returns the bench. The Verilog one is also valid SystemVerilog.
func (b *Bench) Source(language hdlgen.Language) ([]byte, error) {
	l, err := b.layout()
	if err != nil {
		return nil, err
	}
	return l.source(language)
}

func (l *layout) source(language hdlgen.Language) ([]byte, error) {
	if err := l.connect(language); err != nil {
		return nil, err
	}
	name := "bench.v.tmpl"
	if language == hdlgen.VHDL {
		name = "bench.vhd.tmpl"
	}
	var out bytes.Buffer
	err := templates.ExecuteTemplate(&out, name, l)
	return out.Bytes(), err
}
