package theory_test

import (
	"context"
	"fmt"
	"math/big"
	"testing"

	"github.com/lfsrsim/lfsrsim/gf2"
	"github.com/lfsrsim/lfsrsim/internal/testing/textbook"
	"github.com/lfsrsim/lfsrsim/software"
	"github.com/lfsrsim/lfsrsim/software/theory"
	"github.com/stretchr/testify/require"
)

// Every polynomial to degree 7, in both forms and with both gates, is walked state by state.
func TestCyclesAndPeriodsMatchWalking(t *testing.T) {
	for mask := int64(3); mask < 256; mask += 2 {
		p := gf2.PolyFromInt(big.NewInt(mask))
		a, err := theory.Analyze(t.Context(), p)
		require.NoError(t, err)
		for flags := range 4 {
			config := textbook.Config{Feedback: p, Galois: flags&1 != 0, XNOR: flags&2 != 0, Step: 1}
			seen, want := map[int64]bool{}, map[int64]int64{}
			for start := range int64(1) << p.Degree() {
				length := int64(0)
				for r := (textbook.Register{Config: config, State: big.NewInt(start)}); !seen[r.State.Int64()]; r.Next() {
					seen[r.State.Int64()] = true
					length++
				}
				if length > 0 {
					want[length]++
				}
				if length > 1 {
					g, err := software.NewLFSR(software.LFSRConfig(config), big.NewInt(start))
					require.NoError(t, err)
					require.Equal(t, length, a.Order(g.MinimalPolynomial()).Int64(), "%+v", config)
				}
			}
			got := map[int64]int64{}
			for _, c := range a.Cycles(software.LFSRConfig(config).Affine()) {
				got[c.Length.Int64()] = c.Count.Int64()
			}
			require.Equal(t, want, got, "%+v", config)
		}
	}
}

func TestOutOfReachIsUnproven(t *testing.T) {
	a, err := theory.Analyze(t.Context(), gf2.NewPoly(1207, 273, 0)) // irreducible, by PARI
	require.NoError(t, err)
	require.True(t, *a.Irreducible)
	require.Nil(t, a.Primitive)
	require.Nil(t, a.Order(a.Poly))
	require.Nil(t, a.Cycles(false))
}

func collect(t *testing.T, s theory.Search) []string {
	t.Helper()
	var found []string
	for p, err := range s.All(t.Context()) {
		require.NoError(t, err)
		found = append(found, p.String())
	}
	return found
}

func TestSearch(t *testing.T) {
	for i, want := range []int{1, 1, 2, 2, 6, 6, 18, 16, 48, 60, 176, 144, 630, 756, 1800, 2048} { // OEIS A011260
		s := theory.Search{Degree: i + 1}
		count, err := s.Count(t.Context())
		require.NoError(t, err)
		require.Equal(t, int64(want), count.Int64())
		require.Len(t, collect(t, s), want)
	}
	require.Equal(t, []string{"x^5+x^2+1", "x^5+x^3+1", "x^5+x^3+x^2+x+1"}, collect(t, theory.Search{Degree: 5})[:3])
	require.Equal(t, []string{"x^17+x^3+1", "x^17+x^5+1", "x^17+x^6+1", "x^17+x^11+1", "x^17+x^12+1", "x^17+x^14+1"},
		collect(t, theory.Search{Degree: 17, Terms: 3}))

	all := collect(t, theory.Search{Degree: 11})
	var shards, byTerms []string
	for i := range 5 {
		shards = append(shards, collect(t, theory.Search{Degree: 11, Shard: i, Shards: 5})...)
		byTerms = append(byTerms, collect(t, theory.Search{Degree: 11, Terms: 3 + 2*i})...)
	}
	require.ElementsMatch(t, all, shards)
	require.ElementsMatch(t, all, byTerms)
}

func TestSparsestIsTheLastOfTheFewestTerms(t *testing.T) {
	for n := 2; n <= 26; n++ {
		want := collect(t, theory.Search{Degree: n, Terms: 3})
		if want == nil {
			want = collect(t, theory.Search{Degree: n, Terms: 5})
		}
		got, err := theory.Sparsest(t.Context(), n)
		require.NoError(t, err)
		require.Equal(t, want[len(want)-1], got.String())
	}
}

// Of the 1,259 coprime pairs of lags up to 64, just 119 give a maximal Tausworthe generator.
func TestCoprimeLagsAreNotEnough(t *testing.T) {
	total := 0
	for q := 2; q <= 64; q++ {
		total += len(collect(t, theory.Search{Degree: q, Terms: 3}))
	}
	require.Equal(t, 119, total)
}

func ExampleNearest() {
	p, _ := theory.Nearest(context.Background(), gf2.NewPoly(17, 2, 0))
	fmt.Println(p)
	// Output: x^17+x^3+1
}
