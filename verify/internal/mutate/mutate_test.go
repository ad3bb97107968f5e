package mutate

import (
	"math/rand/v2"
	"testing"

	"github.com/lfsrsim/lfsrsim/circuit/netlist"
	"github.com/lfsrsim/lfsrsim/internal/limbs"
	"github.com/lfsrsim/lfsrsim/internal/testing/textbook"
	"github.com/lfsrsim/lfsrsim/sim"
	"github.com/stretchr/testify/require"
)

// recorded returns random inputs, with the outputs that package sim gives for them.
func recorded(t *testing.T, n *netlist.Netlist, rng *rand.Rand, cycles int) (rows []Row) {
	s, err := sim.New(n)
	require.NoError(t, err)
	for range cycles {
		r := Row{NoEdge: rng.IntN(8) == 0}
		for _, p := range n.Inputs {
			value := textbook.RandomBits(rng, n.Width(p.Net))
			require.NoError(t, s.Set(p.Name, value))
			r.Inputs = append(r.Inputs, limbs.FromInt(value, n.Width(p.Net)))
		}
		for _, p := range n.Outputs {
			value, err := s.Get(p.Name)
			require.NoError(t, err)
			r.Outputs = append(r.Outputs, limbs.FromInt(value, n.Width(p.Net)))
		}
		if rows = append(rows, r); !r.NoEdge {
			s.Clock()
		}
	}
	return rows
}

func TestGatesAgreeWithTheSimulator(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 40 {
		n, err := textbook.RandomNetlist(rng, false)
		require.NoError(t, err)
		c, err := newCircuit(n)
		require.NoError(t, err)
		rows, sound := recorded(t, n, rng, 40), &fault{}
		c.newBatch([]*fault{sound}).run(t.Context(), rows, -1)
		require.False(t, sound.killed)

		rows[39].Outputs[0][0] ^= 1
		_, err = Run(t.Context(), n, rows)
		require.ErrorContains(t, err, "with no fault in it")
	}
}

// Copies in one batch share their words and their RAM, and must not disturb each other.
func TestABatchGivesWhatSingleRunsDo(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	fates := map[bool]int{}
	for range 10 {
		n, err := textbook.RandomNetlist(rng, false)
		require.NoError(t, err)
		c, err := newCircuit(n)
		require.NoError(t, err)
		rows := recorded(t, n, rng, 20)
		var together []*fault
		for i, s := range c.sites {
			if i%(len(c.sites)/60+1) == 0 {
				together = append(together, &fault{site: s, level: rng.IntN(2) == 0})
			}
		}
		c.newBatch(together).run(t.Context(), rows, -1)
		for _, f := range together {
			alone := &fault{site: f.site, level: f.level}
			c.newBatch([]*fault{alone}).run(t.Context(), rows, -1)
			require.Equal(t, alone.killed, f.killed)
			fates[f.killed]++
		}
	}
	require.Len(t, fates, 2)
}

func TestEachFate(t *testing.T) {
	b := netlist.NewBuilder(netlist.ResetNone)
	x, y := b.ControlInput("x"), b.Input("y", 1)
	never := b.Register("never", 1, b.Uint(1, 0), "")
	b.Update(never, 0, never)
	b.Output("z", b.Name(b.Mux(x, b.Name(b.Xor(y, never), "mixed", ""), y), "chosen", ""))
	n, err := b.Build()
	require.NoError(t, err)
	row := func(y uint64) Row { return Row{Inputs: [][]uint64{{0}, {y}}, Outputs: [][]uint64{{y}}} }
	outcomes, err := Run(t.Context(), n, []Row{row(0), row(1)})
	require.NoError(t, err)
	require.ElementsMatch(t, []Outcome{
		{"x stuck at 0", true, Idle}, {"x stuck at 1", true, Masked},
		{"y stuck at 0", false, Killed}, {"y stuck at 1", false, Killed},
		{"never stuck at 0", false, Harmless}, {"never stuck at 1", false, Masked},
		{"mixed stuck at 0", false, Masked}, {"mixed stuck at 1", false, Masked},
		{"chosen stuck at 0", false, Killed}, {"chosen stuck at 1", false, Killed},
		{"output z stuck at 0", false, Killed}, {"output z stuck at 1", false, Killed},
	}, outcomes)
}
