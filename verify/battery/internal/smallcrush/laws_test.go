package smallcrush

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat/distuv"
)

// reduced holds small parameters for each test. Some are unlike the standard ones on purpose.
var reduced = map[string]settings{
	"birthday-spacings":    {"n": 4096, "d": 1 << 16},
	"collision":            {"n": 4000, "d": 70, "t": 3},
	"gap":                  {"n": 1000, "a": 0.5, "b": 0.6},
	"simple-poker":         {"n": 1000, "d": 10, "k": 8},
	"coupon-collector":     {"n": 500, "d": 7},
	"max-of-t":             {"n": 1000, "d": 50, "t": 3},
	"weight-distribution":  {"n": 500, "k": 30, "a": 0.7, "b": 1},
	"matrix-rank":          {"n": 1000, "l": 8, "k": 9, "s": 5},
	"hamming-independence": {"n": 2000, "l": 25},
	"random-walk":          {"n": 1000, "l": 46},
}

func TestPValuesAreUniform(t *testing.T) {
	const runs = 1000
	// The two counts are Poisson, with means n^3 / 4k and about n^2 / 2k.
	means := map[string]float64{"birthday-spacings": 4, "collision": 4000 - 343e3*(1-math.Pow(1-1/343e3, 4000))}
	for _, test := range Tests().Names() {
		samples := map[string][]float64{}
		jitter := draw(pcg(runs), runs)
		for seed := range uint64(runs) {
			for _, o := range run(t, pcg(seed), only(test, reduced[test])) {
				p := o.P
				if mean, ok := means[test]; ok {
					// A discrete p-value is uniform only once it is spread over its own step.
					step := distuv.Poisson{Lambda: mean}.Prob(o.Statistic)
					p = 1 - o.Other + plainFraction(jitter[seed], 0)*step
					require.GreaterOrEqual(t, min(o.P, 1-o.P), min(p, 1-p, 0.25)-1e-9, "P overstates a tail")
				}
				samples[o.Label] = append(samples[o.Label], p)
			}
		}
		// Kolmogorov's bound at the 0.1% level.
		limit := 1.95 / math.Sqrt(runs)
		if test == "matrix-rank" {
			limit += 0.01 // with three classes, whole counts leave steps in the statistic's law
		}
		for label, ps := range samples {
			slices.Sort(ps)
			distance := 0.0
			for i, p := range ps {
				distance = max(distance, p-float64(i)/runs, float64(i+1)/runs-p)
			}
			assert.Less(t, distance, limit, "%s %s", test, label)
		}
	}
}

func TestLawsMatchEnumeration(t *testing.T) {
	const l = 12
	var walks [5][l + 1]float64
	ranks, hands := make([]float64, 4), make([]float64, 5)
	for x := range uint64(1 << l) {
		bits := plainBits([]uint64{x}, 64-l, l, l)
		for i, value := range plainWalk(bits) {
			walks[i][value] += 1.0 / (1 << l)
		}
		ranks[plainRank(slices.Collect(slices.Chunk(bits, 3)))] += 1.0 / (1 << l)
		seen := map[int]bool{}
		for card := range slices.Chunk(bits, 2) {
			seen[2*card[0]+card[1]] = true
		}
		hands[len(seen)] += 1.0 / (1 << l)
	}
	for i, chances := range walkChances(l) {
		assert.InDeltaSlice(t, walks[i][:], chances, 1e-13, walkLabels[i])
	}
	assert.InDeltaSlice(t, ranks, rankChances(4, 3), 1e-15)
	assert.InDeltaSlice(t, ranks, rankChances(3, 4), 1e-15)
	o := newOccupancy(4)
	for range l / 2 {
		o.draw()
	}
	assert.InDeltaSlice(t, hands, []float64(o), 1e-15)
}

func TestMerging(t *testing.T) {
	chances := []float64{0.04, 0.07, 0.5, 0, 0.3, 0.05, 0.04}
	merged := new(params).merge(100, chances)
	assert.Equal(t, []int32{0, 0, 1, 2, 2, 2, 2}, merged.of)
	assert.InDeltaSlice(t, []float64{11, 50, 39}, merged.expected, 1e-12)
	pooled := new(params).pool(100, chances)
	assert.Equal(t, []int32{2, 2, 0, 2, 1, 2, 2}, pooled.of)
	assert.InDeltaSlice(t, []float64{50, 30, 20}, pooled.expected, 1e-12)
}

func TestDiscreteRule(t *testing.T) {
	law := distuv.Poisson{Lambda: 4}
	assert.InDelta(t, 1-law.CDF(6), poisson(7, 4, "").P, 1e-12)
	assert.InDelta(t, 1-law.CDF(2), poisson(2, 4, "").P, 1e-12)
	assert.Equal(t, 0.5, poisson(0, 0.1, "").P)
	assert.InEpsilon(t, math.Exp(-100), poisson(0, 100, "").Other, 1e-9)
	// P(X >= 8) = 0.0511 and P(X >= 9) = 0.0214.
	assert.Equal(t, 9.0, poisson(0, 4, "").Critical(0.05))
}

func TestAndersonTails(t *testing.T) {
	// The classical percentage points.
	for alpha, x := range map[float64]float64{0.1: 1.933, 0.05: 2.492, 0.01: 3.878} {
		assert.InDelta(t, x, andersonDarling(1).Critical(alpha), 5e-4)
	}
	// The two formulas share nothing, so each checks the other.
	assert.InDelta(t, 1, andersonLower(1)+andersonUpper(1), 1e-11)
	// Far up, the largest weight, 1/2, dominates. Far down, the integrand is a Gaussian.
	for _, x := range []float64{25, 100, 600} {
		assert.InEpsilon(t, math.Sqrt(3)*math.Erfc(math.Sqrt(x))*(1+11/(36*x)), andersonDarling(x).P, 1e-3)
	}
	for _, x := range []float64{0.005, 0.04} {
		assert.InEpsilon(t, 2/math.Sqrt(x)*math.Exp(x/8-math.Pi*math.Pi/(8*x)), andersonDarling(x).Other, 1e-3)
	}
}
