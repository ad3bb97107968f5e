package stream

import (
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/lfsrsim/lfsrsim/internal/limbs"
	"github.com/lfsrsim/lfsrsim/internal/testing/textbook"
	"github.com/stretchr/testify/require"
)

type fixed struct {
	r     Range
	words []uint64
}

func (f *fixed) Range() Range { return f.r }

func (f *fixed) Read(dst []uint64) (int, error) {
	n := copy(dst, f.words)
	if f.words = f.words[n:]; n < len(dst) {
		return n, io.EOF
	}
	return n, nil
}

func TestRegroupKeepsTimeOrder(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		source := &fixed{r: BitRange(1 + rng.IntN(150))}
		source.r.LSBFirst = rng.IntN(2) == 0
		var want strings.Builder
		for range rng.IntN(200) {
			word := textbook.RandomBits(rng, source.r.Bits)
			source.words = append(source.words, limbs.FromInt(word, source.r.Bits)...)
			if source.r.LSBFirst {
				word = limbs.Mirror(word, source.r.Bits)
			}
			want.Write(limbs.AppendBinary(nil, limbs.FromInt(word, source.r.Bits), source.r.Bits))
		}
		width := 1 + rng.IntN(64)
		regrouped, got := Regroup(source, width), []byte{}
		for err := error(nil); err == nil; {
			words, n := make([]uint64, rng.IntN(1+rng.IntN(3000))), 0
			n, err = regrouped.Read(words)
			for i := range n {
				got = limbs.AppendBinary(got, words[i:i+1], width)
			}
		}
		require.Equal(t, want.String()[:want.Len()/width*width], string(got))
	}
}

func TestUniformIsExactlyUniform(t *testing.T) {
	for _, r := range []Range{{Bits: 10, Min: 1, Max: 1000}, {Bits: 2, Max: 2}, {Bits: 9, Min: 1, Max: 256}} {
		source := &fixed{r: r}
		for w := r.Min; w <= r.Max; w++ {
			source.words = append(source.words, w)
		}
		uniform, note := Uniform(source)
		require.NotEmpty(t, note)
		words, counts := make([]uint64, 2000), map[uint64]int{}
		n, _ := uniform.Read(words)
		for _, w := range words[:n] {
			counts[w]++
		}
		require.Len(t, counts, 1<<uniform.Range().Bits)
		for _, count := range counts {
			require.Equal(t, counts[0], count)
		}
	}
}

func TestNarrowKeepsTheTop(t *testing.T) {
	words := make([]uint64, 2)
	n, err := Narrow(&fixed{BitRange(72), []uint64{0x1122334455667788, 0xAB}}).Read(words)
	require.Equal(t, io.EOF, err)
	require.Equal(t, []uint64{0xAB11223344556677}, words[:n])
}
