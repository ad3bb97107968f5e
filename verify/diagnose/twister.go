package diagnose

import (
	"context"
	"math/big"
	"slices"

	"github.com/lfsrsim/lfsrsim/internal/limbs"
	"github.com/lfsrsim/lfsrsim/software"
)

// twisterReader is a fast twin of linearReader, whose elimination is too slow for 19,937 bits.
func twisterReader(_ context.Context, family software.Family, _ software.Generator) *reader {
	p, ok := family.(software.Twister)
	if !ok {
		return nil
	}
	r := &reader{window: p.N, back: jumpBack(p), read: func(y []uint64) []uint64 {
		x := slices.Clone(y)
		for i := range x {
			x[i] = untemper(p, x[i])
		}
		return x
	}}
	if p.M > 1 {
		r.back = func(_ context.Context, state []uint64, words int64) ([]uint64, error) {
			return untwist(p, state, int(words)), nil
		}
	}
	return r
}

// untemper undoes each step y ^= shifted(y) & mask. Repeating a guess fixes that many more bits
// each time.
func untemper(p software.Twister, y uint64) uint64 {
	undo := func(left, right int, mask uint64) {
		tempered := y
		for fixed := left + right; fixed > 0 && fixed < p.W; fixed += left + right {
			y = tempered ^ y<<left>>right&mask
		}
	}
	undo(0, p.L, limbs.Mask(p.W))
	undo(p.T, 0, p.C)
	undo(p.S, 0, p.B)
	undo(0, p.U, p.D)
	return y
}

// untwist returns a Twister's state as it was some words before. Undoing one twist gives the top
// of a word and the low R bits of the next, so M must be above 1 for x[i+M] to be whole in time.
func untwist(p software.Twister, state []uint64, words int) []uint64 {
	x, low := append(make([]uint64, words), state...), uint64(1)<<p.R-1
	for i := words - 1; i >= 0; i-- {
		y := x[i+p.N] ^ x[i+p.M]
		if !p.NoTwist {
			odd := y >> (p.W - 1)
			y = (y^p.A&-odd)<<1 | odd
		}
		x[i], x[i+1] = y&^low, x[i+1]&^low|y&low
	}
	return x[:p.N]
}

// twisterSeed returns the seed that gives a Mersenne Twister this state, if there is one.
func twisterSeed(p software.Twister, state []uint64) (*big.Int, bool) {
	mixed := (state[1] - 1) * limbs.OddInverse(p.F) & limbs.Mask(p.W)
	seed := mixed ^ mixed>>(p.W-2)
	seeded, err := p.Seed(seed)
	return new(big.Int).SetUint64(seed), err == nil && slices.Equal(seeded[1:], state[1:])
}
