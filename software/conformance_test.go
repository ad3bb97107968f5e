package software_test

import (
	"encoding/hex"
	"encoding/json"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/lfsrsim/lfsrsim/internal/testing/testtools"
	"github.com/lfsrsim/lfsrsim/software"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// designs returns every row of the catalogue, and variants that reach other code.
func designs() []string {
	all := []string{
		"tausworthe:r=105,q=607,l=100,s=7", "xorshiftstar:w=32,a=13,b=17,c=5,m=0x2545F491", "mt:w=41,n=3,m=2,r=7,a=2^40+5",
		"mt:w=8,n=2,m=1,r=0,a=0xB9", "lcg:a=48271,c=11,m=10^19", "lfg:j=24,k=55,op=xor,m=2^64", "lfg:j=5,k=17,op=mul,m=2^64",
		"lfg:j=1,k=2,m=1000003", "mrg:m=2^64,a=3,-5,7", "cmrg:m1=2^63-25,a1=5,-77,m2=2^61-1,a2=9,1,3,d2=-2,form=u",
		"cmrg:m1=101,a1=5,7,m2=1009,a2=9,1,3,d2=-1", "middle-square:d=9",
	}
	for _, e := range catalog.Entries() {
		if e.Example == "" {
			all = append(all, e.Name)
		} else if e.Name != "middle-square" { // the example gets stuck within a hundred words
			all = append(all, e.Example)
		}
	}
	return all
}

func fill(g software.Generator, n int) []uint64 {
	words := make([]uint64, n*g.Range().Limbs())
	g.Fill(words)
	return words
}

func TestConformance(t *testing.T) {
	for _, name := range designs() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			d, err := catalog.Parse(t.Context(), name, catalog.Options{})
			require.NoError(t, err)
			const n = 40000
			want, r := fill(d.Generator(), n), d.Generator().Range()
			size, rng := r.Limbs(), rand.New(rand.NewPCG(1, 2))

			if size == 1 {
				require.GreaterOrEqual(t, slices.Min(want), r.Min)
				require.LessOrEqual(t, slices.Max(want), r.Max)
				require.Greater(t, slices.Max(want), r.Max/10*8, "the range is too generous")
				u := make([]float64, n)
				software.FillFloats(d.Generator(), make([]uint64, n), u)
				require.True(t, slices.Min(u) >= 0 && slices.Max(u) < 1)
			}

			pieces, got := d.Generator(), []uint64(nil)
			for len(got) < len(want) {
				got = append(got, fill(pieces, rng.IntN(1+rng.IntN(1<<rng.IntN(15))))...)
			}
			require.True(t, slices.Equal(want, got[:len(want)]), "the size of a fill changes the words")

			for _, skip := range []int{0, 1, 623, 4096, 30001} {
				jumped, stepped := d.Generator(), d.Generator()
				fill(jumped, 3)
				require.NoError(t, jumped.Jump(t.Context(), big.NewInt(int64(skip))))
				fill(stepped, skip+3)
				require.Equal(t, stepped.State(), jumped.State())
				require.Equal(t, want[(skip+3)*size:][:700], fill(jumped, 700)[:700])

				saved, err := stepped.MarshalBinary()
				require.NoError(t, err)
				restored := d.Generator()
				fill(restored, 5)
				require.NoError(t, restored.UnmarshalBinary(saved))
				require.Equal(t, want[(skip+3)*size:][:700], fill(restored, 700)[:700])
			}
			require.Error(t, d.Generator().Jump(t.Context(), big.NewInt(-1)))
		})
	}
}

// The bytes are version 1 of the format. They must load in every later release.
func TestSavedStatesOfVersion1(t *testing.T) {
	for name, saved := range savedStates(t) {
		d, err := catalog.Parse(t.Context(), name, catalog.Options{})
		require.NoError(t, err)
		data, err := hex.DecodeString(saved)
		require.NoError(t, err)
		g := d.Generator()
		require.NoError(t, g.UnmarshalBinary(data), name)
		require.Equal(t, fill(d.Generator(), 12)[7:], fill(g, 5), name)
	}
}

func TestDamagedSavedStateChangesNothing(t *testing.T) {
	g, err := software.New(software.Taus88(), 1)
	require.NoError(t, err)
	other, err := software.New(software.Xorshift64(), 1)
	require.NoError(t, err)
	good, _ := g.MarshalBinary()
	foreign, _ := other.MarshalBinary()
	fill(g, 1)
	before := g.State()
	edit := func(i int) []byte { data := slices.Clone(good); data[i] ^= 2; return data }
	for want, data := range map[string][]byte{
		"not a saved": nil, "another generator": foreign, "version 3": edit(7), "checksum": edit(20), "cut short": good[:20],
	} {
		require.ErrorContains(t, g.UnmarshalBinary(data), want)
		require.Equal(t, before, g.State())
	}
}

