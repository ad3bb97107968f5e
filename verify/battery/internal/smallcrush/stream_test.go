package smallcrush

import (
	"context"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lfsrsim/lfsrsim/verify/battery/internal/stats"
)

// figures leaves out the Critical functions, which cannot be compared.
func figures(outcomes []stats.Outcome) []stats.Outcome {
	for i := range outcomes {
		outcomes[i].Critical = nil
	}
	return outcomes
}

func requireSane(t *testing.T, outcomes []stats.Outcome, o Options) {
	for _, x := range outcomes {
		finite := !math.IsNaN(x.Statistic) && !math.IsInf(x.Statistic, 0)
		require.True(t, finite && x.P >= 0 && x.P <= 1 && x.Other >= 0 && x.Other <= 1, "%+v from %v", x, o)
	}
}

func TestExactlyEnoughData(t *testing.T) {
	// In these streams the gaps are 0, 1, 0, 1 ... and every set of coupons takes 7 draws.
	const inside = 0x8CCC << 48 >> 22
	var coupons []uint64
	for kind := range uint64(7) {
		coupons = append(coupons, (kind*(math.MaxUint64/7)+1<<60)>>26)
	}
	cases := []struct {
		test   string
		read   Reader
		need   int
		reason string
	}{
		{"birthday-spacings", pcg(1), 8192, "needs 8192 values"},
		{"collision", pcg(1), 12000, "needs 12000 values"},
		{"gap", cycle(inside, 0, inside), 1500, "needs about 10000 values"},
		{"simple-poker", pcg(1), 8000, "needs 8000 values"},
		{"coupon-collector", cycle(coupons...), 3500, "needs about 907"}, // 500 * 7 H(7) = 9075
		{"max-of-t", pcg(1), 3000, "needs 3000 values"},
		{"weight-distribution", pcg(1), 15000, "needs 15000 values"},
		{"matrix-rank", pcg(1), 16000, "needs 16000 values"},
		{"hamming-independence", pcg(1), 12000, "needs 12000 values"},
		{"random-walk", pcg(1), 2000, "needs 2000 values"},
	}
	for _, c := range cases {
		o, values := only(c.test, reduced[c.test]), draw(c.read, 2*c.need)
		exact := figures(run(t, file(values[:c.need]), o))
		assert.Empty(t, exact[0].Skipped, c.test)
		assert.Equal(t, figures(run(t, file(values), o)), exact)
		short := run(t, file(values[:c.need-1]), o)
		require.Len(t, short, 1)
		assert.Contains(t, short[0].Skipped, c.reason)
	}
}

func TestLaterTestsAreSkipped(t *testing.T) {
	got := run(t, file(draw(pcg(1), 10_000)), Options{})
	require.Len(t, got, 10)
	assert.Equal(t, stats.Skip("birthday-spacings", "needs 10000000 values"), got[0])
	assert.Equal(t, "needs about 51200000 values, or about 71200000 with the tests before it", got[2].Skipped)

	got = run(t, file(draw(pcg(1), 10_000)), Options{
		Tests: []string{"random-walk", "simple-poker", "collision"}, Params: settings{"n": 1000},
	})
	assert.Empty(t, got[0].Skipped)
	assert.Equal(t, []stats.Outcome{
		stats.Skip("simple-poker", "needs 64000 values, or 66000 with the tests before it"),
		stats.Skip("random-walk", "needs 5000 values, or 71000 with the tests before it"),
	}, got[1:])
}

func TestScanLeavesTheRestInOrder(t *testing.T) {
	values := draw(pcg(1), 5000)
	s := &stream{ctx: t.Context(), read: file(values)}
	for _, left := range []int{1000, 3, 700} {
		require.NoError(t, s.scan(int64(4*left), func(chunk []uint64) (int, bool) {
			used := min(left, len(chunk))
			left -= used
			return used, left == 0
		}))
	}
	rest := make([]uint64, 5000-1703)
	_, err := s.fill(rest)
	require.NoError(t, err)
	assert.Equal(t, values[1703:], rest)
}

func TestAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	results := func(cores int) []stats.Outcome {
		runtime.GOMAXPROCS(cores)
		read := pcg(1)
		return figures(slices.Concat(
			run(t, read, Options{Tests: slices.Delete(Tests().Names(), 5, 6), Params: settings{"n": 6000}}),
			run(t, read, only("max-of-t", settings{"n": 300_000, "d": 1000}))))
	}
	want := results(1)
	assert.Equal(t, want, results(3))
	assert.Equal(t, want, results(16))
}

