package hdlgen_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/lfsrsim/lfsrsim/circuit"
	"github.com/lfsrsim/lfsrsim/hdlgen"
	"github.com/lfsrsim/lfsrsim/internal/testing/testtools"
	"github.com/lfsrsim/lfsrsim/internal/testing/textbook"
	"github.com/lfsrsim/lfsrsim/testbench"
	"github.com/stretchr/testify/require"
)

var trials = flag.Int("trials", 6, "random netlists of each kind to try")

// A grower makes trees of gates that are each used once, which the emitters print in place.
type grower struct {
	*circuit.Builder
	rng     *rand.Rand
	sources []circuit.Net
}

func (g grower) width() int { return []int{1, 1, 2, 3, 8, 9, 31, 32, 33, 64}[g.rng.IntN(10)] }

func (g grower) constant(width int) circuit.Net {
	return g.Const(width, textbook.RandomBits(g.rng, 1+g.rng.IntN(width)))
}

func (g grower) leaf(width int) circuit.Net {
	for {
		if net := g.sources[g.rng.IntN(len(g.sources))]; g.Width(net) >= width {
			return g.Slice(net, g.rng.IntN(g.Width(net)-width+1), width)
		}
	}
}

func (g grower) tree(width, depth int) circuit.Net {
	if depth == 0 {
		return g.leaf(width)
	}
	sub := func(width int) circuit.Net { return g.tree(width, g.rng.IntN(depth)) }
	either := func(width int) circuit.Net {
		if g.rng.IntN(3) == 0 {
			return g.constant(width)
		}
		return sub(width)
	}
	switch kind := g.rng.IntN(12); {
	case kind == 0:
		return g.Not(sub(width))
	case kind == 1:
		return g.Mux(sub(1), either(width), either(width))
	case kind < 5:
		return []func(circuit.Net, ...circuit.Net) circuit.Net{g.And, g.Or, g.Xor}[kind-2](sub(width), either(width))
	case kind < 8:
		return []func(x, y circuit.Net) circuit.Net{g.Add, g.Sub, g.Mul}[kind-5](either(width), either(width))
	case width == 1:
		other := g.width()
		return g.Equal(sub(other), either(other))
	case kind == 8:
		return g.Resize(sub(g.width()), width)
	case kind == 9:
		bit, bits := sub(1), make([]circuit.Net, width)
		for i := range bits {
			bits[i] = bit
		}
		return g.Concat(bits...)
	}
	low := 1 + g.rng.IntN(width-1)
	return g.Concat(either(width-low), either(low))
}

func nestedNetlist(rng *rand.Rand) (*circuit.Netlist, error) {
	g := grower{Builder: circuit.NewBuilder(circuit.ResetStyle(rng.IntN(5))), rng: rng}
	g.sources = []circuit.Net{g.ControlInput("go"), g.Input("one", 1), g.Input("wide", 64), g.Input("few", 3)}
	inputs := len(g.sources)
	for i := range 8 {
		width := g.width()
		g.sources = append(g.sources, g.Register(fmt.Sprint("r", i), width, g.constant(width), ""))
	}
	shared := g.tree(1, 3)
	for i, r := range g.sources[inputs:] {
		g.Update(r, []circuit.Net{shared, g.tree(1, 4)}[i%2], g.tree(g.Width(r), 4))
		if i%3 == 0 {
			g.Update(r, 0, g.tree(g.Width(r), 3))
		}
		g.Output(fmt.Sprint("held", i), r)
		g.Output(fmt.Sprint("y", i), g.tree(g.width(), 5))
	}
	return g.Build()
}

func TestNestedExpressionsKeepTheirMeaning(t *testing.T) {
	testtools.Require(t, "iverilog", "ghdl")
	for trial := range *trials {
		t.Run(fmt.Sprint(trial), func(t *testing.T) {
			t.Parallel()
			n, err := nestedNetlist(rand.New(rand.NewPCG(uint64(trial), 3)))
			require.NoError(t, err)
			for simulator, language := range map[testbench.Simulator]hdlgen.Language{testbench.Icarus: hdlgen.Language(trial % 2), testbench.GHDL: hdlgen.VHDL} {
				text, err := hdlgen.Emit(n, hdlgen.Options{Language: language, Name: "dut"})
				require.NoError(t, err)
				testtools.Lint(t, "dut"+language.Extension(), text)
				mismatches, err := simulator.Run(t.Context(), twinBench(n), testbench.RunOptions{Core: testbench.Source{Language: language, Text: text}})
				require.NoError(t, err)
				require.Empty(t, mismatches, "%v:\n%s", simulator, text)
			}
		})
	}
}
