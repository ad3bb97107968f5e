package software

import (
	"fmt"
	"math/bits"

	"github.com/lfsrsim/lfsrsim/internal/limbs"
)

// An Xorshift is Marsaglia's generator: three times, the word is XORed with a shifted copy
// of itself. With a multiplier it is Vigna's xorshift*.
type Xorshift struct {
	Width      int    // 32 or 64
	Shifts     [3]int // left if positive, right if negative
	Multiplier uint64 // scrambles the output; 0 for none
}

// Xorshift64 returns the 64-bit generator with shifts of 18 left, 31 right and 11 left.
func Xorshift64() Xorshift { return Xorshift{64, [3]int{18, -31, 11}, 0} }

// Xorshift64Star returns Vigna's xorshift64*.
func Xorshift64Star() Xorshift { return Xorshift{64, [3]int{-12, 25, -27}, 2685821657736338717} }

func (p Xorshift) check() error {
	if p.Width != 32 && p.Width != 64 {
		return fmt.Errorf("an xorshift word has 32 or 64 bits, not %d", p.Width)
	}
	for _, s := range p.Shifts {
		if s = max(s, -s); s == 0 || s >= p.Width {
			return fmt.Errorf("a shift of %d is outside 1 to %d", s, p.Width-1)
		}
	}
	if p.Multiplier != 0 && p.Multiplier%2 == 0 {
		return fmt.Errorf("the multiplier %d is even, so the low bit would always be 0; give an odd one", p.Multiplier)
	}
	return checkBelow(bitModulus(p.Width), "multiplier", p.Multiplier)
}

func (p Xorshift) step(x uint64) uint64 {
	for _, s := range p.Shifts {
		if s > 0 {
			x ^= x << s & limbs.Mask(p.Width)
		} else {
			x ^= x >> -s
		}
	}
	return x
}

// Dimension implements [Linear].
func (p Xorshift) Dimension() int { return p.Width }

// Step implements [Linear]. Its word is the one before any multiplier.
func (p Xorshift) Step(state []uint64) (next []uint64, word uint64) {
	state[0] = p.step(state[0])
	return state, state[0]
}

// Unscramble implements [Scrambled], by dividing by the multiplier.
func (p Xorshift) Unscramble(output uint64) uint64 {
	return output * limbs.OddInverse(max(1, p.Multiplier)) & limbs.Mask(p.Width)
}

// Seed implements [Family].
func (p Xorshift) Seed(seed uint64) ([]uint64, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	return fillState(p, seed, 1, bitModulus(p.Width), nil)
}

// New implements [Family].
func (p Xorshift) New(state []uint64) (Generator, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	return newGenerator(&xorshift{Xorshift: p}, fmt.Sprint("xorshift ", p.Width, p.Shifts, p.Multiplier), 1, state)
}

type xorshift struct {
	Xorshift
	x uint64
}

// Range counts the word 0, which never occurs. As with an LFSR, no test can miss one value.
func (g *xorshift) Range() Range    { return BitRange(g.Width) }
func (g *xorshift) State() []uint64 { return []uint64{g.x} }

func (g *xorshift) setState(state []uint64) error {
	if err := checkBelow(bitModulus(g.Width), "state", state...); err != nil {
		return err
	}
	if g.step(state[0]) == state[0] {
		return stuck("%d steps to itself; give any other state", state[0])
	}
	g.x = state[0]
	return nil
}

func (g *xorshift) Fill(dst []uint64) {
	x, multiplier, mask := g.x, max(g.Multiplier, 1), limbs.Mask(g.Width)
	// A shift either way is a rotation and a mask, which leaves no branch in the loop.
	var keep [3]uint64
	for i, s := range g.Shifts {
		keep[i] = mask << max(s, 0) >> max(-s, 0) & mask
	}
	a, b, c := g.Shifts[0], g.Shifts[1], g.Shifts[2]
	for i := range dst {
		x ^= bits.RotateLeft64(x, a) & keep[0]
		x ^= bits.RotateLeft64(x, b) & keep[1]
		x ^= bits.RotateLeft64(x, c) & keep[2]
		dst[i] = x * multiplier & mask
	}
	g.x = x
}
