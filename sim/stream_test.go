package sim_test

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lfsrsim/lfsrsim/circuit"
	"github.com/lfsrsim/lfsrsim/internal/testing/textbook"
	"github.com/lfsrsim/lfsrsim/sim"
	"github.com/stretchr/testify/require"
)

// clockedWords is a stream's plain twin: the simulator, with no input taken as a constant.
func clockedWords(t *testing.T, s *sim.Sim, data string, count int) (all []uint64) {
	t.Helper()
	s = s.Clone()
	signal, err := s.Signal(data)
	require.NoError(t, err)
	valid, err := s.Signal("valid")
	require.NoError(t, err)
	for ; count > 0; s.Clock() {
		if valid.Uint64() == 1 {
			all = signal.AppendWords(all)
			count--
		}
	}
	return all
}

func TestStreamsOfRandomNetlistsMatchClocking(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 10))
	for trial := range 100 {
		linear := trial%4 == 0
		n, err := textbook.RandomNetlist(rng, linear)
		require.NoError(t, err)
		n.Nodes = append(n.Nodes, circuit.Node{Op: circuit.OpConst, Width: 1, Value: big.NewInt(1)})
		n.Outputs = append(n.Outputs, circuit.Port{Name: "valid", Net: circuit.Net(len(n.Nodes) - 1)})
		s := newSim(t, n, nil)
		require.NoError(t, s.Set("go", big.NewInt(int64(rng.IntN(2)))))
		data, count := []string{"y0", "y1", "z"}[trial%3], 1200
		if linear {
			count = 12000
		}
		first := 1023 + rng.IntN(3) // the stream is compiled again after 1,024 values
		got := words(t, s, data, true, first, 1, count-first-1)
		require.True(t, slices.Equal(clockedWords(t, s, data, count), got), "trial %d", trial)
	}
}

// Two registers stand still for thousands of clocks, but only one has stopped for good.
func TestStreamKeepsARegisterThatOnlyPauses(t *testing.T) {
	b := circuit.NewBuilder(circuit.ResetSync)
	count := b.Register("count", 12, b.Uint(12, 0), "")
	laps := b.Register("laps", 8, b.Uint(8, 0), "")
	echo := b.Register("echo", 8, b.Uint(8, 0), "")
	started := b.Register("started", 1, b.Uint(1, 0), "")
	b.Update(count, started, b.Add(count, b.Uint(12, 1)))
	b.Update(laps, b.Equal(count, b.Uint(12, 4095)), b.Add(laps, b.Uint(8, 1)))
	b.Update(echo, 0, laps)
	b.Update(started, 0, b.Uint(1, 1))
	b.Output("data", echo)
	b.ControlOutput("valid", started)
	n, err := b.Build()
	for i, word := range words(t, newSim(t, n, err), "data", false, 10000) {
		require.Equal(t, uint64(max(0, i-1)/4096), word, "word %d", i)
	}
}

// The C++ standard gives the 10,000th word of mt19937, in [rand.predef].
func TestStreamOfATwisterAfterItsSeederStops(t *testing.T) {
	n, err := circuit.Twister{
		W: 32, N: 624, M: 397, R: 31, A: 0x9908B0DF, U: 11, D: 0xFFFFFFFF, S: 7, B: 0x9D2C5680, T: 15, C: 0xEFC60000, L: 18, F: 1812433253,
	}.Generator(5489, circuit.Options{NoEnable: true})
	require.Equal(t, uint64(4123659995), words(t, newSim(t, n, err), "data", false, 10000)[9999])
}

func TestFaultInOneComponentChangesFastStream(t *testing.T) {
	const count = 20000
	n, err := circuit.CombinedTausworthe{Width: 32, Components: []circuit.TauswortheComponent{{K: 31, Q: 13, S: 12}, {K: 29, Q: 2, S: 4}, {K: 28, Q: 3, S: 17}}}.
		Generator([]uint64{12345, 23456, 34567}, circuit.Options{NoEnable: true})
	good := words(t, newSim(t, n, err), "data", true, count)
	faults := 0
	for i, node := range n.Nodes {
		if node.Op != circuit.OpXor {
			continue
		}
		n.Nodes[i].Op, n.Nodes[i].Args = circuit.OpNot, node.Args[:1]
		s := newSim(t, n, nil)
		stream, err := s.Stream(t.Context(), "data", "valid", true)
		require.NoError(t, err)
		_, derived := stream.Recurrence()
		require.True(t, derived)
		faulty := make([]uint64, count)
		require.NoError(t, stream.Fill(faulty))
		require.False(t, slices.Equal(good[count-100:], faulty[count-100:]))
		require.True(t, slices.Equal(clockedWords(t, s, "data", count), faulty))
		n.Nodes[i] = node
		faults++
	}
	require.GreaterOrEqual(t, faults, 4)
}
