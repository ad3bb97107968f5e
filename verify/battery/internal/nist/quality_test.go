package nist

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// distanceFromUniform is the Kolmogorov-Smirnov statistic.
func distanceFromUniform(values []float64) float64 {
	slices.Sort(values)
	n, d := float64(len(values)), 0.0
	for i, p := range values {
		d = max(d, p-float64(i)/n, float64(i+1)/n-p)
	}
	return d
}

// The bound has two parts. Sampling error comes from the Dvoretzky-Kiefer-Wolfowitz inequality
// at 10^-4 for each statistic. The rest is the amount by which a perfect generator's p-values
// are not uniform: a count with standard deviation sd puts up to 0.8/sd on one p-value.
func TestGoodGeneratorGivesUniformPValues(t *testing.T) {
	const n = 40001
	root := math.Sqrt(n)
	for _, c := range []struct {
		test    string
		bits, m int
		runs    int
		slack   float64
	}{
		{"frequency", n, 0, 4000, 0.8 / (root / 2)},
		{"block-frequency", n, 128, 4000, 0.005},
		{"runs", n, 0, 4000, 0.8 / (root / 2)},
		{"longest-run", 6001, 0, 2000, 0.01},
		{"longest-run", n, 0, 2000, 0.01},
		{"longest-run", million, 0, 300, 0.02},
		{"rank", 200001, 0, 1000, 0.02},
		{"dft", 20000, 0, 1000, 0.8 / math.Sqrt(20000*0.95*0.05/4)},
		{"non-overlapping-template", 100001, 9, 500, 0.01},
		{"overlapping-template", million, 9, 300, 0.01},
		{"universal", 387840, 0, 500, 0.01},
		{"linear-complexity", million, 500, 100, 0.01},
		{"linear-complexity", million, 501, 100, 0.01},
		{"serial", n, 10, 2000, 0.005},
		{"approximate-entropy", n, 6, 2000, 0.01},
		{"cumulative-sums", n, 0, 4000, 1 / root},
		{"random-excursions", million, 0, 1000, 0.01},
		{"random-excursions-variant", million, 0, 1000, 0.8 / math.Sqrt(2*500)},
	} {
		t.Run(fmt.Sprint(c.test, " ", c.bits), func(t *testing.T) {
			t.Parallel()
			options := withM(c.m)
			options.Exact = true
			values := map[string][]float64{}
			for seed := range c.runs {
				for _, o := range Run(c.test, good(seed, c.bits), options) {
					if o.Skipped == "" {
						values[o.Label] = append(values[o.Label], o.P)
					}
				}
			}
			require.NotEmpty(t, values)
			for label, p := range values {
				require.Greater(t, len(p), c.runs/2) // about 62% of walks have enough cycles
				bound := math.Sqrt(math.Log(2/1e-4)/float64(2*len(p))) + c.slack
				assert.Less(t, distanceFromUniform(p), bound, label)
			}
		})
	}
}

func TestEachTestCatchesItsDefect(t *testing.T) {
	r := newRand(1)
	fair := func() int { return coin(r, 0.5) }
	biased := func(int, []int) int { return coin(r, 0.505) }
	echo := func(lag int, p float64) func(int, []int) int {
		return func(i int, b []int) int {
			if i >= lag && coin(r, p) == 1 {
				return b[i-lag]
			}
			return fair()
		}
	}
	lfsr := func(long, short int) func(int, []int) int {
		return func(i int, b []int) int {
			if i < long {
				return fair()
			}
			return b[i-long] ^ b[i-short]
		}
	}
	stuffed := func(limit int) func(int, []int) int {
		return func(i int, b []int) int {
			if i >= limit && !slices.Contains(b[i-limit:], 0) {
				return 0
			}
			return fair()
		}
	}
	at := 0
	tethered := func(i int, _ []int) int { // a walk that is pulled back towards zero
		if i == 0 {
			at = 0
		}
		bit := coin(r, 0.5-0.01*float64(at))
		at += 2*bit - 1
		return bit
	}
	defects := map[string]func(int, []int) int{
		"frequency":                 biased,
		"block-frequency":           func(i int, _ []int) int { return coin(r, 0.48+0.04*float64(i/1024%2)) },
		"runs":                      echo(1, 0.01),
		"longest-run":               stuffed(11),
		"rank":                      lfsr(31, 28),
		"dft":                       echo(1000, 0.2),
		"non-overlapping-template":  stuffed(7),
		"overlapping-template":      stuffed(10),
		"universal":                 echo(7, 0.1),
		"linear-complexity":         lfsr(127, 126),
		"serial":                    echo(15, 0.08),
		"approximate-entropy":       echo(10, 0.04),
		"cumulative-sums":           biased,
		"random-excursions":         tethered,
		"random-excursions-variant": tethered,
	}
	for _, test := range Tests().Names() {
		smallest := 1.0
		for _, o := range Run(test, pack(generate(million, defects[test])), Options{}) {
			require.Empty(t, o.Skipped, test)
			smallest = min(smallest, o.P)
		}
		assert.Less(t, smallest, 1e-9, test)
	}
}
