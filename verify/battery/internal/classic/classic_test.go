package classic

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/lfsrsim/lfsrsim/verify/battery/internal/stats"
	"github.com/stretchr/testify/require"
)

// run tests the words that next gives, each of the given width.
func run(t *testing.T, c Config, width int, next func() uint64, names ...string) []stats.Outcome {
	t.Helper()
	if c.Bits = width; width < 64 {
		c.Grid = 1 << width
	}
	if names == nil {
		names = Tests().Names()
	}
	outcomes, err := Run(t.Context(), names, c, func(chunk *Chunk) error {
		for i := range chunk.U {
			chunk.Words[i] = next()
			chunk.U[i] = chunk.Words[i] << (64 - width)
		}
		return nil
	})
	require.NoError(t, err)
	return outcomes
}

func from(values ...float64) func() uint64 {
	return func() uint64 {
		u := values[0]
		values = values[1:]
		return uint64(u * 0x1p64)
	}
}

func good(seed uint64, width int) func() uint64 {
	rng := rand.NewPCG(seed, 7)
	return func() uint64 { return rng.Uint64() >> (64 - width) }
}

func TestTextbookExamples(t *testing.T) {
	var values []float64
	for bin, count := range []int{200099, 200580, 199768, 199289, 200264} {
		values = append(values, slices.Repeat([]float64{0.2*float64(bin) + 0.1}, count)...)
	}
	chi := run(t, Config{N: 1e6, Bins: 5}, 64, from(values...), "chi-square")[0]
	require.InDelta(t, 4.87621, chi.Statistic, 1e-5)
	require.InDelta(t, 9.48773, chi.Critical(0.05), 1e-5)

	runs := run(t, Config{N: 11}, 64, from(.41, .68, .89, .84, .74, .91, .55, .71, .36, .30, .09), "runs-up-down", "runs-above-below")
	require.Equal(t, "6 runs", runs[0].Detail)
	require.InDelta(t, (6-21.0/3)/math.Sqrt((16*11-29)/90.0), runs[0].Statistic, 1e-12)
	require.Equal(t, "3 runs", runs[1].Detail)
	require.InDelta(t, (3-56.0/11-1)/math.Sqrt(56*45/1210.0), runs[1].Statistic, 1e-12)
}

func TestKSTailsMatchSciPy(t *testing.T) {
	text, err := os.ReadFile("testdata/ks.json")
	require.NoError(t, err)
	var rows [][4]float64
	require.NoError(t, json.Unmarshal(text, &rows))
	require.NotEmpty(t, rows)
	for _, row := range rows {
		tolerance := 1e-6
		if row[0] > 140 { // where SciPy approximates too
			tolerance = 3e-3 * (1 + 20*row[1]*row[1]*math.Sqrt(row[0]))
		}
		_, two := kolmogorov(int(row[0]), row[1])
		_, one := smirnov(int(row[0]), row[1])
		require.InEpsilon(t, row[2], two, tolerance, "%v", row)
		require.InEpsilon(t, row[3], one, tolerance, "%v", row)
	}
}

// The plain twins hold every value, and follow the definitions.
func TestStreamingMatchesPlainTwins(t *testing.T) {
	for _, n := range []int{100, chunkSize, 2*chunkSize + 77} {
		u, next := make([]float64, n), good(1, 53)
		for i := range u {
			u[i] = float64(next()) * 0x1p-53
		}
		var plus, minus float64
		for i, x := range slices.Sorted(slices.Values(u)) {
			plus, minus = max(plus, float64(i+1)/float64(n)-x), max(minus, x-float64(i)/float64(n))
		}
		ks := run(t, Config{N: int64(n)}, 64, from(u...), "kolmogorov-smirnov")
		require.InDeltaSlice(t, []float64{max(plus, minus), plus, minus}, []float64{ks[0].Statistic, ks[1].Statistic, ks[2].Statistic}, 1e-15)

		products := func(k int, centre float64) (sum float64) {
			for i := range n - k {
				sum += (u[i] - centre) * (u[i+k] - centre)
			}
			return sum
		}
		for k, o := range run(t, Config{N: int64(n), Lags: 16}, 64, from(u...), "serial-correlation") {
			k++
			require.InDelta(t, (12*products(k, 0)/float64(n-k)-3)*float64(n-k)/math.Sqrt(float64(13*n-19*k)), o.Statistic, 1e-8)
		}
		for _, lags := range []int{directLags, directLags + 1, 500}[:3*min(1, n/2000)] {
			var squares float64
			for k := 1; k <= lags; k++ {
				squares += math.Pow(12*products(k, 0.5), 2) / float64(n-k)
			}
			require.InDelta(t, squares, run(t, Config{N: int64(n), Lags: lags}, 64, from(u...), "serial-correlation")[1].Statistic, 1e-7)
		}
	}
}

