package verify

import (
	"fmt"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/lfsrsim/lfsrsim/circuit"
	"github.com/lfsrsim/lfsrsim/hdlgen"
	"github.com/lfsrsim/lfsrsim/internal/literal"
	"github.com/lfsrsim/lfsrsim/internal/testing/testtools"
	"github.com/lfsrsim/lfsrsim/testbench"
	"github.com/stretchr/testify/require"
)

var seeded = []coreCase{
	{"prbs7", catalog.Options{}, circuit.Options{Reset: circuit.ResetNone}},
	{"prbs31", catalog.Options{Width: 100}, circuit.Options{Load: true, Recover: true}},
	{"taps:16,14,13,11", catalog.Options{Width: 40, Form: catalog.Galois, XNOR: new(true)}, circuit.Options{Reset: circuit.ResetAsync, ExposeState: true}},
	{"pcie", catalog.Options{Role: catalog.Scrambler, Width: 32}, circuit.Options{}},
	{"gps-ca", catalog.Options{Width: 4}, circuit.Options{}},
	{"taus88", catalog.Options{}, circuit.Options{Load: true, Recover: true}},
	{"xorshift32:a=1,b=1,c=2", catalog.Options{}, circuit.Options{}},
	{"xorshift64star", catalog.Options{}, circuit.Options{}},
	{"lcg64", catalog.Options{}, circuit.Options{}},
	{"randu", catalog.Options{}, circuit.Options{}},
	{"mrg32k3a", catalog.Options{}, circuit.Options{}},
	{"mt:w=8,n=9,m=4,r=3,a=0xB9", catalog.Options{}, circuit.Options{}},
}

// wrapped writes a core, and a module around it that is made of another core's instantiation template.
func wrapped(t *testing.T, inner, like *Core, language hdlgen.Language) []string {
	text, err := inner.HDL(language)
	require.NoError(t, err)
	instance, err := like.instance(language)
	require.NoError(t, err)
	outer := "module outer (" + regexp.MustCompile(`(?s)\n\) \((.*?\);)`).FindString(string(text) + "\n) ();")[4:] + "\n" + string(instance) + "endmodule\n"
	if language == hdlgen.VHDL {
		outer = "library ieee; use ieee.std_logic_1164.all;\nentity outer is\n" + regexp.MustCompile(`(?s)  port \(.*?\n  \);`).FindString(string(text)) +
			"\nend;\narchitecture a of outer is begin\n" + string(instance) + "end;\n"
	}
	dir := t.TempDir()
	paths := []string{filepath.Join(dir, "dut"+language.Extension()), filepath.Join(dir, "outer"+language.Extension())}
	require.NoError(t, os.WriteFile(paths[0], text, 0o666))
	require.NoError(t, os.WriteFile(paths[1], []byte(outer), 0o666))
	return paths
}

func TestSEEDGivesTheSequenceOfThatSeed(t *testing.T) {
	testtools.Require(t, "iverilog", "verilator", "ghdl")
	for i, c := range seeded {
		t.Run(c.design, func(t *testing.T) {
			t.Parallel()
			core := newCore(t, c.design, c.d, c.o)
			c.d.Seed = big.NewInt(77)
			other := newCore(t, c.design, c.d, c.o)
			for _, language := range []hdlgen.Language{hdlgen.Language(i % 2), hdlgen.VHDL} {
				simulator := map[bool]testbench.Simulator{false: testbench.Icarus, true: testbench.GHDL}[language == hdlgen.VHDL]
				if i == 1 && language != hdlgen.VHDL {
					simulator = testbench.Verilator
				}
				module, err := testbench.ReadModule("outer", wrapped(t, core, other, language)...)
				require.NoError(t, err)
				o := Options{Words: 50, Simulators: []testbench.Simulator{simulator}, Wiring: &testbench.Wiring{Module: module}, ExactReset: true, Dir: t.TempDir()}
				r, err := other.Verify(t.Context(), o)
				require.NoError(t, err)
				require.NoError(t, r.Err(), "%+v", r.Checks)
				if i == 0 {
					r, err = core.Verify(t.Context(), o)
					require.NoError(t, err)
					require.ErrorIs(t, r.Err(), ErrMismatch)
				}
			}
		})
	}
}

