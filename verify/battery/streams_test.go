package battery_test

import (
	"math/big"
	"testing"

	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/lfsrsim/lfsrsim/verify/battery"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestCrossCatchesBadSpacings(t *testing.T) {
	legacy := func(width, n int) catalog.Options {
		return catalog.Options{Width: width, Streams: n, LegacySpacing: true}
	}
	spaced := func(n int, words int64) catalog.Options {
		return catalog.Options{Streams: n, Spacing: big.NewInt(words)}
	}
	for _, c := range []struct {
		design     string
		o          catalog.Options
		test, want string
	}{
		{"prbs31", legacy(32, 2), "overlap", "stream 0 runs into stream 1 after 8192 words"},
		{"prbs31", legacy(32, 32), "xor-relation", "streams 0, 3 and 31 XOR to a constant"},
		{"prbs31", legacy(128, 32), "xor-relation", "streams 0, 3 and 31 XOR to a constant"},
		{"ran3", legacy(0, 56), "xor-relation", "streams 0, 31 and 55 XOR to a constant"},
		{"lcg64", legacy(0, 2), "shared-low-bits", "streams 0 and 1 share their low 32 bits"},
		{"lcg64", legacy(0, 3), "sum-relation", "s0[n] - 2 s1[n] + s2[n] is constant"},
		{"taus88", legacy(0, 2), "component-overlap", "stream 0 runs into stream 1 after 65536 words"},
		// The first component ends up 5 words behind, and not ahead.
		{"taus88", spaced(2, (1<<31-1)*1000003-5), "component-overlap", "stream 1 runs into stream 0 after 5 words"},
		{"prbs31", spaced(2, 1<<30-1), "xor-relation", "at offsets of"},
		{"minstd", spaced(2, 1<<30-1), "sum-relation", "s0[n] + s1[n] is constant"},
		{"minstd", spaced(2, 1<<30-1), "cross-correlation", "streams 0 and 1 at lag 0"},
		{"mrg32k3a", spaced(2, 3), "cross-correlation", "streams 0 and 1 at lag -3"},
	} {
		r := run(t, c.design, c.o, battery.Options{Tests: []string{c.test}})
		require.Equal(t, battery.Fail, r.Verdict, c)
		assert.Contains(t, r.Groups()[0].Worst.Detail, c.want, c)
		assert.Len(t, r.Causes, 1)
		assert.Contains(t, r.Causes[0], "Drop --spacing")
	}
}

func TestCrossPassesSoundStreams(t *testing.T) {
	for design, width := range map[string]int{
		"prbs31": 32, "prbs23": 0, "xapp052:168": 128, "gold:taps1=31,3,taps2=31,3,2,1": 4, "taus88": 0, "lfsr258": 0, "xorshift64star": 0,
		"gfsr:w=32,n=250,m=103": 0, "lcg64": 0, "randu": 0, "minstd": 0, "lfg:j=24,k=55,m=2^32": 0, "mrg32k3a": 0,
	} {
		for _, n := range []int{2, 7, 32} {
			r := run(t, design, catalog.Options{Width: width, Streams: n}, battery.Options{Suite: battery.Cross, Count: 20_000})
			assert.Equal(t, battery.Pass, r.Verdict, "%s, %d streams", design, n)
		}
	}
}

// Streams 0 and 55 XOR to one of the sequence's unbalanced stretches, where a plain z is 12.
func TestCorrelationAllowsForBursts(t *testing.T) {
	r := run(t, "prbs31", catalog.Options{Width: 32, Streams: 100}, battery.Options{Tests: []string{"cross-correlation"}, Count: 100_000})
	require.Equal(t, battery.Pass, r.Verdict)
}

func TestCrossRunsOnlyWithStreams(t *testing.T) {
	d, err := catalog.Parse(t.Context(), "taus88", catalog.Options{})
	require.NoError(t, err)
	for _, o := range []battery.Options{{Suite: battery.Cross}, {Suite: battery.All, Tests: []string{"overlap", "moments"}}} {
		_, err = battery.Run(t.Context(), battery.DesignSubject(t.Context(), d), o)
		require.ErrorContains(t, err, "Streams 2 or more")
	}
}
