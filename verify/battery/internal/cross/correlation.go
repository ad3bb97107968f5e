package cross

import (
	"context"
	"fmt"
	"math"

	"github.com/lfsrsim/lfsrsim/verify/battery/internal/stats"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"
)

// standardize sets dst to the first words, scaled to a mean of 0 and a variance of 1. It reports
// false if they are all the same.
func standardize(dst []float64, words []uint64) bool {
	for i := range dst {
		dst[i] = float64(words[i])
	}
	mean, deviation := stat.PopMeanStdDev(dst, nil)
	floats.AddConst(-mean, dst)
	floats.Scale(1/deviation, dst)
	return deviation > 0
}

const blocks = 64

// steadiness returns Student's t for the mean of x times y, taken over blocks.
//
// A plain z would raise false alarms. The XOR of two streams of an LFSR is another stretch of its
// sequence, and if the polynomial is sparse a few stretches are far from balanced, at any spacing.
// Such a burst adds as much to the spread of the blocks as to their mean.
func steadiness(x, y []float64) float64 {
	var sums [blocks]float64
	size := len(x) / blocks
	for i := range sums {
		sums[i] = floats.Dot(x[i*size:][:size], y[i*size:][:size]) / float64(size)
	}
	mean, deviation := stat.MeanStdDev(sums[:], nil)
	return mean * math.Sqrt(blocks) / max(deviation, 1e-9)
}

// startCorrelation finds the steadiest correlation of stream 0 with another, at lags either way.
func startCorrelation(_ context.Context, c Config, first []uint64) (examiner, error) {
	const least, lags = 64 * blocks, 4
	n := c.window(c.Share)
	if n < least {
		return skip("needs %d words from a quarter of each stream, and has %d", least, n)
	}
	x, y := make([]float64, n+lags), make([]float64, n+lags)
	if !standardize(x, first) {
		return skip("the words of stream 0 never change")
	}
	var worst float64
	var where string
	tried := 0
	add := func(k int, words []uint64) {
		if !standardize(y, words) {
			return
		}
		for lag := -lags; lag <= lags; lag++ {
			t := steadiness(x[max(0, -lag):][:n], y[max(0, lag):][:n])
			if tried++; math.Abs(t) >= math.Abs(worst) {
				worst, where = t, fmt.Sprintf("streams 0 and %d at lag %d", k, lag)
			}
		}
	}
	return examiner{add, func() ([]stats.Outcome, error) {
		if tried == 0 {
			return []stats.Outcome{stats.Skip("", "the words of the other streams never change")}, nil
		}
		anyOf := func(t float64) float64 {
			const freedom = blocks - 1.0
			one := mathext.RegIncBeta(freedom/2, 0.5, freedom/(freedom+t*t))
			return -math.Expm1(float64(tried) * math.Log1p(-one))
		}
		return []stats.Outcome{{
			Statistic: worst, P: anyOf(worst), Other: 1, Detail: fmt.Sprintf("the largest t of %d: %s", tried, where),
			Critical: func(alpha float64) float64 { return stats.Invert(alpha, anyOf) },
		}}, nil
	}}, nil
}