// elaborate returns what each tool says against a core that is given a seed. GHDL 2.0 cannot
// set a vector from its command line, so there the default is edited.
func elaborate(t *testing.T, c *Core, seed string, tools ...string) map[string]string {
	dir, said := t.TempDir(), map[string]string{}
	for _, language := range hdlgen.Languages() {
		text, err := c.HDL(language)
		require.NoError(t, err)
		require.NoError(t, os.WriteFile(filepath.Join(dir, "dut"+language.Extension()), text, 0o666))
	}
	value, _ := new(big.Int).SetString(seed, 16)
	width := c.netlist.Seeding.Width
	verilog := literal.Verilog(value, width)
	for _, tool := range tools {
		cmd := exec.CommandContext(t.Context(), "sh", "-c", map[string]string{
			"iverilog":  `iverilog -g2001 -Pdut.SEED="$0" dut.v`,
			"verilator": `verilator --lint-only -GSEED="$0" dut.sv`,
			"yosys":     `yosys -q -p "read_verilog dut.v; chparam -set SEED $0 dut; hierarchy -check -top dut"`,
			"ghdl":      `sed "/^    SEED :/s/:=.*/:= \"$1\"/" dut.vhd >edited.vhd && ghdl -c --std=93 edited.vhd -r dut --ieee-asserts=disable`,
		}[tool], verilog, fmt.Sprintf("%0*b", width, value))
		cmd.Dir = dir
		if output, err := cmd.CombinedOutput(); err != nil {
			said[tool] = strings.ReplaceAll(string(output), "_", " ")
		}
	}
	return said
}

func TestAnIllegalSEEDStopsElaborationAndSaysWhy(t *testing.T) {
	testtools.Require(t, "iverilog", "verilator", "ghdl", "yosys")
	const one = "000000000000000000000001"
	for i, c := range []struct {
		design, seed, why string // "" for a seed that is only just legal
		d                 catalog.Options
	}{
		{design: "prbs7", seed: "0", why: "SEED must not be all zeros"},
		{design: "prbs7", seed: "1"},
		{design: "prbs7", seed: "7f", why: "SEED must not be all ones", d: catalog.Options{XNOR: new(true)}},
		{design: "taus88", seed: "1", why: "must not be all zeros"},
		{design: "taus88", seed: "000000100000000700000002", why: "SEED bits 63 to 35 must not be all zeros"},
		{design: "taus88", seed: "000000100000000800000002"},
		{design: "gps-ca", seed: "3ff", why: "SEED bits 19 to 10 must not be all zeros"},
		{design: "randu", seed: "40000000", why: "SEED must not step to itself"},
		{design: "xorshift64star", seed: "0", why: "SEED must not be all zeros"},
		{design: "mrg32k3a", seed: one + "00000000ffffff2f00000000", why: "SEED words of x must be below 4294967087"},
		{design: "mrg32k3a", seed: one + "00000000ffffff2e00000000"},
		{design: "mrg32k3a", seed: one, why: "SEED bits 191 to 96 must not be all zeros"},
	} {
		tools := []string{"iverilog", "ghdl"}
		if i < 2 {
			tools = append(tools, "verilator", "yosys")
		}
		said := elaborate(t, newCore(t, c.design, c.d, circuit.Options{}), c.seed, tools...)
		for _, tool := range tools {
			require.Equal(t, c.why == "", said[tool] == "", "%s, %s in %s: %s", c.design, c.seed, tool, said[tool])
			require.Contains(t, said[tool], c.why)
		}
	}
}

func TestVHDLNamesTheParameterApartFromThePort(t *testing.T) {
	text, err := newCore(t, "prbs7", catalog.Options{}, circuit.Options{Load: true}).HDL(hdlgen.VHDL)
	require.NoError(t, err)
	require.Contains(t, string(text), "RESET_SEED : std_logic_vector(6 downto 0) :=")
}

// GHDL's synthesis evaluates constants by itself, and knows fewer operators than its simulator.
func TestGHDLSynthesisesTheSeedsLogic(t *testing.T) {
	testtools.Require(t, "ghdl")
	for _, c := range append([]coreCase{{"ble", catalog.Options{Width: 8}, circuit.Options{}}}, seeded...) {
		text, err := newCore(t, c.design, c.d, c.o).HDL(hdlgen.VHDL)
		require.NoError(t, err)
		cmd := exec.CommandContext(t.Context(), "ghdl", "--synth", "--out=none", "dut.vhd", "-e", "dut")
		cmd.Dir = t.TempDir()
		require.NoError(t, os.WriteFile(filepath.Join(cmd.Dir, "dut.vhd"), text, 0o666))
		output, err := cmd.CombinedOutput()
		require.NoError(t, err, "%s: %s", c.design, output)
	}
}

func TestAnEntityMayHideALibrarysName(t *testing.T) {
	for name, d := range map[string]catalog.Options{"failure": {}, "To_Unsigned": {}, "natural": {Streams: 2}} {
		core := newCore(t, "randu", d, circuit.Options{})
		core.name = name
		text, err := core.HDL(hdlgen.VHDL)
		require.NoError(t, err)
		testtools.Lint(t, name+".vhd", text)
	}
}
