package nist

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lfsrsim/lfsrsim/verify/battery/internal/stats"
)

func requireWellFormed(t *testing.T, test string, outcomes []stats.Outcome) {
	t.Helper()
	require.NotEmpty(t, outcomes, test)
	seen := map[string]bool{}
	for _, o := range outcomes {
		require.Equal(t, test, o.Test)
		require.False(t, seen[o.Label], "%s repeats the label %q", test, o.Label)
		seen[o.Label] = true
		require.True(t, o.P >= 0 && o.P <= 1 && o.Other == 1, "%+v", o)
		require.Less(t, math.Abs(o.Statistic), math.MaxFloat64, "%+v", o)
	}
}

func TestExactAmountIsEnough(t *testing.T) {
	for test, need := range map[string]int{
		"frequency": 100, "block-frequency": 128, "runs": 100, "longest-run": 128, "rank": 38912,
		"dft": 1000, "non-overlapping-template": 20544, "overlapping-template": million,
		"universal": 387840, "linear-complexity": million, "serial": 1 << 19,
		"approximate-entropy": 1 << 16, "cumulative-sums": 100,
		"random-excursions": million, "random-excursions-variant": million,
	} {
		for _, n := range []int{0, need - 1} {
			reason := fmt.Sprintf("needs %d bits in a sequence, but has %d", need, n)
			assert.Equal(t, []stats.Outcome{stats.Skip(test, reason)}, Run(test, good(1, n), Options{}))
		}
		outcomes := Run(test, pack(bitsOfE(t)[:need]), Options{})
		requireWellFormed(t, test, outcomes)
		assert.Empty(t, outcomes[0].Skipped, test)
	}
}

func TestConstantInputFails(t *testing.T) {
	for bit := range 2 {
		s := pack(generate(million, func(int, []int) int { return bit }))
		for _, test := range Tests().Names() {
			outcomes := Run(test, s, Options{Exact: bit == 1})
			requireWellFormed(t, test, outcomes)
			for _, o := range outcomes {
				if test == "random-excursions" || test == "random-excursions-variant" {
					assert.Equal(t, "too few cycles: needs 500, but the walk has 1", o.Skipped)
				} else {
					assert.Empty(t, o.Skipped, test)
					assert.Less(t, o.P, 1e-20, test)
				}
			}
		}
		assert.Zero(t, Run("runs", s, Options{})[0].P)
	}
}

func TestFiveHundredCyclesAreEnough(t *testing.T) {
	for returns, want := range map[int]int{498: 1, 499: 8} { // the unfinished cycle counts too
		s := pack(generate(million, func(i int, _ []int) int {
			if i < 2*returns {
				return i % 2
			}
			return 1
		}))
		assert.Len(t, Run("random-excursions", s, Options{}), want)
	}
}

func TestCriticalValueInvertsP(t *testing.T) {
	e := pack(bitsOfE(t))
	for _, test := range Tests().Names() {
		o := Run(test, e, Options{})[0]
		assert.InEpsilon(t, math.Abs(o.Statistic), o.Critical(o.P), 1e-6, test)
	}
}

func TestLabels(t *testing.T) {
	e := pack(bitsOfE(t))
	for test, want := range map[string][2]string{
		"non-overlapping-template":  {"000000001", "111111110"},
		"cumulative-sums":           {"forward", "reverse"},
		"random-excursions":         {"x=-4", "x=4"},
		"random-excursions-variant": {"x=-9", "x=9"},
	} {
		outcomes := Run(test, e, Options{})
		assert.Equal(t, want, [2]string{outcomes[0].Label, outcomes[len(outcomes)-1].Label})
	}
}

func TestCheck(t *testing.T) {
	type params = map[string]float64
	for _, c := range []struct {
		tests  []string
		params params
		want   string
	}{
		{nil, nil, ""},
		{nil, params{"serial.m": 8, "linear-complexity.m": 1000}, ""},
		{[]string{"runs", "serial"}, params{"m": 8}, ""},
		{[]string{"serial", "block-frequency"}, params{"m": 1000, "serial.m": 8}, ""},
		{[]string{"poker"}, nil, "no NIST test named \"poker\"; choose from frequency, "},
		{[]string{"runs"}, params{"m": 8}, "the chosen tests take none"},
		{[]string{"serial"}, params{"k": 8}, "unknown parameter \"k\": the chosen tests take m, serial.m"},
		{[]string{"serial"}, params{"block-frequency.m": 64}, "unknown parameter"},
		{[]string{"serial"}, params{"m": 64}, "m is 64, but serial needs a whole number from 2 to 22"},
		{[]string{"serial"}, params{"m": 2.5}, "whole number"},
		{[]string{"serial"}, params{"m": math.NaN()}, "whole number"},
		{[]string{"serial"}, params{"serial.m": math.Inf(1)}, "serial.m is +Inf"},
		{nil, params{"m": 8}, "as in block-frequency.m=128"},
	} {
		if err := Check(c.tests, Options{Params: c.params}); c.want == "" {
			assert.NoError(t, err)
		} else {
			assert.ErrorContains(t, err, c.want)
		}
	}
	assert.Contains(t, Run("poker", good(1, 100), Options{})[0].Skipped, "no NIST test")
	assert.Contains(t, Run("serial", good(1, 100), withM(64))[0].Skipped, "from 2 to 22")
}

func TestParameterLimits(t *testing.T) {
	for _, d := range suite {
		if d.m == (length{}) {
			continue
		}
		assert.Error(t, Check([]string{d.Name}, withM(d.m.low-1)))
		assert.Error(t, Check([]string{d.Name}, withM(d.m.high+1)))
		for _, m := range []int{d.m.low, d.m.high} {
			require.NoError(t, Check([]string{d.Name}, withM(m)))
			n := min(d.needs(m), 1<<25)
			if outcomes := Run(d.Name, good(m, n), withM(m)); n < d.needs(m) {
				assert.Contains(t, outcomes[0].Skipped, fmt.Sprint(d.needs(m)))
			} else {
				requireWellFormed(t, d.Name, outcomes)
				assert.Greater(t, outcomes[0].P, 1e-4, "%s, m = %d", d.Name, m)
			}
		}
	}
}

func TestDFTReadsABoundedPrefix(t *testing.T) {
	o := Run("dft", good(1, 1<<24+1), Options{})[0]
	assert.Contains(t, o.Detail, "in the first 16777216 bits")
	assert.Greater(t, o.P, 1e-4)
}

// BenchmarkSequence runs all 15 tests on ten sequences of 10^6 bits, on one goroutine.
func BenchmarkSequence(b *testing.B) {
	var sequences []Sequence
	for seed := range 10 {
		sequences = append(sequences, good(seed, million))
	}
	for b.Loop() {
		for _, s := range sequences {
			for _, test := range Tests().Names() {
				Run(test, s, Options{})
			}
		}
	}
}

func BenchmarkTest(b *testing.B) {
	run := func(name, test string, s Sequence) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				Run(test, s, Options{})
			}
		})
	}
	for _, test := range Tests().Names() {
		run(test, test, good(1, million))
	}
	run("dft-prime", "dft", good(1, 999983))
}