func TestConstantInputFails(t *testing.T) {
	for _, v := range []uint64{0, math.MaxUint64, 0x5555_5555_5555_5555} {
		for _, test := range Tests().Names() {
			o := only(test, reduced[test])
			outcomes := run(t, cycle(v), o)
			requireSane(t, outcomes, o)
			for _, outcome := range outcomes {
				assert.True(t, failed(outcome), "%#x: %+v", v, outcome)
			}
		}
	}
}

func TestEndlessGapsAreCutShort(t *testing.T) {
	ones := slices.Repeat([]uint64{math.MaxUint64}, 1_000_000)
	assert.True(t, failed(run(t, file(ones), only("gap", nil))[0]))

	// No one of these gaps is too long, but together they would take 3e8 values.
	got := run(t, cycle(append(ones[:100_000], 0)...), only("gap", settings{"n": 3000}))[0]
	assert.True(t, failed(got))
	assert.Less(t, got.Statistic, 3e6)
}

func TestErrorsStopTheRun(t *testing.T) {
	broken := errors.New("broken")
	for _, test := range []string{"collision", "gap", "random-walk"} {
		_, err := Run(t.Context(), func([]uint64) (int, error) { return 1, broken }, only(test, nil))
		assert.ErrorIs(t, err, broken)
		_, err = Run(t.Context(), func([]uint64) (int, error) { return 0, nil }, only(test, nil))
		assert.ErrorIs(t, err, io.ErrNoProgress)

		ctx, cancel := context.WithCancel(t.Context())
		_, err = Run(ctx, pcg(1), Options{Tests: []string{test}, Progress: func(_, _ int64) { cancel() }})
		assert.ErrorIs(t, err, context.Canceled)
		cancel()
	}
}

func TestProgressRisesToTheTotal(t *testing.T) {
	for _, read := range []Reader{pcg(1), file(draw(pcg(1), 100_000))} {
		var dones []int64
		run(t, read, Options{
			Tests: []string{"gap", "random-walk"}, Params: settings{"n": 3000},
			Progress: func(done, total int64) {
				assert.EqualValues(t, 3000*(256+5), total)
				dones = append(dones, done)
			},
		})
		assert.True(t, slices.IsSorted(dones))
		assert.EqualValues(t, 3000*(256+5), dones[len(dones)-1])
	}
}

func TestCheckNamesTheRemedy(t *testing.T) {
	require.NoError(t, Check(Options{}))
	for want, o := range map[string]Options{
		`no test "poker": choose from birthday`:  only("poker", nil),
		`parameter "k": use one of a, b, n, r`:   only("gap", settings{"k": 3}),
		"n = 2.5 is out of range: use a whole":   only("gap", settings{"n": 2.5}),
		"n = NaN is out of range":                only("gap", settings{"n": math.NaN()}),
		"[a, b) = [0.5, 0.25) is out of range":   only("gap", settings{"a": 0.5, "b": 0.25}),
		"the limit is 1e+12: lower n":            only("gap", settings{"n": 1e9, "b": 1e-4}),
		"raise n, or":                            only("matrix-rank", settings{"k": 20}),
		"r = 55 is out of range":                 only("matrix-rank", settings{"r": 55}),
		"more than 2^64 cells: lower d or t":     only("birthday-spacings", settings{"t": 3}),
		"lower n to 8192,":                       only("birthday-spacings", settings{"d": 1 << 16}),
		"lower n to 16384,":                      only("collision", settings{"d": 1024}),
		"raise n to 1000000, or lower d to 100":  only("max-of-t", settings{"n": 1000}),
		"lower s or raise l":                     only("hamming-independence", settings{"l": 5}),
		"needs an even number of steps: use 152": only("random-walk", settings{"l": 151}),
	} {
		assert.ErrorContains(t, Check(o), want)
	}
}

func TestWhateverPassesCheckRuns(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	edges := []float64{-1, 0, 1.0 / (1 << 16), 0.5, 1, 2, 3, 4, 20, 32, 61, 63, 64, 65, 100, 512, 1 << 32, 1 << 53, math.Inf(1), math.NaN()}
	data := [][]uint64{draw(pcg(1), 100_000), make([]uint64, 100_000)}
	for _, test := range battery {
		p := &params{known: map[string]bool{}}
		test.plan(p)
		for accepted := 0; accepted < 20; {
			o := only(test.Name, settings{"n": float64(1 + rng.IntN(1<<rng.IntN(13)))})
			for _, name := range []string{"a", "b", "d", "k", "l", "r", "s", "t"} {
				if p.known[name] && rng.IntN(3) > 0 {
					o.Params[name] = edges[rng.IntN(len(edges))]
				}
			}
			if Check(o) == nil {
				requireSane(t, run(t, file(data[accepted%2]), o), o)
				accepted++
			}
		}
	}
}
