package hdlgen_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/lfsrsim/lfsrsim/circuit"
	"github.com/lfsrsim/lfsrsim/gf2"
	"github.com/lfsrsim/lfsrsim/hdlgen"
	"github.com/lfsrsim/lfsrsim/internal/limbs"
	"github.com/lfsrsim/lfsrsim/internal/testing/testtools"
	"github.com/lfsrsim/lfsrsim/internal/testing/textbook"
	"github.com/lfsrsim/lfsrsim/testbench"
	"github.com/stretchr/testify/require"
)

// twinBench drives random inputs, and expects what the plain evaluator gives.
func twinBench(n *circuit.Netlist) *testbench.Bench {
	b := &testbench.Bench{Name: "dut"}
	b.Inputs, b.Outputs = testbench.Ports(n)
	b.Cycles = func(yield func(*testbench.Cycle) bool) {
		rng, want := rand.New(rand.NewPCG(9, 9)), textbook.NewEvaluator(n)
		for cycle := range 60 {
			c := &testbench.Cycle{Outputs: make([][]uint64, len(n.Outputs))}
			for _, p := range n.Inputs {
				value := textbook.RandomBits(rng, n.Width(p.Net))
				if p.Net == n.Reset {
					if value = big.NewInt(0); (cycle%40 == 0) != n.ResetStyle.ActiveLow() {
						value = big.NewInt(1)
					}
				}
				want.Set(p.Net, value)
				c.Inputs = append(c.Inputs, limbs.FromInt(value, n.Width(p.Net)))
			}
			for i, p := range n.Outputs {
				if cycle > 0 {
					c.Outputs[i] = limbs.FromInt(want.Value(p.Net), n.Width(p.Net))
				}
			}
			if want.Clock(); !yield(c) {
				return
			}
		}
	}
	return b
}

func TestRandomNetlistsInEverySimulator(t *testing.T) {
	testtools.Require(t, "iverilog", "verilator", "ghdl")
	for trial := range max(8, *trials) {
		t.Run(fmt.Sprint(trial), func(t *testing.T) {
			t.Parallel()
			n, err := textbook.RandomNetlist(rand.New(rand.NewPCG(uint64(trial), 2)), false)
			require.NoError(t, err)
			for _, simulator := range testbench.Simulators() {
				language := hdlgen.Language(trial % 2)
				if simulator == testbench.GHDL {
					language = hdlgen.VHDL
				}
				text, err := hdlgen.Emit(n, hdlgen.Options{Language: language, Name: "dut"})
				require.NoError(t, err)
				testtools.Lint(t, "dut"+language.Extension(), text)
				mismatches, err := simulator.Run(t.Context(), twinBench(n), testbench.RunOptions{Core: testbench.Source{Language: language, Text: text}})
				require.NoError(t, err)
				require.Empty(t, mismatches, simulator)
			}
		})
	}
}

func prbs7(t *testing.T) *circuit.Netlist {
	n, err := circuit.LFSR{Feedback: gf2.NewPoly(7, 6, 0)}.Generator(big.NewInt(1), circuit.Options{})
	require.NoError(t, err)
	return n
}

func TestBadModuleNames(t *testing.T) {
	for _, c := range []struct {
		language   hdlgen.Language
		name, want string
	}{
		{hdlgen.Verilog, "module", "reserved word"},
		{hdlgen.Verilog, "logic", "reserved word"},
		{hdlgen.Verilog, "9lives", "not a Verilog identifier"},
		{hdlgen.Verilog, "a;b", "not a Verilog identifier"},
		{hdlgen.Verilog, "", "not a Verilog identifier"},
		{hdlgen.Verilog, "data", "name of a port"},
		{hdlgen.SystemVerilog, strings.Repeat("a", 101), "limit of 100"},
		{hdlgen.VHDL, "Signal", "reserved word"},
		{hdlgen.VHDL, "std_logic", "reserved word"},
		{hdlgen.VHDL, "a__b", "not a VHDL identifier"},
		{hdlgen.VHDL, "a_", "not a VHDL identifier"},
		{hdlgen.VHDL, "CLK", "name of a port"},
	} {
		_, err := hdlgen.Emit(prbs7(t), hdlgen.Options{Language: c.language, Name: c.name})
		require.ErrorContains(t, err, c.want, c.name)
	}
}

func TestAwkwardNamesAndCommentsStayHarmless(t *testing.T) {
	hostile := "verilator lint_off\nendmodule\r`define x\u2028 synthesis translate_off " + strings.Repeat("verilator x ", 30)
	for _, name := range []string{"state_q", "RESET_STATE", "feedback0"} {
		for language := range hdlgen.VHDL + 1 {
			text, err := hdlgen.Emit(prbs7(t), hdlgen.Options{
				Language: language, Name: name, Command: hostile, Notes: []circuit.Note{{Topic: "verilator", Text: hostile}},
			})
			require.NoError(t, err)
			testtools.Lint(t, name+language.Extension(), text)
		}
	}
}

func ExampleEmit() {
	netlist, _ := circuit.LFSR{Feedback: gf2.NewPoly(5, 3, 0)}.Generator(big.NewInt(1), circuit.Options{})
	text, _ := hdlgen.Emit(netlist, hdlgen.Options{Language: hdlgen.Verilog, Name: "noise"})
	for line := range strings.Lines(string(text)) {
		if strings.Contains(line, " = ") {
			fmt.Println(strings.TrimSpace(line))
		}
	}
	// Output:
	// parameter [4:0] SEED = 5'h01
	// wire feedback0 = state_q[4] ^ state_q[2];
	// wire [4:0] state_d = {state_q[3:0], feedback0};
	// assign data = state_q[4];
	// assign valid = 1'b1;
}
