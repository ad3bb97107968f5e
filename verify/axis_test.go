package verify

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/lfsrsim/lfsrsim/circuit"
	"github.com/lfsrsim/lfsrsim/circuit/netlist"
	"github.com/lfsrsim/lfsrsim/hdlgen"
	"github.com/lfsrsim/lfsrsim/internal/testing/testtools"
	"github.com/lfsrsim/lfsrsim/internal/testing/textbook"
	"github.com/lfsrsim/lfsrsim/sim"
	"github.com/stretchr/testify/require"
)

// breach drives every input at random, and returns the first rule of AXI-Stream that is broken.
// It owes nothing to the core's model.
func breach(t *testing.T, n *netlist.Netlist) string {
	s, err := sim.New(n)
	require.NoError(t, err)
	r, rng := rig{s, t}, rand.New(rand.NewPCG(7, 8))
	var waiting *big.Int
	wasReset, taken := n.Reset != 0, 0
	for range 3000 {
		reset := n.Reset != 0 && rng.IntN(150) == 0
		for _, p := range n.Inputs {
			value := textbook.RandomBits(rng, n.Width(p.Net)) // often all zeros, which locks a core up
			if p.Use.Kind == netlist.Reset && reset != n.ResetStyle.ActiveLow() {
				value = big.NewInt(1)
			} else if p.Use.Kind == netlist.Reset || p.Use.Kind == netlist.Load && rng.IntN(30) > 0 {
				value = new(big.Int)
			}
			require.NoError(t, s.Set(p.Name, value))
		}
		valid, ready := r.get("m_axis_tvalid") == 1, r.get("m_axis_tready") == 1
		data, err := s.Get("m_axis_tdata")
		require.NoError(t, err)
		switch {
		case valid && (reset || wasReset):
			return "valid in or just after reset"
		case waiting != nil && !reset && (!valid || data.Cmp(waiting) != 0):
			return "a change in a stall"
		}
		if waiting, wasReset = nil, reset; valid && !ready {
			waiting = data
		} else if valid {
			taken++
		}
		s.Clock()
	}
	require.Greater(t, taken, 100)
	return ""
}

func TestStreamCoresObeyAXI(t *testing.T) {
	for i := range 40 {
		o := circuit.Options{AXIS: true, Reset: circuit.ResetStyle(i % 5), Load: i&1 == 0, Recover: i&2 == 0, Inject: i&4 == 0}
		design, d := "prbs7", catalog.Options{Width: 16}
		switch {
		case i >= 32:
			d.Patterns, o.Load, o.Recover = []string{"prbs9", "prbs15"}, false, false
		case i >= 16:
			design, d, o.Inject = []string{"taus88", "mrg32k3a", "xorshift64star", "gps-ca"}[i/4%4], catalog.Options{}, false
		}
		c := newCore(t, design, d, o)
		require.Empty(t, breach(t, c.netlist), fmt.Sprint(c.design.Args(), o.Args()))
		requireBuiltInMatch(t, c, 100)
	}
}

func TestEachBreachOfAXIFailsTheBench(t *testing.T) {
	testtools.Require(t, "iverilog")
	c := newCore(t, "prbs7", catalog.Options{Width: 8}, circuit.Options{AXIS: true, Load: true, Recover: true, Inject: true})
	sound := emit(t, c.netlist, hdlgen.Verilog)
	require.True(t, verifyText(t, c, sound).Match)
	for pattern, with := range map[string]string{
		`started_q <= 1'b0`:            "started_q <= 1'b1",
		`wire inject_now = .*;`:        "wire inject_now = inject;",
		`wire load_now = .*;`:          "wire load_now = load_wanted;",
		`wire recover_now = (\w+).*;`:  "wire recover_now = $1;",
		`(assign m_axis_tvalid = .*);`: "$1 & ~(was_stalled_q & ~m_axis_tready);",
	} {
		require.ErrorIs(t, verifyText(t, c, replaced(t, sound, pattern, with)).Err(), ErrMismatch, with)
	}

	for i, node := range c.netlist.Nodes {
		if node.Name == "inject_now" {
			c.netlist.Nodes[i].Args[1] = node.Args[2]
		}
	}
	require.Equal(t, "a change in a stall", breach(t, c.netlist))
}

func TestAStreamCoreStillJumps(t *testing.T) {
	far := new(big.Int).Lsh(big.NewInt(1), 100)
	r := newRigOf(t, newCore(t, "prbs31", catalog.Options{Width: 32}, circuit.Options{AXIS: true}))
	require.True(t, r.Linear())
	require.NoError(t, r.Jump(t.Context(), new(big.Int).Add(far, big.NewInt(1))))
	g, want := newCore(t, "prbs31", catalog.Options{Width: 32}, circuit.Options{}).design.Generator(), make([]uint64, 1)
	require.NoError(t, g.Jump(t.Context(), far))
	g.Fill(want)
	require.Equal(t, want[0], r.get("m_axis_tdata"))
}
