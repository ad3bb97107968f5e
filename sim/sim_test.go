package sim_test

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lfsrsim/lfsrsim/circuit"
	"github.com/lfsrsim/lfsrsim/gf2"
	"github.com/lfsrsim/lfsrsim/internal/limbs"
	"github.com/lfsrsim/lfsrsim/internal/testing/textbook"
	"github.com/lfsrsim/lfsrsim/sim"
	"github.com/stretchr/testify/require"
)

func newSim(t testing.TB, n *circuit.Netlist, err error) *sim.Sim {
	t.Helper()
	require.NoError(t, err)
	s, err := sim.New(n)
	require.NoError(t, err)
	return s
}

func get(t *testing.T, s *sim.Sim, name string) *big.Int {
	t.Helper()
	value, err := s.Get(name)
	require.NoError(t, err)
	return value
}

func TestRandomNetlistsMatchPlainTwin(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for trial := range 200 {
		n, err := textbook.RandomNetlist(rng, false)
		s, want := newSim(t, n, err), textbook.NewEvaluator(n)
		for cycle := range 30 {
			for _, p := range n.Inputs {
				value := textbook.RandomBits(rng, n.Width(p.Net))
				if p.Net == n.Reset && (rng.IntN(15) == 0) != n.ResetStyle.ActiveLow() {
					value = big.NewInt(1)
				} else if p.Net == n.Reset {
					value = big.NewInt(0)
				}
				want.Set(p.Net, value)
				require.NoError(t, s.Set(p.Name, value))
			}
			for _, p := range n.Outputs {
				require.Zero(t, want.Value(p.Net).Cmp(get(t, s, p.Name)), "trial %d, cycle %d, %s", trial, cycle, p.Name)
			}
			want.Clock()
			s.Clock()
		}
	}
}

func registers(s *sim.Sim) gf2.Vector {
	var bits []uint
	for _, r := range s.Registers() {
		for i := range r.Width() {
			bits = append(bits, r.Int().Bit(i))
		}
	}
	v := gf2.NewVector(len(bits))
	for i, b := range bits {
		v.SetBit(i, b)
	}
	return v
}

// Random linear netlists are singular and have repeated factors, unlike any real generator.
func TestJumpAndAffineMatchClocking(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 40 {
		n, err := textbook.RandomNetlist(rng, true)
		jumped, clocked := newSim(t, n, err), newSim(t, n, err)
		for _, s := range []*sim.Sim{jumped, clocked} {
			require.NoError(t, s.Set("go", big.NewInt(1)))
			require.NoError(t, s.Set("wide", big.NewInt(1)))
		}
		a, b, err := clocked.Affine()
		require.NoError(t, err)
		predicted := a.MulVector(registers(clocked))
		predicted.Xor(b)
		clocked.Clock()
		require.True(t, predicted.Equal(registers(clocked)))

		cycles := 4000 + rng.IntN(100)
		require.NoError(t, jumped.Jump(t.Context(), big.NewInt(int64(cycles+1))))
		for range cycles {
			clocked.Clock()
		}
		require.True(t, registers(clocked).Equal(registers(jumped)))
	}
}

func TestJumpByAHugePeriod(t *testing.T) {
	n, err := circuit.LFSR{Feedback: gf2.NewPoly(127, 126, 0), XNOR: true}.Generator(big.NewInt(5), circuit.Options{NoEnable: true})
	s := newSim(t, n, err)
	require.NoError(t, s.Jump(t.Context(), new(big.Int).Lsh(big.NewInt(1), 127)))
	require.Equal(t, int64(0b1011), get(t, s, "state").Int64()) // a period and one step
}

func TestNonlinearJumpIsRefused(t *testing.T) {
	n, err := textbook.RandomNetlist(rand.New(rand.NewPCG(1, 1)), false)
	s := newSim(t, n, err)
	require.ErrorIs(t, s.Jump(t.Context(), limbs.Ones(100)), sim.ErrNotLinear)
	_, _, err = s.Affine()
	require.ErrorIs(t, err, sim.ErrNotLinear)
}

func words(t *testing.T, s *sim.Sim, data string, fast bool, sizes ...int) []uint64 {
	t.Helper()
	stream, err := s.Stream(t.Context(), data, "valid", fast)
	require.NoError(t, err)
	signal, err := s.Signal(data)
	require.NoError(t, err)
	var all []uint64
	for _, size := range sizes {
		part := make([]uint64, size*limbs.Count(signal.Width()))
		require.NoError(t, stream.Fill(part))
		all = append(all, part...)
	}
	return all
}

func TestFastStreamMatchesClocking(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for range 60 {
		r := textbook.Random(rng)
		n, err := circuit.LFSR(r.Config).Generator(r.State, circuit.Options{NoEnable: true, Optimize: circuit.Goal(rng.IntN(3))})
		s := newSim(t, n, err)
		sizes := []int{1, rng.IntN(20000), 0, 3, 40000, rng.IntN(500)}
		require.True(t, slices.Equal(words(t, s, "data", false, sizes...), words(t, s, "data", true, sizes...)), "%+v", r.Config)
	}
}

func TestFaultInNetlistChangesFastStream(t *testing.T) {
	n, err := circuit.LFSR{Feedback: gf2.NewPoly(31, 28, 0), Width: 8}.Generator(big.NewInt(1), circuit.Options{NoEnable: true})
	good := words(t, newSim(t, n, err), "data", true, 50000)
	xor := slices.IndexFunc(n.Nodes, func(node circuit.Node) bool { return node.Op == circuit.OpXor })
	n.Nodes[n.Nodes[xor].Args[1]].Low--
	s := newSim(t, n, nil)
	faulty := words(t, s, "data", true, 50000)
	require.False(t, slices.Equal(good[40000:], faulty[40000:]))
	require.True(t, slices.Equal(words(t, s, "data", false, 50000), faulty))
}

func TestClockDoesNotAllocate(t *testing.T) {
	n, err := textbook.RandomNetlist(rand.New(rand.NewPCG(7, 8)), false)
	s := newSim(t, n, err)
	in, err := s.Signal("go")
	require.NoError(t, err)
	out, err := s.Signal("z")
	require.NoError(t, err)
	require.Zero(t, testing.AllocsPerRun(100, func() {
		in.SetBool(out.Uint64()&1 == 0)
		s.Clock()
	}))
}

func TestSignalErrors(t *testing.T) {
	n, err := circuit.LFSR{Feedback: gf2.NewPoly(5, 3, 0)}.Generator(big.NewInt(1), circuit.Options{})
	s := newSim(t, n, err)
	require.ErrorContains(t, s.Set("stat", big.NewInt(1)), "rst, en, data, valid, state")
	require.ErrorContains(t, s.Set("state", big.NewInt(32)), "does not fit the 5 bits")
	require.ErrorContains(t, s.Set("data", big.NewInt(1)), "driven by logic")
}
