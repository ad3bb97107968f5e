package diagnose_test

import (
	"bytes"
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/lfsrsim/lfsrsim/internal/limbs"
	"github.com/lfsrsim/lfsrsim/verify/capture"
	"github.com/lfsrsim/lfsrsim/verify/diagnose"
	"github.com/stretchr/testify/require"
)

func parse(t *testing.T, design string, o catalog.Options) *catalog.Design {
	t.Helper()
	d, err := catalog.Parse(t.Context(), design, o)
	require.NoError(t, err)
	return d
}

// text returns words of a design from a later phase, as 0 and 1 with the top bit first.
func text(t *testing.T, d *catalog.Design, skip int64, count int) (bits []byte) {
	g := d.Generator()
	require.NoError(t, g.Jump(t.Context(), big.NewInt(skip)))
	word := make([]uint64, g.Range().Limbs())
	for range count {
		g.Fill(word)
		bits = limbs.AppendBinary(bits, word, g.Range().Bits)
	}
	return bits
}

func flip(bits []byte, at ...int) []byte {
	bits = slices.Clone(bits)
	for _, i := range at {
		bits[i] ^= 1
	}
	return bits
}

// asWords writes bits as a list of binary words with prefixes.
func asWords(bits []byte, width int) (list []byte) {
	for word := range slices.Chunk(bits, width) {
		list = fmt.Appendf(list, "%d'b%s\n", width, word)
	}
	return list
}

func compare(t *testing.T, d *catalog.Design, file []byte) *diagnose.Comparison {
	t.Helper()
	c, err := diagnose.Compare(t.Context(), d, bytes.NewReader(file), capture.Options{})
	require.NoError(t, err)
	return c
}

func identify(t *testing.T, file []byte) *diagnose.Identity {
	t.Helper()
	id, err := diagnose.Identify(t.Context(), bytes.NewReader(file), capture.Options{})
	require.NoError(t, err)
	return id
}

func TestRealLayouts(t *testing.T) {
	for _, c := range []struct {
		file string
		o    capture.Options
		want string
	}{
		{"ila-prbs31.csv", capture.Options{Signal: "data", Valid: "valid"}, "prbs31 8192 [{3224 100 7}] []"},
		{"ila-no-radix.csv", capture.Options{Signal: "data", Valid: "valid"}, "prbs31 8192 [{3224 100 7}] []"},
		{"signaltap-prbs9.csv", capture.Options{}, "prbs9 512 [] []"},
		{"saleae-prbs7.csv", capture.Options{Clock: "CLK"}, "prbs7 300 [] []"},
		{"saleae-prbs7.csv", capture.Options{Signal: "DATA", BitRate: 1.01e6}, "prbs7 300 [] []"},
		{"slip-prbs15.txt", capture.Options{}, "prbs15 1999 [] [{{1200 1200 0} 1}]"},
	} {
		file, err := os.ReadFile("../capture/testdata/" + c.file)
		require.NoError(t, err)
		id, err := diagnose.Identify(t.Context(), bytes.NewReader(file), c.o)
		require.NoError(t, err)
		require.Equal(t, c.want, fmt.Sprint(id.Design, " ", id.Bits, id.Comparison.Positions, id.Comparison.SlipList))
	}
}

func TestIdentifyThroughOnePercentErrors(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, design := range []string{"prbs7", "prbs23", "prbs31", "xapp052:32", "koopman:0xE4CC09FC", "max:3", "xapp052:19", "taps:17,2"} {
		for trial := range 6 {
			o := catalog.Options{Width: []int{1, 8, 20}[trial%3], Invert: new(trial%2 == 1), LSBFirst: new(trial == 4)}
			d := parse(t, design, o)
			bits := text(t, d, rng.Int64(), 4000/o.Width)
			flipped := rng.Perm(len(bits))[:len(bits)/100]
			file := flip(bits, flipped...)
			if o.Width > 1 {
				file = asWords(file, o.Width)
			}
			id := identify(t, file)
			config, _, _ := d.LFSR()
			require.True(t, id.Found, "%s %d", design, trial)
			require.Equal(t, config.Feedback.Exponents(), append(id.Taps, 0), "%s %d", design, trial)
			require.Equal(t, []bool{*o.Invert, *o.LSBFirst}, []bool{id.Inverted, id.LSBFirst}, "%s %d", design, trial)
			require.EqualValues(t, []int64{int64(len(flipped)), 0}, []int64{*id.Errors, id.Slips}, "%s %d", design, trial)

			o.Seed, _ = new(big.Int).SetString(id.State, 0)
			require.Equal(t, bits, text(t, parse(t, id.Design, o), 0, 4000/o.Width), "the state must give the capture")
		}
	}
}

