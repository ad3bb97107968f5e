package software

import (
	"context"
	"math/big"
	"slices"
	"testing"

	"github.com/lfsrsim/lfsrsim/gf2"
	"github.com/lfsrsim/lfsrsim/internal/limbs"
	"github.com/lfsrsim/lfsrsim/internal/testing/xoshiro"
	"github.com/stretchr/testify/require"
)

// An xoshiroEngine has no jump of its own.
type xoshiroEngine struct {
	xoshiro.Family
	s []uint64
}

func (g *xoshiroEngine) Range() Range              { return BitRange(g.Width) }
func (g *xoshiroEngine) State() []uint64           { return slices.Clone(g.s) }
func (g *xoshiroEngine) setState(s []uint64) error { g.s = slices.Clone(s); return nil }

func (g *xoshiroEngine) Fill(dst []uint64) {
	for i := range dst {
		dst[i] = g.Output(g.s)
		g.s, _ = g.Step(g.s)
	}
}

func newXoshiro(t *testing.T, width int, scrambler string) Generator {
	g, err := newGenerator(&xoshiroEngine{Family: xoshiro.Family{Width: width, Scrambler: scrambler}}, "xoshiro", 4, []uint64{1, 2, 3, 4})
	require.NoError(t, err)
	return g
}

func twoTo(n uint) *big.Int { return new(big.Int).Lsh(big.NewInt(1), n) }

// The first words are the vectors of rust-random/rngs. The states are what Blackman and Vigna's
// jump and long_jump constants give.
func TestAStepIsEnoughToJump(t *testing.T) {
	for _, c := range []struct {
		width     int
		scrambler string
		want      [4]uint64 // the first three words, and the 10,000th
	}{
		{32, "++", [4]uint64{641, 1573767, 3222811527, 3385776553}},
		{32, "**", [4]uint64{11520, 0, 5927040, 4275519364}},
		{32, "+", [4]uint64{5, 12295, 25178119, 3682746734}},
		{64, "++", [4]uint64{41943041, 58720359, 3588806011781223, 7944031490174647609}},
		{64, "**", [4]uint64{11520, 0, 1509978240, 6527023023684067541}},
		{64, "+", [4]uint64{5, 211106232532999, 211106635186183, 1679817878137760775}},
	} {
		g := newXoshiro(t, c.width, c.scrambler)
		var got [4]uint64
		g.Fill(got[:3])
		require.NoError(t, g.Jump(t.Context(), big.NewInt(9996)))
		g.Fill(got[3:])
		require.Equal(t, c.want, got)
	}
	for _, c := range []struct {
		width int
		power uint
		want  []uint64
	}{
		{32, 64, []uint64{0xa9765206, 0x797aa168, 0x5b62e331, 0x02abd971}},
		{32, 96, []uint64{0x6014af26, 0x7eb5a852, 0x399fbba1, 0xbe5ebfce}},
		{64, 128, []uint64{0x8c7a153956b5f3d1, 0x701f1a713401d85e, 0x6527f66a65469085, 0x8386b786c4408050}},
		{64, 192, []uint64{0x096a8eb71295a400, 0xdbf84991e50f4516, 0x534ee745810d2a0e, 0x31655ca1a2215bf1}},
	} {
		g := newXoshiro(t, c.width, "++")
		require.NoError(t, g.Jump(t.Context(), twoTo(c.power)))
		require.Equal(t, c.want, g.State())
		back, err := JumpState(t.Context(), xoshiro.Family{Width: c.width}, c.want, new(big.Int).Neg(twoTo(c.power)))
		require.NoError(t, err)
		require.Equal(t, []uint64{1, 2, 3, 4}, back)
	}
}

// onlyStep hides a family's known polynomial.
type onlyStep struct{ Linear }

func TestJumpStateMatchesSteps(t *testing.T) {
	twins := Taus88()
	twins.Components[1] = twins.Components[0]
	for _, f := range []interface {
		Family
		Linear
	}{
		MT19937(), MT19937x64(), Twister{W: 8, N: 5, M: 1, R: 3, A: 0xB5, F: 77}, Twister{W: 16, N: 7, M: 3, NoTwist: true, F: 12345},
		LFSR258(), twins, Xorshift64Star(), Xorshift{Width: 32, Shifts: [3]int{1, 2, 4}}, // repeated factors
		Gold{First: gf2.NewPoly(6, 3, 0), Second: gf2.NewPoly(6, 4, 2, 0), Width: 3},
	} {
		start, err := f.Seed(5)
		require.NoError(t, err)
		stepped, far := slices.Clone(start), twoTo(200)
		for n := range int64(30001) {
			if n < 3 || n%10000 == 0 {
				got, err := JumpState(t.Context(), onlyStep{f}, start, big.NewInt(n))
				require.NoError(t, err)
				require.Equal(t, stepped, got, "%v, %d steps", f, n)
			}
			stepped, _ = f.Step(stepped)
		}
		fast, err := JumpState(t.Context(), f, stepped, far)
		require.NoError(t, err)
		back, err := JumpState(t.Context(), onlyStep{f}, fast, far.Neg(far))
		require.NoError(t, err)
		require.Equal(t, stepped, back, "%v", f)
	}
}

type understated struct{ Linear }

func (u understated) Dimension() int { return u.Linear.Dimension() / 2 }

func TestJumpStateRefuses(t *testing.T) {
	state := []uint64{1, 2, 3, 4}
	_, err := JumpState(t.Context(), understated{xoshiro.Family{Width: 32}}, state, twoTo(64))
	require.ErrorContains(t, err, "not linear on 64 bits")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = JumpState(ctx, xoshiro.Family{Width: 32}, state, twoTo(64))
	require.ErrorIs(t, err, context.Canceled)
	require.Equal(t, []uint64{1, 2, 3, 4}, state)
}

func TestGoldStepMatchesItsRegisters(t *testing.T) {
	for i, width := range []int{0, 5, 5, 64, 64, 100, 100} {
		p := Gold{First: gf2.NewPoly(64, 63, 61, 60, 0), Second: gf2.NewPoly(10, 3, 0), Width: width, LSBFirst: i%2 == 0, Invert: i%3 == 0}
		state := []uint64{0xDEADBEEFC0FFEE11, 0x2A5}
		g, err := p.New(state)
		require.NoError(t, err)
		output := make([]uint64, g.Range().Limbs())
		for range 100 {
			var word uint64
			g.Fill(output)
			state, word = p.Step(state)
			top := new(big.Int).Rsh(limbs.Int(output), uint(max(0, width-64)))
			require.Equal(t, p.Unscramble(top.Uint64()), word, "%+v", p)
			require.Equal(t, g.State(), state)
		}
	}
}

// A drain loses a word at each step, so it has no way back.
type drain struct{}

func (drain) Dimension() int                     { return 3 }
func (drain) Step(s []uint64) ([]uint64, uint64) { return []uint64{s[1], s[2], s[2]}, s[0] }

func TestJumpOfAStepWithNoInverse(t *testing.T) {
	got, err := JumpState(t.Context(), drain{}, []uint64{0, 1, 0}, twoTo(64))
	require.NoError(t, err)
	require.Equal(t, []uint64{0, 0, 0}, got)
	_, err = JumpState(t.Context(), drain{}, []uint64{0, 1, 0}, big.NewInt(-1))
	require.ErrorIs(t, err, gf2.ErrNoInverse)
}
