package nist

import (
	"fmt"
	"math"
	"math/big"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lfsrsim/lfsrsim/verify/battery/internal/stats"
)

func pValues(outcomes []stats.Outcome) []string {
	var values []string
	for _, o := range outcomes {
		values = append(values, fmt.Sprintf("%.6f", o.P))
	}
	return values
}

func withM(m int) Options { return Options{Params: map[string]float64{"m": float64(m)}} }

func TestMatchesReferenceSuite(t *testing.T) {
	data, err := os.ReadFile("testdata/e.txt")
	require.NoError(t, err)
	var names []string
	want, total := map[string][]string{}, 0
	for line := range strings.Lines(string(data)) {
		if fields := strings.Fields(line); fields[0] != "#" {
			if want[fields[0]] == nil {
				names = append(names, fields[0])
			}
			want[fields[0]] = append(want[fields[0]], fields[1:]...)
			total += len(fields) - 1
		}
	}
	require.Equal(t, 188, total)
	require.Equal(t, names, Tests().Names())

	exact := map[string][]string{
		"overlapping-template": {"0.159037"}, // see TestExactOverlapsAgainstIntegers
		"longest-run":          {"0.718366"},
		"linear-complexity":    {"0.826202"},
	}
	e := pack(bitsOfE(t))
	for _, test := range names {
		t.Run(test, func(t *testing.T) {
			t.Parallel()
			assert.Equal(t, want[test], pValues(Run(test, e, Options{})))
			wantExact, differs := exact[test]
			if !differs {
				wantExact = want[test]
			}
			assert.Equal(t, wantExact, pValues(Run(test, e, Options{Exact: true})))
		})
	}
}

// The worked examples of section 2. Some are below the standard's own minimum, so bypass Run.
func TestWorkedExamples(t *testing.T) {
	pi := parse("1100100100001111110110101010001000100001011010001100001000110100110001001100011001100010100010111000")
	blocks := parse("11001100000101010110110001001100111000000000001001001101010100010001001111010110100000001101011111001100111001101101100010110010")
	e := bitsOfE(t)
	for i, c := range []struct {
		got  []stats.Outcome
		want string
	}{
		{Run("frequency", pi, Options{}), "0.109599"},
		{blockFrequency(pi, config{m: 10}), "0.706438"},
		{Run("runs", pi, Options{}), "0.500798"},
		{Run("longest-run", blocks, Options{}), "0.180609"},
		{Run("rank", pack(e[:100000]), Options{}), "0.532069"},
		{Run("linear-complexity", pack(e), withM(1000)), "0.845406"},
		{Run("serial", pack(e), withM(2)), "0.843764 0.561915"},
		{serial(parse("0011011101"), config{m: 3}), "0.808792 0.670320"},
		{approximateEntropy(pi, config{m: 2}), "0.235301"},
		{Run("cumulative-sums", pi, Options{}), "0.219194 0.114866"},
		// The standard's figure is wrong here. All five peaks are below the threshold.
		{dft(parse("1001010011"), config{}), "0.468160"},
	} {
		assert.Equal(t, strings.Fields(c.want), pValues(c.got), "example %d", i)
	}
}

func TestBitOrderMatters(t *testing.T) {
	e := bitsOfE(t)
	mirrored := pack(generate(million, func(i int, _ []int) int { return e[i^7] }))
	assert.Equal(t, []string{"0.797953"}, pValues(Run("runs", mirrored, Options{})))
}

// The tables of sections 3.4, 3.5 and 3.8. The last is due to Hamano and Kaneko.
func TestClassProbabilities(t *testing.T) {
	assert.Equal(t, []float64{55.0 / 256, 94.0 / 256, 59.0 / 256, 48.0 / 256}, longestRunClasses(8, 1, 4))
	assert.InDeltaSlice(t, []float64{0.1174, 0.2430, 0.2493, 0.1752, 0.1027, 0.1124}, longestRunClasses(128, 4, 9), 1e-4)
	assert.InDeltaSlice(t, []float64{0.2888, 0.5776}, []float64{rankProbability(32), rankProbability(31)}, 5e-5)
	assert.InDeltaSlice(t, []float64{0.364091, 0.185659, 0.139381, 0.100571, 0.0704323, 0.139865}, exactOverlaps(9), 1e-6)
}

func TestTemplatesAreTheUnborderedWords(t *testing.T) {
	for i, want := range []int{2, 4, 6, 12, 20, 40, 74, 148, 284, 568, 1116} { // OEIS A003000
		assert.Len(t, Run("non-overlapping-template", good(1, 200000), withM(i+2)), want)
	}
}

// Counting all 2^1032 blocks in integers gives p = 0.159037 for e. The figure 0.159035 comes
// from the same probabilities rounded to seven places.
func TestExactOverlapsAgainstIntegers(t *testing.T) {
	type state struct{ run, matches int }
	blocks := map[state]*big.Int{{}: big.NewInt(1)}
	for range 1032 {
		next := map[state]*big.Int{}
		for s, count := range blocks {
			for _, to := range []state{{0, s.matches}, {min(s.run+1, 8), min(s.matches+s.run/8, 5)}} {
				if next[to] == nil {
					next[to] = new(big.Int)
				}
				next[to].Add(next[to], count)
			}
		}
		blocks = next
	}
	want, rounded := make([]float64, 6), make([]float64, 6)
	for s, count := range blocks {
		p, _ := new(big.Float).SetMantExp(new(big.Float).SetInt(count), -1032).Float64()
		want[s.matches] += p
	}
	assert.InDeltaSlice(t, want, exactOverlaps(9), 1e-13)

	for i, p := range want {
		rounded[i] = math.Round(p*1e7) / 1e7
	}
	counts := []int{329, 164, 150, 111, 78, 136} // for e, from section 2.8.8
	assert.Equal(t, []string{"0.159037", "0.159035"}, pValues([]stats.Outcome{fit(counts, want), fit(counts, rounded)}))
}