func TestIdentifyWordGenerators(t *testing.T) {
	for design, count := range map[string]int{
		"taus88": 60, "lfsr113": 60, "lfsr258": 60, "xorshift32": 100, "xorshift64": 20, "xorshift64star": 20,
		"xorshift64:w=64,a=13,b=7,c=17": 20, "mt19937": 2500, "mt19937-64": 1300, "lcg64": 20,
	} {
		d := parse(t, design, catalog.Options{})
		id := identify(t, asWords(flip(text(t, d, 123456, count), 5), d.Generator().Range().Bits))
		require.Equal(t, design, id.Design)
		require.EqualValues(t, 1, *id.Errors, design)
	}
	id := identify(t, asWords(text(t, parse(t, "mt19937", catalog.Options{Seed: big.NewInt(0xDEADBEEF)}), 0, 700), 32))
	require.Equal(t, "lfsrsim hdl mt19937 --seed 3735928559", id.Command)
}

func TestIdentifyEdges(t *testing.T) {
	require.Equal(t, []int{3, 2}, identify(t, bytes.Repeat([]byte("1011100"), 3)).Taps)
	require.Equal(t, []int{3, 1}, identify(t, bytes.Repeat([]byte("1110100"), 3)).Taps)
	require.Equal(t, []int{607, 502}, identify(t, text(t, parse(t, "taps:607,502", catalog.Options{}), 1e15, 1300)).Taps)
	for bits, length := range map[string]int{"0001": 4, "1000000": 1, "0000010001": 6} {
		id := identify(t, []byte(bits))
		require.Equal(t, length, id.LinearComplexity)
		require.Contains(t, id.Verdict, "too short")
	}
	require.Contains(t, identify(t, bytes.Repeat([]byte("1"), 500)).Verdict, "stuck at 1")

	rng := rand.New(rand.NewPCG(3, 4))
	for _, bias := range []int{2, 2, 2, 5, 50} {
		random := make([]byte, 200+rng.IntN(8000))
		for i := range random {
			random[i] = "10"[min(1, rng.IntN(bias))]
		}
		require.Contains(t, identify(t, random).Verdict, "no short recurrence", "one bit in %d is set", bias)
	}
}

func TestCompareCountsEachFaultOnce(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for _, design := range []string{"prbs7", "prbs31", "pcie3", "xapp052:168"} {
		d := parse(t, design, catalog.Options{})
		for _, length := range []int{3000, 3_150_000} { // a third of the second is at the end of a block
			if length > 3000 && design != "prbs31" {
				continue
			}
			bits := text(t, d, rng.Int64(), length)
			require.True(t, compare(t, d, bits).Clean())

			c := compare(t, d, flip(bits, 0, 3, 1000, length-1))
			require.Equal(t, "[{0 0 0} {3 3 0} {1000 1000 0}] 4 0 1", fmt.Sprint(c.Positions[:3], c.Errors, c.Slips, c.Bursts))

			at := length/3 + rng.IntN(100)
			var burst []int
			for i := range 300 {
				burst = append(burst, at+i)
			}
			c = compare(t, d, flip(bits, burst...))
			require.Equal(t, []int64{300, 0, 1, 300}, []int64{c.Errors, c.Slips, c.Bursts, c.LongestBurst}, design)

			for lost, file := range map[int64][]byte{
				1: slices.Concat(bits[:at], bits[at+1:]), 40: slices.Concat(bits[:at], bits[at+40:]),
				-2: slices.Concat(bits[:at], []byte("10"), bits[at:]),
			} {
				c := compare(t, d, flip(file, at+700))
				require.Equal(t, []int64{1, 1, lost}, []int64{c.Errors, c.Slips, c.SlipList[0].Lost}, design)
				require.InDelta(t, at, c.SlipList[0].Bit, 12)
			}
			c = compare(t, d, slices.Concat(bits[:at], text(t, d, 12345678, 2000)))
			require.Equal(t, []int64{0, 1}, []int64{c.Errors, c.Slips}, design)

			c = compare(t, d, slices.Concat(bits[:at], bytes.Repeat([]byte("1"), 900), bits[at+900:]))
			require.True(t, c.Stuck && c.StuckLevel == 1 && c.Slips == 0, "%s %+v", design, c.SlipList)
			require.EqualValues(t, bytes.Count(bits[at:at+900], []byte("0")), c.Errors)
		}
	}
}

