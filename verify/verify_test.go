package verify

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/lfsrsim/lfsrsim/circuit"
	"github.com/lfsrsim/lfsrsim/hdlgen"
	"github.com/lfsrsim/lfsrsim/internal/testing/testtools"
	"github.com/lfsrsim/lfsrsim/testbench"
	"github.com/stretchr/testify/require"
)

func newCore(t *testing.T, design string, d catalog.Options, o circuit.Options) *Core {
	t.Helper()
	parsed, err := catalog.Parse(t.Context(), design, d)
	require.NoError(t, err)
	c, err := NewCore(t.Context(), parsed, o, "dut")
	require.NoError(t, err)
	return c
}

// requireClean lints a core in two languages and runs it in all four simulators.
func requireClean(t *testing.T, c *Core, o Options) {
	t.Helper()
	testtools.Require(t, "iverilog", "verilator", "ghdl")
	o.Simulators = testbench.Simulators()
	for _, language := range []hdlgen.Language{(&session{Options: o}).verilog(), hdlgen.VHDL} {
		text, err := c.HDL(language)
		require.NoError(t, err)
		testtools.Lint(t, c.Name()+language.Extension(), text)
	}
	r, err := c.Verify(t.Context(), o)
	require.NoError(t, err)
	require.Len(t, r.Checks, 4)
	for _, check := range r.Checks {
		require.Equal(t, Pass, check.Status, "%s: %s %+v", check.Title, check.Reason, check.Mismatch)
	}
}

// The sweep covers every form, gate and direction twice, with the rest drawn at random.
func TestSweep(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	flag := func() bool { return rng.IntN(2) == 0 }
	polynomials := []string{"taps:2,1", "taps:7,6", "taps:16,14,13,11", "taps:31,28", "taps:32,22,2,1", "taps:9,6,3", "xapp052:168"}
	for i := range 16 {
		design := polynomials[i%len(polynomials)]
		d := catalog.Options{
			Form: []catalog.Form{catalog.Fibonacci, catalog.Galois}[i%2], XNOR: new(i/2%2 == 1),
			Shift: []catalog.Shift{catalog.ShiftLeft, catalog.ShiftRight}[i/4%2],
			Width: []int{1, 3, 8, 32, 65, 200}[rng.IntN(6)], Invert: new(flag()), LSBFirst: new(flag()),
		}
		o := circuit.Options{
			Reset: circuit.ResetStyle(i % 5), Load: flag(), ExposeState: flag(), Recover: flag(),
			AXIS: i%7 == 3, NoEnable: i%7 == 5, Optimize: circuit.Goal(rng.IntN(4) % 3),
		}
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			t.Parallel()
			c := newCore(t, design, d, o)
			t.Log(c.design.Args(), o.Args())
			requireClean(t, c, Options{Words: 400, SystemVerilog: i%3 == 0})
		})
	}
}

func TestTauswortheStepDiffersFromWidth(t *testing.T) {
	for _, design := range []string{"tausworthe:r=27,q=29,l=19,s=7", "tausworthe:r=105,q=607,l=23,s=512"} {
		requireClean(t, newCore(t, design, catalog.Options{}, circuit.Options{Load: true}), Options{Words: 200})
	}
}

func TestBuiltInSimulatorCatchesPlantedFaults(t *testing.T) {
	for want, plant := range map[string]func(n *circuit.Netlist){
		"a tap is wrong: the output follows x^31+x^27+1": func(n *circuit.Netlist) {
			xor := slices.IndexFunc(n.Nodes, func(node circuit.Node) bool { return node.Op == circuit.OpXor })
			n.Nodes[n.Nodes[xor].Args[1]].Low--
		},
		"ignores en":        func(n *circuit.Netlist) { n.Registers[0].Updates[0].When = 0 },
		"--state 0x1234":    func(n *circuit.Netlist) { n.Nodes[n.Registers[0].Init].Value = big.NewInt(0x1234) },
		"a synchronous one": func(n *circuit.Netlist) { n.ResetStyle = circuit.ResetAsync },
	} {
		c := newCore(t, "prbs31", catalog.Options{Width: 8}, circuit.Options{})
		plant(c.netlist)
		r, err := c.Verify(t.Context(), Options{Simulators: []testbench.Simulator{}, Dir: t.TempDir()})
		require.NoError(t, err)
		require.ErrorIs(t, r.Err(), ErrMismatch)
		require.False(t, r.Match)
		require.Contains(t, r.Checks[0].Mismatch.Cause, want)
		require.FileExists(t, r.Checks[0].Mismatch.Waveform)
	}
}

