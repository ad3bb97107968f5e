package software_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/lfsrsim/lfsrsim/gf2"
	"github.com/lfsrsim/lfsrsim/internal/limbs"
	"github.com/lfsrsim/lfsrsim/internal/testing/textbook"
	"github.com/lfsrsim/lfsrsim/software"
	"github.com/stretchr/testify/require"
)

func next(g software.Generator) *big.Int {
	word := make([]uint64, g.Range().Limbs())
	g.Fill(word)
	return limbs.Int(word)
}

func TestLFSRMatchesTextbookRegister(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 400 {
		want := textbook.Random(rng)
		config := software.LFSRConfig(want.Config)
		g, err := software.NewLFSR(config, want.State)
		require.NoError(t, err)
		for range 6 {
			require.Zero(t, want.State.Cmp(g.Register()), "%+v", config)
			require.Zero(t, want.Next().Cmp(next(g)), "%+v", config)
		}
		skip := rng.IntN(20)
		require.NoError(t, g.Jump(t.Context(), big.NewInt(int64(skip))))
		for range skip {
			want.Next()
		}
		require.Zero(t, want.Next().Cmp(next(g)), "%+v", config)
	}
}

// Long runs pass from doubled lags to whole words, and through the buffer's compaction.
func TestLFSRLongRuns(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 12 {
		want := textbook.Random(rng)
		g, err := software.NewLFSR(software.LFSRConfig(want.Config), want.State)
		require.NoError(t, err)
		size := g.Range().Limbs()
		for made := 0; made < 200_000; {
			words := make([]uint64, size*rng.IntN(300))
			g.Fill(words)
			for ; len(words) > 0; words, made = words[size:], made+max(want.Step, want.Width) {
				if want.Next().Cmp(limbs.Int(words[:size])) != 0 {
					t.Fatalf("%+v differs after %d bits", want.Config, made)
				}
			}
		}
	}
}

func TestLockUpIsExactlyAFixedPoint(t *testing.T) {
	for mask := range 32 {
		for flags := range 8 {
			c := textbook.Config{
				Feedback: gf2.PolyFromInt(big.NewInt(int64(2*mask + 3))),
				Galois:   flags&1 != 0, XNOR: flags&2 != 0, Mirror: flags&4 != 0,
			}
			for state := range int64(1) << c.Feedback.Degree() {
				r := textbook.Register{Config: c, State: big.NewInt(state)}
				_, err := software.NewLFSR(software.LFSRConfig(c), r.State)
				if r.LockedUp() {
					require.ErrorIs(t, err, software.ErrStuck)
				} else {
					require.NoError(t, err)
				}
			}
		}
	}
}

func TestStateForInvertsTheOutput(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for range 200 {
		r := textbook.Random(rng)
		r.Width, r.Step, r.LSBFirst = r.Feedback.Degree(), 1, true
		want := new(big.Int).Set(r.State)
		got, err := software.LFSRConfig(r.Config).StateFor(gf2.VectorFromWords(r.Width, limbs.FromInt(r.Next(), r.Width)))
		require.NoError(t, err)
		require.Zero(t, want.Cmp(got), "%+v", r.Config)
	}
}

func TestJumpByThePeriod(t *testing.T) {
	g, err := software.NewLFSR(software.LFSRConfig{Feedback: gf2.NewPoly(127, 126, 0), Width: 8}, big.NewInt(99))
	require.NoError(t, err)
	require.NoError(t, g.Jump(t.Context(), limbs.Ones(127)))
	require.Equal(t, int64(99), g.Register().Int64())
}