func TestCompareWords(t *testing.T) {
	for _, design := range []string{"taus88", "mt19937", "mrg32k3a", "minstd", "tausworthe:r=27,q=29,l=19,s=7"} {
		d := parse(t, design, catalog.Options{})
		width := d.Generator().Range().Bits
		bits := flip(text(t, d, 54321, 4000), width-1)
		c := compare(t, d, asWords(slices.Concat(bits[:3000*width], bits[3001*width:]), width))
		require.Equal(t, fmt.Sprintf("[{%d 0 0}] [{{%d 3000 %d} %d}]", width-1, 3000*width, width-1, width), fmt.Sprint(c.Positions, c.SlipList), design)
		require.EqualValues(t, 1, c.Lanes[0])
	}
	gps := text(t, parse(t, "gps-ca:prn=7", catalog.Options{}), 500, 3000)
	require.EqualValues(t, 1, compare(t, parse(t, "gps-ca:prn=7", catalog.Options{}), flip(gps, 9)).Errors)
	require.False(t, compare(t, parse(t, "gps-ca:prn=8", catalog.Options{}), gps).Locked)
}

// Each word of this one shows only two new bits of its state.
func TestCompareTakesAsManyWordsAsItNeeds(t *testing.T) {
	d := parse(t, "combined-tausworthe:k=31,29,q=13,2,s=1,1", catalog.Options{})
	c := compare(t, d, asWords(flip(text(t, d, 1e15, 200), 40), 32))
	require.True(t, c.Locked)
	require.EqualValues(t, 1, c.Errors)
}

func TestLongGoldCodeKeepsItsDelay(t *testing.T) {
	const code = "gold:taps1=31,28,taps2=31,30,29,28,delay="
	o := catalog.Options{Invert: new(true)}
	bits := flip(text(t, parse(t, code+"5", o), 2e9, 3000), 9)
	c := compare(t, parse(t, code+"5", o), bits)
	require.True(t, c.Locked)
	require.EqualValues(t, 1, c.Errors)
	require.False(t, compare(t, parse(t, code+"6", o), bits).Locked)
}

func TestDeadOrWrongLineIsNeverClean(t *testing.T) {
	for _, design := range []string{"prbs7", "prbs31", "taus88"} {
		for _, level := range []string{"0", "1"} {
			for _, length := range []int{200, 5000} {
				c := compare(t, parse(t, design, catalog.Options{}), []byte(strings.Repeat(level, length)))
				require.True(t, c.Stuck && !c.Locked && c.Errors > 0, "%s %s %d", design, level, length)
			}
		}
	}
	bits := text(t, parse(t, "prbs31", catalog.Options{Invert: new(false)}), 1e9, 2000)
	require.Equal(t, []string{"the capture does match with --invert=false"}, compare(t, parse(t, "prbs31", catalog.Options{}), bits).Notes)
	require.False(t, compare(t, parse(t, "prbs23", catalog.Options{}), bits).Locked)
}

func ExampleCompare() {
	ctx := context.Background()
	design, _ := catalog.Parse(ctx, "taps:3,2", catalog.Options{})
	bits := strings.Repeat("1011100", 20) + "1010100"
	c, _ := diagnose.Compare(ctx, design, strings.NewReader(bits), capture.Options{})
	fmt.Printf("%d error, at bit %d; the rate is below %.3f\n", c.Errors, c.Positions[0].Bit, c.RateBound)
	// Output: 1 error, at bit 143; the rate is below 0.032
}