// verifyEdited checks a hand-written module from testdata after replacing some of its text.
func verifyEdited(t *testing.T, file string, simulators []testbench.Simulator, edits ...string) (*Report, error) {
	t.Helper()
	for _, s := range simulators {
		testtools.Require(t, s.String())
	}
	text, err := os.ReadFile(filepath.Join("testdata", file))
	require.NoError(t, err)
	for i := 0; i < len(edits); i += 2 {
		require.Contains(t, string(text), edits[i])
	}
	path := filepath.Join(t.TempDir(), "my design "+file)
	require.NoError(t, os.WriteFile(path, []byte(strings.NewReplacer(edits...).Replace(string(text))), 0o666))
	module, err := testbench.ReadModule("", path)
	require.NoError(t, err)
	return newCore(t, "taps:7,6", catalog.Options{Width: 4}, circuit.Options{}).Verify(t.Context(), Options{
		Words: 300, Simulators: simulators, Dir: t.TempDir(),
		Wiring: &testbench.Wiring{Module: module, Ports: map[string]string{"data": "q", "rst": "reset"}},
	})
}

func TestHandWrittenModules(t *testing.T) {
	icarus, ghdl := []testbench.Simulator{testbench.Icarus}, []testbench.Simulator{testbench.GHDL}
	both := []testbench.Simulator{testbench.Icarus, testbench.Verilator}
	for _, c := range []struct {
		file       string
		simulators []testbench.Simulator
		cause      string // "" for a match
		edits      []string
	}{
		{"hand.v", both, "", nil},
		{"hand.v", icarus, "", []string{"input en,", "", "if (en)", "", "// A hand", "\uFEFF// A hand"}},
		{"hand.v", both, "a tap is wrong: the output follows x^7+x^4+1", []string{"s[6] ^ s[5]", "s[6] ^ s[3]"}},
		{"hand.v", both, "ignores en", []string{"if (en)", ""}},
		{"hand.v", both, "as from --state 0x1;", []string{"7'h7F", "7'h01"}},
		{"hand.v", icarus, "right sequence, inverted", []string{"q = r[6:3]", "q = ~r[6:3]"}},
		{"hand.v", icarus, "right sequence, bit-reversed", []string{"q = r[6:3]", "q = {r[3], r[4], r[5], r[6]}"}},
		{"hand.v", icarus, "3 bits ahead", []string{"q = r[6:3]", "q = r[3:0]"}},
		{"hand.v", icarus, "reciprocal polynomial x^7+x+1", []string{"s[6] ^ s[5]", "s[6] ^ s[0]"}},
		{"hand.v", icarus, "never changes", []string{"7'h7F", "7'h00"}},
		{"hand.v", icarus, "unknown (X or Z)", []string{"7'h7F", "r"}},
		{"hand.v", icarus, "a reset in mid-run does not restart it", []string{"reg [6:0] r;", "reg [6:0] r = 7'h7F;", "if (reset) r <= 7'h7F", "if (reset) r <= r"}},
		{"hand.vhd", ghdl, "", nil},
		{"hand.vhd", ghdl, "a tap is wrong", []string{"s(6) xor s(5)", "s(6) xor s(3)"}},
		{"hand.vhd", ghdl, "ignores en", []string{"en = '1' and ", ""}},
		{"hand.vhd", ghdl, "shifted in phase", []string{`"1111111"`, `"0000001"`}},
		{"hand.vhd", ghdl, "unknown (X or Z)", []string{`"1111111"`, "r"}},
		{"hand.vhd", ghdl, "valid never rises", []string{"ready <= '1'", "ready <= '0'"}},
	} {
		t.Run(c.file+" "+c.cause, func(t *testing.T) {
			t.Parallel()
			r, err := verifyEdited(t, c.file, c.simulators, c.edits...)
			require.NoError(t, err)
			require.Equal(t, c.cause == "", r.Match, "%+v", r.Checks)
			for _, check := range r.Checks[:len(c.simulators)] {
				if c.cause == "" {
					require.Equal(t, Pass, check.Status, check.Reason)
					continue
				}
				require.Equal(t, Fail, check.Status, check.Reason)
				require.Contains(t, check.Mismatch.Cause, c.cause)
				require.NotEmpty(t, check.Mismatch.Bits)
				testtools.Run(t, t.TempDir(), "vcd2fst", check.Mismatch.Waveform, "waves.fst")
			}
		})
	}
}

func TestModuleThatCannotBeCheckedNeverPasses(t *testing.T) {
	icarus := []testbench.Simulator{testbench.Icarus}
	for want, edits := range map[string][]string{
		"is 8 bits wide, but the design needs 4":  {"W = 4", "W = 8"},
		"cannot compile":                          {"assign q", "assing q"},
		"ended before the bench gave its verdict": {"assign q", "initial #100 $finish;\nassign q"},
		"input mode of hand is not connected":     {"input en,", "input en, mode,"},
	} {
		r, err := verifyEdited(t, "hand.v", icarus, edits...)
		if err == nil {
			require.False(t, r.Match)
			err = r.Err()
		}
		require.ErrorContains(t, err, want)
	}
	r, err := verifyEdited(t, "hand.vhd", []testbench.Simulator{testbench.GHDL}, "W : positive := 4", "W : positive := 5")
	require.NoError(t, err)
	require.ErrorContains(t, r.Err(), "width")
}
