package wordfmt

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/lfsrsim/lfsrsim/internal/limbs"
	"github.com/lfsrsim/lfsrsim/software"
	"github.com/stretchr/testify/require"
)

// samples returns words of every length, and those on either side of each power of ten.
func samples(width int, rng *rand.Rand) []*big.Int {
	all := []*big.Int{limbs.Ones(width)}
	for power := big.NewInt(1); power.BitLen() <= width; power = new(big.Int).Mul(power, big.NewInt(10)) {
		all = append(all, power, new(big.Int).Sub(power, big.NewInt(1)))
	}
	for i := range 2*width + 10 {
		x := limbs.Int([]uint64{rng.Uint64(), rng.Uint64(), rng.Uint64(), rng.Uint64()})
		all = append(all, x.Rsh(x, uint(256-width+i%width)))
	}
	return all
}

func TestWordsMatchFmt(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for width := 1; width <= 200; width++ {
		r, all := software.BitRange(width), samples(width, rng)
		// Fewer than four words go to the portable kernel alone.
		for _, batch := range []int{1, 3, 4, 5, 8, len(all)} {
			for part := range slices.Chunk(all, batch) {
				var words []uint64
				dec, hex, raw := []byte("head"), []byte("head"), []byte("head")
				for _, x := range part {
					words = append(words, limbs.FromInt(x, width)...)
					dec, hex = fmt.Appendf(dec, "%d\n", x), fmt.Appendf(hex, "%0*x\n", (width+3)/4, x)
					bytes := x.FillBytes(make([]byte, limbs.RawBytes(width)))
					slices.Reverse(bytes)
					raw = append(raw, bytes...)
				}
				require.Equal(t, dec, decimalLines(r)([]byte("head"), words), "width %d", width)
				require.Equal(t, hex, hexLines(r)([]byte("head"), words), "width %d", width)
				require.Equal(t, raw, rawWords(r)([]byte("head"), words), "width %d", width)
			}
		}
	}
}

// A reciprocal that is too coarse first fails just below a multiple of its divisor. These words
// hold every group of four digits in each place, and reach each multiple of 10^8.
func TestDecimalReciprocals(t *testing.T) {
	var words []uint64
	var want []byte
	for i := range uint64(10_000) {
		for _, w := range []uint64{i, i * 1e4, i*1e4 + 9999, i % 43 * 1e8, (i%42+1)*1e8 - 1} {
			words, want = append(words, w), append(strconv.AppendUint(want, w, 10), '\n')
		}
	}
	for _, width := range []int{32, 64} {
		require.True(t, slices.Equal(want, decimalLines(software.BitRange(width))(nil, words)), "width %d", width)
	}
}

func TestWideDecimalsAroundMultiplesOfTheDivisors(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	var words []uint64
	var want []byte
	for i := range uint64(50_000) {
		x := rng.Uint64() >> (i % 4 * 8)
		for _, multiple := range []uint64{x - x%1e8, i % 1845 * 1e16, x << 32} {
			for _, w := range []uint64{multiple - 1, multiple} {
				words, want = append(words, w), append(strconv.AppendUint(want, w, 10), '\n')
			}
		}
	}
	require.True(t, slices.Equal(want, decimalLines(software.BitRange(64))(nil, words)))
	portable := make([]byte, len(want)+slack)
	require.True(t, slices.Equal(want, portable[:putDecimalLines(portable, words)]))
}

func TestKernelsStayWithinTheirSlack(t *testing.T) {
	words := slices.Repeat([]uint64{1}, 8)
	for name, k := range map[string]kernel{"raw": rawKernel(1), "hex": hexKernel(1), "dec32": decimalKernel(32), "dec64": decimalKernel(64)} {
		if k != nil {
			dst := slices.Repeat([]byte{0xAA}, 100)
			beyond := dst[k(dst, words)+slack:]
			require.Equal(t, slices.Repeat([]byte{0xAA}, len(beyond)), beyond, name)
		}
	}
}