// Ties and uneven bins would each bias a statistic that ignored the grid.
func TestPValuesAreUniform(t *testing.T) {
	const runs = 250
	for _, width := range []int{64, 19, 8} {
		t.Run(fmt.Sprint(width), func(t *testing.T) {
			t.Parallel()
			samples := map[string][]float64{}
			for seed := range uint64(runs) {
				outcomes := run(t, Config{N: 80000, Lags: 60, Bins: 100}, width, good(seed, width), Tests().Names()[:10]...)
				outcomes = append(outcomes, run(t, Config{N: 24000 * 8 / int64(width)}, width, good(seed, width), "binary-rank")...)
				outcomes = append(outcomes, run(t, Config{N: int64(100 + seed)}, width, good(seed, width), "linear-complexity")[:2]...)
				for _, o := range outcomes {
					require.Empty(t, o.Skipped, o.Test)
					samples[o.Test+" "+o.Label] = append(samples[o.Test+" "+o.Label], o.P)
				}
			}
			require.Len(t, samples, 28)
			for name, p := range samples {
				slices.Sort(p)
				var small, large float64
				for i, x := range p {
					small, large = max(small, float64(i+1)/runs-x), max(large, x-float64(i)/runs)
				}
				// 0.135 is the Kolmogorov-Smirnov bound at 1e-4. The p-value of a count may be
				// too large by the chance of that count, but never too small.
				steps := map[string]float64{"line": 0.5, "sing": 0.1, "bina": 0.05}[name[:4]]
				require.Less(t, small, 0.135, name)
				require.Less(t, large, 0.135+steps, name)
			}
		})
	}
}

func TestEachStatisticCatchesABadStream(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var last, count uint64
	low := func() uint64 { return uint64(rng.Float64() * rng.Float64() * 0x1p32) }
	sticky := func() uint64 { last = (3*last + 2*uint64(rng.Uint32())) / 5; return last }
	streams := []func() uint64{
		low, sticky,
		func() uint64 { return 1<<32 - 1 - low() },
		func() uint64 { count++; return count % 7 * (1 << 29) },
	}
	caught := map[string]bool{}
	for _, next := range streams {
		for _, o := range run(t, Config{N: 100000}, 32, next) {
			require.False(t, math.IsNaN(o.P+o.Other+o.Statistic) || math.IsInf(o.Statistic, 0), o.Test)
			caught[o.Test+" "+o.Label] = caught[o.Test+" "+o.Label] || o.P < 1e-10
		}
	}
	for name, ok := range caught {
		require.True(t, ok, name)
	}
}

func TestTheStatedAmountIsEnough(t *testing.T) {
	for _, name := range Tests().Names() {
		c := Config{N: 3, Dimensions: []int{2}}
		if o := run(t, c, 32, good(1, 32), name)[0]; name != "kolmogorov-smirnov" {
			_, err := fmt.Sscanf(o.Skipped, "needs %d values", &c.N)
			require.NoError(t, err, name)
			require.Empty(t, run(t, c, 32, good(1, 32), name)[0].Skipped, name)
			c.N--
			require.NotEmpty(t, run(t, c, 32, good(1, 32), name)[0].Skipped, name)
		}
	}
}
