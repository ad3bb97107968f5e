package locate_test

import (
	"context"
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/lfsrsim/lfsrsim/cmd/lfsrsim/internal/locate"
	"github.com/lfsrsim/lfsrsim/gf2"
	"github.com/lfsrsim/lfsrsim/internal/limbs"
	"github.com/lfsrsim/lfsrsim/internal/testing/textbook"
	"github.com/lfsrsim/lfsrsim/software"
	"github.com/stretchr/testify/require"
)

func parse(t testing.TB, text string, o catalog.Options) *catalog.Design {
	t.Helper()
	d, err := catalog.Parse(t.Context(), text, o)
	require.NoError(t, err)
	return d
}

func stateAt(t testing.TB, d *catalog.Design, cycle *big.Int) *big.Int {
	t.Helper()
	g := d.Generator()
	require.NoError(t, g.Jump(t.Context(), cycle))
	return limbs.Int(g.State())
}

// randomCycle draws a cycle within the period of a maximal register of degree n.
func randomCycle(rng *rand.Rand, n int) *big.Int {
	cycle := limbs.Int([]uint64{rng.Uint64(), rng.Uint64(), rng.Uint64()})
	return cycle.Mod(cycle, limbs.Ones(n))
}

// Every polynomial to degree 7 covers reducible ones, repeated factors and short orders.
func TestEveryStateOfSmallRegisters(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for mask := int64(5); mask < 1<<8; mask += 2 {
		for range 3 {
			r := textbook.Random(rng)
			r.Feedback = gf2.PolyFromInt(big.NewInt(mask))
			r.Reseed(rng)
			start, first := r.State, map[int64]int64{}
			for cycle := int64(0); cycle == 0 || r.State.Cmp(start) != 0; cycle++ {
				first[r.State.Int64()] = cycle
				r.Next()
			}
			for state := range int64(1) << r.Feedback.Degree() {
				got, err := locate.FirstCycle(t.Context(), software.LFSRConfig(r.Config), start, big.NewInt(state))
				if want, occurs := first[state]; occurs {
					require.NoError(t, err, "%+v to %#x", r, state)
					require.Equal(t, want, got.Int64(), "%+v to %#x", r, state)
				} else {
					require.ErrorIs(t, err, locate.ErrNever, "%+v to %#x", r, state)
				}
			}
		}
	}
}

func TestRandomRegistersAgainstStepping(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 150 {
		r := textbook.Random(rng)
		if r.Feedback.Degree() > 64 {
			continue
		}
		start, want := r.State, int64(0)
		for range rng.IntN(200) {
			r.Next()
			if want++; r.State.Cmp(start) == 0 {
				want = 0
			}
		}
		got, err := locate.FirstCycle(t.Context(), software.LFSRConfig(r.Config), start, r.State)
		require.NoError(t, err, "%+v from %#x", r, start)
		require.Equal(t, fmt.Sprint(want), got.String(), "%+v from %#x", r, start)
	}
}

func TestMaximalRegisters(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	degrees := []int{72, 96, 100, 120, 144}
	for n := 2; n <= 64; n++ {
		degrees = append(degrees, n)
	}
	for _, n := range degrees {
		d, want := parse(t, fmt.Sprint("max:", n), catalog.Options{}), randomCycle(rng, n)
		got, err := locate.InDesign(t.Context(), d, stateAt(t, d, want))
		require.NoError(t, err, "degree %d", n)
		require.Equal(t, want.String(), got.Cycle.String(), "degree %d", n)
		require.Equal(t, limbs.Ones(n).String(), got.Period.String(), "degree %d", n)
	}
}

// A left-shifting Galois register that starts at 1 holds x^t modulo its characteristic
// polynomial. The cycles are from fflog in PARI/GP.
func TestAgainstPARI(t *testing.T) {
	for char, want := range map[string]string{
		"x^49+x^9+1":         "351747051460650",
		"x^59+x^7+x^4+x^2+1": "53227804949817677",
		"x^61+x^5+x^2+x+1":   "2097466855121279249",
		"x^64+x^4+x^3+x+1":   "14441134982284229280",
	} {
		d := parse(t, "char:"+char, catalog.Options{Form: catalog.Galois, Shift: catalog.ShiftLeft, Seed: big.NewInt(1)})
		got, err := locate.InDesign(t.Context(), d, big.NewInt(0x123456789ABC))
		require.NoError(t, err, char)
		require.Equal(t, want, got.Cycle.String(), char)
	}
}

func TestXorshift(t *testing.T) {
	x := uint32(1)
	for range 100_000 {
		x ^= x << 13
		x ^= x >> 17
		x ^= x << 5
	}
	d := parse(t, "xorshift32", catalog.Options{State: []*big.Int{big.NewInt(1)}})
	got, err := locate.InDesign(t.Context(), d, big.NewInt(int64(x)))
	require.NoError(t, err)
	require.Equal(t, "100000", got.Cycle.String())

	for _, name := range []string{"xorshift64", "xorshift64star"} {
		d, want := parse(t, name, catalog.Options{}), big.NewInt(1<<62+12345)
		got, err := locate.InDesign(t.Context(), d, stateAt(t, d, want))
		require.NoError(t, err)
		require.Equal(t, want.String(), got.Cycle.String())
	}
}

func TestRefusals(t *testing.T) {
	for design, want := range map[string]string{
		"max:127":        "prime factor 2^127-1",
		"max:101":        "prime factor 341117531003194129",
		"taps:19937,881": "limit of 2048",
		"mt19937":        "give a single LFSR",
		"lcg64":          "give a single LFSR",
		"minstd":         "give a single LFSR",
	} {
		_, err := locate.InDesign(t.Context(), parse(t, design, catalog.Options{}), big.NewInt(5))
		require.ErrorContains(t, err, want, design)
		require.NotErrorIs(t, err, locate.ErrNever, design)
	}
}

func TestStartOfAHardRegister(t *testing.T) {
	got, err := locate.InDesign(t.Context(), parse(t, "max:127", catalog.Options{}), limbs.Ones(127))
	require.NoError(t, err)
	require.Zero(t, got.Cycle.Sign())
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := locate.InDesign(ctx, parse(t, "max:61", catalog.Options{}), big.NewInt(5))
	require.ErrorIs(t, err, context.Canceled)
}

func BenchmarkDegree(b *testing.B) {
	degrees := []int{96, 128}
	for n := 2; n <= 64; n++ {
		degrees = append(degrees, n)
	}
	for _, n := range degrees {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			d, rng := parse(b, fmt.Sprint("max:", n), catalog.Options{}), rand.New(rand.NewPCG(7, 8))
			for b.Loop() {
				_, err := locate.InDesign(b.Context(), d, stateAt(b, d, randomCycle(rng, n)))
				require.NoError(b, err)
			}
		})
	}
}
