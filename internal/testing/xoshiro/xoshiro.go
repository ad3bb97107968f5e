// Package xoshiro is Blackman and Vigna's generator, given only by its step. Its words mix with
// each other, so tests use it to show that jumps and recovery need no more than that.
package xoshiro

import "github.com/lfsrsim/lfsrsim/internal/limbs"

// A Family is xoshiro128 or xoshiro256. It implements software.Scrambled.
type Family struct {
	Width     int    // 32 or 64
	Scrambler string // "+", "++" or "**"
}

// Dimension returns the bits of state.
func (p Family) Dimension() int { return 4 * p.Width }

func (p Family) wrap(x uint64) uint64 { return x & limbs.Mask(p.Width) }

func (p Family) rotate(x uint64, n int) uint64 { return p.wrap(x<<n) | p.wrap(x)>>(p.Width-n) }

// Output returns the generator's word in a state, before it steps.
func (p Family) Output(s []uint64) uint64 {
	switch p.Scrambler {
	case "+":
		return p.wrap(s[0] + s[3])
	case "++":
		return p.wrap(p.rotate(s[0]+s[3], map[int]int{32: 7, 64: 23}[p.Width]) + s[0])
	}
	return p.wrap(p.rotate(5*s[1], 7) * 9)
}

// Step returns the next state, and the part of the output that is linear.
func (p Family) Step(s []uint64) (next []uint64, word uint64) {
	a, b, c, d := s[0], s[1], s[2], s[3]
	shift, turn := 9, 11
	if p.Width == 64 {
		shift, turn = 17, 45
	}
	switch p.Scrambler {
	case "+":
		word = (a ^ d) & 1
	case "**":
		word = b
	}
	return append(s[:0], a^b^d, a^b^c, a^c^p.wrap(b<<shift), p.rotate(b^d, turn)), word
}

// Unscramble returns Step's word, given Output's.
func (p Family) Unscramble(output uint64) uint64 {
	switch p.Scrambler {
	case "+":
		return output & 1
	case "**":
		return p.wrap(p.rotate(output*limbs.OddInverse(9), p.Width-7) * limbs.OddInverse(5))
	}
	return 0
}
