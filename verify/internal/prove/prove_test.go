package prove

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lfsrsim/lfsrsim/internal/claim"
	"github.com/lfsrsim/lfsrsim/verify/internal/yosys"
	"github.com/stretchr/testify/require"
)

func pick(rng *rand.Rand, bits []claim.Bit) claim.Bit {
	return bits[rng.IntN(len(bits))] ^ claim.Bit(rng.IntN(2))
}

// grow adds random gates: XORs, ANDs, and LUTs of any kind.
func grow(g *claim.Graph, rng *rand.Rand, bits []claim.Bit, gates int) []claim.Bit {
	for range gates {
		table := []claim.Table{0x6666, 0x9696, 0x8888, 0x8000, claim.Table(rng.Uint64())}[rng.IntN(5)]
		bits = append(bits, g.Gate(table, pick(rng, bits), pick(rng, bits), pick(rng, bits), pick(rng, bits)))
	}
	return bits
}

// everyValue evaluates six sources in all their 64 combinations.
func everyValue(g *claim.Graph, sources, bits []claim.Bit) []uint64 {
	values := make([]uint64, len(g.Nodes))
	for i, b := range sources {
		values[b.Node()] = claim.Columns[i]
	}
	g.Evaluate(g.Cone(false, bits...), values)
	return values
}

func gatesOf(g *claim.Graph) *Gates {
	return &Gates{Core: claim.Core{Graph: g}, size: len(g.Nodes), netlist: &yosys.Netlist{}}
}

func TestSolverAndDiagramMatchTruthTables(t *testing.T) {
	rng, found := rand.New(rand.NewPCG(1, 2)), map[bool]int{}
	for range 300 {
		g := claim.NewGraph()
		inputs := g.Inputs(6)
		bits := grow(g, rng, inputs, 40)
		m := newMachine(gatesOf(g), &claim.Claim{Cases: [][]claim.Bit{bits}}, false)
		truth, facts := everyValue(g, inputs, bits), []claim.Bit{pick(rng, bits), pick(rng, bits)}
		allowed := facts[0].In(truth) & facts[1].In(truth)
		f := m.suppose(hull{one}, facts)
		if f == nil {
			require.Zero(t, allowed)
			continue
		}
		q := newQuery(f.algebra)
		for range 30 {
			a, b := pick(rng, bits), pick(rng, bits)
			goal, want := f.and(f.form(a), f.form(b)), allowed&a.In(truth)&b.In(truth)
			values, err := q.solve(t.Context(), append(slices.Clone(f.given), goal)...)
			require.NoError(t, err)
			require.Equal(t, want != 0, values != nil)
			if found[want != 0]++; values != nil {
				lane := 0
				for i, value := range f.point(values)[1:] {
					lane |= int(value&1) << i
				}
				require.NotZero(t, want>>lane&1)
			}
			d := newDiagram(f.algebra)
			node := d.of(goal)
			for _, given := range f.given {
				node = d.apply(false, node, d.of(given))
			}
			require.Equal(t, want == 0, node == 0)
		}
	}
	require.Greater(t, min(found[true], found[false]), 1000)
}

// Simulation is left out, since it would find the faults of so small a machine before the proof
// had a chance to miss them. Cases and modes are random, as no guide may make a false proof.
func TestInductionMatchesReachability(t *testing.T) {
	rng, proved, unsafe := rand.New(rand.NewPCG(3, 4)), 0, 0
	for range 3000 {
		g := claim.NewGraph()
		state := claim.Each(4, func(int) claim.Bit { return g.Register(claim.Bit(rng.IntN(5)/2 - 1)) })
		sources := slices.Concat(state, g.Inputs(2))
		bits := grow(g, rng, sources, 14)
		for _, b := range state {
			g.Drive(b, pick(rng, bits))
		}
		bad, legal := g.All(pick(rng, bits), pick(rng, state), pick(rng, state)), g.Or(pick(rng, bits), pick(rng, bits))
		truth := everyValue(g, sources, append(bits, bad, legal))

		var reached [16]bool
		for s := range reached {
			reached[s] = true
			for i, b := range state {
				reached[s] = reached[s] && g.Nodes[b.Node()].Init != claim.Bit(1-s>>i&1)
			}
		}
		safe := true
		for round := range 16 * 64 {
			if lane := round % 64; reached[lane%16] && legal.In(truth)>>lane&1 == 1 {
				next := claim.Each(4, func(i int) claim.Bit { return g.Nodes[state[i].Node()].Next })
				reached[next.Lane(truth, lane).Int64()], safe = true, safe && bad.In(truth)>>lane&1 == 0
			}
		}

		m := newMachine(gatesOf(g), &claim.Claim{
			Legal: legal, Checks: []claim.Check{{When: claim.One, Got: claim.Word{bad}}},
			Cases: [][]claim.Bit{{pick(rng, bits), pick(rng, bits)}, {pick(rng, bits)}},
			Modes: []claim.Bit{pick(rng, bits), pick(rng, bits)}[:rng.IntN(3)],
		}, true)
		err := (&induction{walker: m.walker(), ctx: t.Context(), hulls: map[string]hull{}, patience: 1}).run(0)
		if err == nil {
			require.True(t, safe)
			proved++
		} else if require.ErrorIs(t, err, errFails); !safe {
			unsafe++
		}
	}
	require.Greater(t, min(proved, unsafe), 500)
}

func TestHullHoldsJustTheSpanOfItsStates(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	draw := func() []uint64 { // the last 100 bits are sums of the first 100, or their inverses
		state := []uint64{allLanes}
		for t := 1; t <= 200; t++ {
			if state = append(state, rng.Uint64()); t > 100 {
				state[t] = state[t-1] ^ state[t-100] ^ state[t%2]
			}
		}
		return state
	}
	h := newHull(draw(), 0)
	for range 100 {
		h.include(draw(), 0b101)
	}
	state := draw()
	require.False(t, h.include(state, allLanes))
	state[150] ^= 1 << 9
	require.False(t, h.include(state, 1<<8))
	require.True(t, h.include(state, 1<<9))
}
