package wordfmt

import (
	"bytes"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lfsrsim/lfsrsim/circuit"
	"github.com/lfsrsim/lfsrsim/cmd/lfsrsim/internal/engine"
	"github.com/lfsrsim/lfsrsim/gf2"
	"github.com/lfsrsim/lfsrsim/internal/stream"
	"github.com/lfsrsim/lfsrsim/internal/testing/textbook"
	"github.com/lfsrsim/lfsrsim/software"
	"github.com/stretchr/testify/require"
)

func netlistWords(t *testing.T, n *circuit.Netlist, lsbFirst bool, e engine.Engine) stream.Source {
	t.Helper()
	data, _ := n.Port("data")
	r := software.BitRange(n.Width(data.Net))
	r.LSBFirst = lsbFirst
	s, err := e.FromNetlist(t.Context(), n, r, new(big.Int))
	require.NoError(t, err)
	return s
}

func bitsWritten(t *testing.T, s stream.Source, format Format, count int) []byte {
	t.Helper()
	var out bytes.Buffer
	require.NoError(t, Write(t.Context(), &out, s, Options{Format: format, Count: int64(count)}))
	return out.Bytes()
}

// bitByBit lays out the next words of s in both formats, in the plainest way.
func bitByBit(t *testing.T, s stream.Source, count int) map[Format][]byte {
	t.Helper()
	r := s.Range()
	words := make([]uint64, count*r.Limbs())
	_, err := s.Read(words)
	require.NoError(t, err)
	total := count * r.Bits
	var text []byte
	packed := make([]byte, (total+7)/8)
	for i := range total {
		at := i % r.Bits
		if !r.LSBFirst {
			at = r.Bits - 1 - at
		}
		bit := byte(words[i/r.Bits*r.Limbs()+at/64] >> (at % 64) & 1)
		if i > 0 && i%(1<<20) == 0 && total-i >= 64 { // a last few bits stay on their line
			text = append(text, '\n')
		}
		text = append(text, '0'+bit)
		packed[i/8] |= bit << (7 - i%8)
	}
	return map[Format][]byte{Bits: append(text, '\n'), Packed: packed}
}

func TestBitStreamsMatchBitByBit(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	direct := 0
	for trial := range 40 {
		r := textbook.Random(rng)
		n, err := circuit.LFSR(r.Config).Generator(r.State, circuit.Options{NoEnable: true})
		require.NoError(t, err)
		open := func(e engine.Engine) stream.Source { return netlistWords(t, n, r.Config.LSBFirst, e) }
		if _, ok := stream.Elements(open(engine.Circuit)); ok {
			direct++
		}
		count := []int{0, 130, 600000, 1200000}[trial%4]/open(engine.Cycle).Range().Bits + trial/4%3
		for format, want := range bitByBit(t, open(engine.Cycle), count) {
			for _, e := range []engine.Engine{engine.Circuit, engine.Cycle} {
				require.True(t, bytes.Equal(want, bitsWritten(t, open(e), format, count)), "%s, %s, %d words of %+v", format, e, count, r.Config)
			}
		}
	}
	require.Greater(t, direct, 20)
}

func TestFaultInNetlistChangesPackedStream(t *testing.T) {
	const count = 400000
	n, err := circuit.LFSR{Feedback: gf2.NewPoly(32, 30, 26, 25, 0), Galois: true}.Generator(big.NewInt(1), circuit.Options{NoEnable: true})
	require.NoError(t, err)
	good := bitsWritten(t, netlistWords(t, n, false, engine.Circuit), Packed, count)

	// One XOR gate loses an input.
	xor := &n.Nodes[slices.IndexFunc(n.Nodes, func(node circuit.Node) bool { return node.Op == circuit.OpXor })]
	xor.Op, xor.Args = circuit.OpNot, xor.Args[:1]
	_, direct := stream.Elements(netlistWords(t, n, false, engine.Circuit))
	require.True(t, direct)
	faulty := bitsWritten(t, netlistWords(t, n, false, engine.Circuit), Packed, count)
	require.NotEqual(t, good[len(good)-100:], faulty[len(good)-100:])
	require.True(t, bytes.Equal(bitByBit(t, netlistWords(t, n, false, engine.Cycle), count)[Packed], faulty))
}