// A source that just widened the words would leave some of these bits stuck or biased.
func TestSourceIsUnbiasedWhateverTheRange(t *testing.T) {
	for _, name := range []string{"randu", "minstd", "ran3", "mrg32k3a", "mrg63k3a", "mt19937", "prbs23", "mrg:m=3,a1=2,a13=2", "lfg:j=5,k=17,op=*,m=2^32"} {
		d, err := catalog.Parse(t.Context(), name, catalog.Options{Seed: big.NewInt(0x12345)})
		require.NoError(t, err)
		source, err := software.NewSource(d.Generator())
		require.NoError(t, err)
		const n = 10000
		var ones [64]float64
		for range n {
			for i, x := 0, source.Uint64(); i < 64; i++ {
				ones[i] += float64(x >> i & 1)
			}
		}
		require.InDelta(t, n/2, slices.Min(ones[:]), 250, name) // five standard deviations
		require.InDelta(t, n/2, slices.Max(ones[:]), 250, name)

		normal, sample := distuv.Normal{Mu: 3, Sigma: 1, Src: source}, make([]float64, n)
		for i := range sample {
			sample[i] = normal.Rand()
		}
		require.InDelta(t, 3, stat.Mean(sample, nil), 0.05, name)
	}
}

func TestSeedingMatchesGSLAndCxx(t *testing.T) {
	oracle := filepath.Join(t.TempDir(), "oracle")
	testtools.Require(t, "gsl-config")
	testtools.Run(t, "testdata", "g++", "-o", oracle, "oracle.cpp", "-lgsl", "-lgslcblas")
	for name, design := range map[string]string{
		"taus2": "taus88", "taus113": "lfsr113", "ran3": "ran3",
		"mt11213b": "mt:n=351,m=175,r=19,a=0xccab8ee7,u=11,s=7,b=0x31b6ab00,t=15,c=0xffe50000,l=17",
		"narrow":   "tgfsr:w=41,n=17,m=5,a=0x1abcdef1234,u=9,d=0xff00ff00ff,s=3,b=0x123456789a,t=8,c=0xfedcba9876,l=20,f=69069",
	} {
		for _, seed := range []int64{0, 1, 161803398, 161803399, 254679140, 2783094533, 1<<32 - 1} {
			d, err := catalog.Parse(t.Context(), design, catalog.Options{Seed: big.NewInt(seed)})
			require.NoError(t, err)
			require.Equal(t, testtools.Run(t, ".", oracle, name, fmt.Sprint(seed)), fmt.Sprint(fill(d.Generator(), 1000)[999]), "%s %d", name, seed)
		}
	}
}

// The first numbers of R's parallel::nextRNGStream and nextRNGSubStream, from a seed of 12345.
func TestStreamsMatchR(t *testing.T) {
	for _, c := range []struct {
		stream, substream uint64
		want              float64
	}{{0, 0, 0.12701112204657714}, {0, 1, 0.07939898979733463}, {1, 0, 0.7595818622487196}, {2, 3, 0.79062596975131938}} {
		g, err := software.MRG32k3aStream(t.Context(), slices.Repeat([]uint64{12345}, 6), c.stream, c.substream)
		require.NoError(t, err)
		u := make([]float64, 1)
		software.FillFloats(g, make([]uint64, 1), u)
		require.Equal(t, c.want, u[0])
	}
}

func TestJumpOfTheTwistersPeriod(t *testing.T) {
	g, err := software.New(software.MT19937(), 5489)
	require.NoError(t, err)
	require.NoError(t, g.Jump(t.Context(), new(big.Int).Lsh(big.NewInt(1), 19937)))
	require.Equal(t, []uint64{581869302, 3890346734}, fill(g, 2)) // the second and third words
}

func TestFloatsStayBelowOne(t *testing.T) {
	u := make([]float64, 1)
	for _, r := range []software.Range{software.BitRange(64), {Bits: 63, Max: 1<<63 - 26}, {Bits: 63, Min: 1, Max: 1<<63 - 6645, Scale: 0x1p-63}} {
		r.Floats(u, []uint64{r.Max})
		require.Less(t, u[0], 1.0)
	}
}

func savedStates(t *testing.T) map[string]string {
	text, err := os.ReadFile("testdata/saved-v1.json")
	require.NoError(t, err)
	var states map[string]string
	require.NoError(t, json.Unmarshal(text, &states))
	require.NotEmpty(t, states)
	return states
}
