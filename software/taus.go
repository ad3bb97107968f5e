package software

import (
	"errors"
	"fmt"
	"slices"

	"github.com/lfsrsim/lfsrsim/internal/limbs"
)

// A CombinedTausworthe is L'Ecuyer's XOR of Tausworthe components, each kept in one word.
type CombinedTausworthe struct {
	Width      int // of a word, up to 64
	Components []TauswortheComponent

	// WarmUp, if not 0, selects GSL's seeding, which ends by dropping this many words.
	WarmUp int
}

// A TauswortheComponent is the trinomial x^K + x^Q + 1, moved S bits at a time.
type TauswortheComponent struct{ K, Q, S int }

// Taus88 returns L'Ecuyer's generator of 1996, seeded as GSL's taus2.
func Taus88() CombinedTausworthe {
	return CombinedTausworthe{32, []TauswortheComponent{{31, 13, 12}, {29, 2, 4}, {28, 3, 17}}, 6}
}

// LFSR113 returns L'Ecuyer's 32-bit generator of 1999, seeded as GSL's taus113.
func LFSR113() CombinedTausworthe {
	return CombinedTausworthe{32, []TauswortheComponent{{31, 6, 18}, {29, 2, 2}, {28, 13, 7}, {25, 3, 13}}, 10}
}

// LFSR258 returns L'Ecuyer's 64-bit generator of 1999.
func LFSR258() CombinedTausworthe {
	return CombinedTausworthe{64, []TauswortheComponent{{63, 1, 10}, {55, 24, 5}, {52, 3, 29}, {47, 5, 23}, {41, 3, 8}}, 0}
}

func (p CombinedTausworthe) check() error {
	if p.Width < 3 || p.Width > 64 || len(p.Components) == 0 || len(p.Components) > 64 {
		return errors.New("a combined Tausworthe generator needs words of 3 to 64 bits, and 1 to 64 components")
	}
	for i, c := range p.Components {
		if c.Q < 1 || 2*c.Q >= c.K || c.K > p.Width || c.S < 1 || p.Width-c.K > c.K-c.Q-c.S {
			return fmt.Errorf("component %d has k=%d, q=%d, s=%d; the one-word step needs 0 < 2q < k <= w, s > 0 and w-k <= k-q-s, with w=%d", i+1, c.K, c.Q, c.S, p.Width)
		}
	}
	return nil
}

// least returns the smallest word whose top K bits are not all zero.
func (c TauswortheComponent) least(width int) uint64 { return 1 << (width - c.K) }

func (c TauswortheComponent) step(z uint64, width int) uint64 {
	mask := limbs.Mask(width)
	return (z&-c.least(width))<<c.S&mask ^ (z<<c.Q^z)&mask>>(c.K-c.S)
}

// Dimension implements [Linear].
func (p CombinedTausworthe) Dimension() (bits int) {
	for _, c := range p.Components {
		bits += c.K
	}
	return bits
}

// Step implements [Linear].
func (p CombinedTausworthe) Step(state []uint64) (next []uint64, word uint64) {
	for i, c := range p.Components {
		state[i] = c.step(state[i], p.Width)
		word ^= state[i]
	}
	return state, word
}

// Seed implements [Family].
func (p CombinedTausworthe) Seed(seed uint64) ([]uint64, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	state, mix := make([]uint64, len(p.Components)), splitMix(seed)
	if p.WarmUp == 0 {
		for i, c := range p.Components {
			state[i] = mix.residue(bitModulus(p.Width), func(z uint64) bool { return z >= c.least(p.Width) })
		}
		return state, nil
	}
	z := max(seed, 1)
	for i, c := range p.Components {
		if z = z * 69069 & limbs.Mask(p.Width); z < c.least(p.Width) {
			z += c.least(p.Width)
		}
		state[i] = z
	}
	for range p.WarmUp {
		p.Step(state)
	}
	return state, checkBelow(bitModulus(p.Width), "seed", seed)
}

// New implements [Family].
func (p CombinedTausworthe) New(state []uint64) (Generator, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	p.Components = slices.Clone(p.Components)
	return newGenerator(&taus{CombinedTausworthe: p, kernel: tausKernel(p)}, fmt.Sprint("taus ", p.Width, p.Components), len(p.Components), state)
}

type taus struct {
	CombinedTausworthe
	z      []uint64
	kernel blockKernel
}

func (g *taus) Range() Range    { return BitRange(g.Width) }
func (g *taus) State() []uint64 { return slices.Clone(g.z) }

func (g *taus) setState(state []uint64) error {
	if err := checkBelow(bitModulus(g.Width), "state word", state...); err != nil {
		return err
	}
	for i, c := range g.Components {
		if state[i] < c.least(g.Width) {
			return stuck("the top %d bits of word %d are all zero; it must be at least %d", c.K, i+1, c.least(g.Width))
		}
	}
	g.z = slices.Clone(state)
	return nil
}

func (g *taus) Fill(dst []uint64) {
	if g.kernel != nil && len(dst) >= blockWords {
		dst = dst[g.kernel(dst, g.z):]
	}
	for part := range slices.Chunk(dst, cachedWords) {
		clear(part)
		for i, c := range g.Components {
			g.z[i] = c.xorInto(part, g.z[i], g.Width)
		}
	}
}

// xorInto steps z once for each word of dst, XORs it into that word, and returns the last z.
func (c TauswortheComponent) xorInto(dst []uint64, z uint64, width int) uint64 {
	mask, q, s, drop := limbs.Mask(width), c.Q&63, c.S&63, (c.K-c.S)&63
	kept := -c.least(width) << s & mask
	for i := range dst {
		z = z<<s&kept ^ (z<<q^z)&mask>>drop
		dst[i] ^= z
	}
	return z
}
