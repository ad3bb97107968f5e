package software

import (
	"context"
	"fmt"
	"math/big"
	"math/bits"
	"slices"
)

// MRG32k5a returns L'Ecuyer's generator of order 5.
func MRG32k5a() CombinedMRG {
	return CombinedMRG{
		[]MRG{{1<<32 - 18269, []int64{0, 1154721, 0, 1739991, -1108499}}, {1<<32 - 32969, []int64{1776413, 0, 865203, 0, -1641052}}},
		[]int64{1, -1}, SumPositive,
	}
}

// An InterleavedMRG takes the top K bits of each component, floor(x 2^K / m), and interleaves
// them, the first component on top. Its period is the lcm of theirs, not the product.
type InterleavedMRG struct {
	Components []MRG
	K          int
}

// Seed implements [Family]. It sets every word to the seed.
func (p InterleavedMRG) Seed(seed uint64) ([]uint64, error) { return everyWord(p.Components, seed) }

// New implements [Family].
func (p InterleavedMRG) New(state []uint64) (Generator, error) {
	set, words, err := newMRGSet(p.Components)
	if err != nil {
		return nil, err
	}
	if p.K < 1 || p.K > 64/len(set) || slices.ContainsFunc(set, func(c *mrg) bool { return c.M == 0 || uint64(c.M)>>p.K == 0 }) {
		return nil, fmt.Errorf("k=%d does not fit: the word must have 1 to 64 bits, and each modulus must be from 2^k to 2^64-1", p.K)
	}
	g := &interleaved{mrgSet: set, k: p.K}
	for b := range g.spread {
		for i := range 8 {
			g.spread[b] |= uint64(b) >> i & 1 << (i * len(set))
		}
	}
	return newGenerator(g, fmt.Sprint("interleaved ", p.Components, p.K), words, state)
}

type interleaved struct {
	mrgSet
	k      int
	spread [256]uint64 // each byte, with room between its bits for the other components
}

func (g *interleaved) Range() Range { return BitRange(g.k * len(g.mrgSet)) }

func (g *interleaved) Fill(dst []uint64) {
	g.fill(dst, func(x []uint64) (word uint64) {
		for j, c := range g.mrgSet {
			top, _ := bits.Div64(x[j]>>(64-g.k), x[j]<<g.k, uint64(c.M))
			for i := 0; i < g.k; i += 8 {
				word |= g.spread[byte(top>>(i&63))] << ((i*len(x) + len(x) - 1 - j) & 63)
			}
		}
		return word
	})
}

// A RingMRG has components that take turns. In its turn one computes a word from its own
// history and outputs it, but remembers the previous component's output instead. The step
// is not invertible, and the period is unknown.
//
// The state is each history, then the previous output, then whose turn it is, from 0.
type RingMRG struct{ Components []MRG }

// DefaultRingMRG returns the ring of MRG32k3a's and MRG32k5a's four components.
func DefaultRingMRG() RingMRG {
	k3, k5 := MRG32k3a().Components, MRG32k5a().Components
	return RingMRG{[]MRG{k3[0], k5[0], k3[1], k5[1]}}
}

// Seed implements [Family]. Each history is the seed plus 15, 31, 63, 127 and 255, and then
// 255 again. The fourth component has 255 in place of 127.
func (p RingMRG) Seed(seed uint64) ([]uint64, error) {
	var state []uint64
	for j, c := range p.Components {
		for i := range c.A {
			offset := uint64(16)<<min(i, 4) - 1
			if j == 3 && i == 3 {
				offset = 255
			}
			state = append(state, max(seed, seed+offset)) // an overflow stays out of range
		}
	}
	return append(state, 0, 0), nil
}

// New implements [Family].
func (p RingMRG) New(state []uint64) (Generator, error) {
	set, words, err := newMRGSet(p.Components)
	if err != nil {
		return nil, err
	}
	g := &ring{components: set}
	for _, c := range set {
		g.max = max(g.max, c.M.Max())
	}
	own, err := newGenerator(g, fmt.Sprint("ring ", p.Components), words+2, state)
	if err != nil {
		return nil, err
	}
	return ringGenerator{own, g}, nil
}

type ring struct {
	components    mrgSet
	previous, max uint64
	turn          int
}

func (g *ring) Range() Range { return Range{Bits: bits.Len64(g.max), Max: g.max, Varies: true} }

func (g *ring) State() []uint64 { return append(g.components.State(), g.previous, uint64(g.turn)) }

func (g *ring) setState(state []uint64) error {
	rest := state
	for _, c := range g.components {
		if err := checkBelow(c.M, "state word", rest[:len(c.A)]...); err != nil {
			return err
		}
		rest = rest[len(c.A):]
	}
	if rest[0] > g.max || rest[1] >= uint64(len(g.components)) {
		return fmt.Errorf("the state ends with the previous output, at most %d, and the turn, below %d", g.max, len(g.components))
	}
	if slices.Max(state[:len(state)-1]) == 0 {
		return stuck("every word is 0; change any one")
	}
	g.components.reset(state)
	g.previous, g.turn = rest[0], int(rest[1])
	return nil
}

func (g *ring) Fill(dst []uint64) {
	for i := range dst {
		c := g.components[g.turn]
		for x, word := range c.extend(dst[i : i+1]) {
			c.run(x)
			if word[0], x[c.k] = x[c.k], g.previous; g.previous > c.M.Max() {
				x[c.k] = c.M.Reduce(g.previous)
			}
		}
		if g.previous, g.turn = dst[i], g.turn+1; g.turn == len(g.components) {
			g.turn = 0
		}
	}
}

func (g *ring) jump(ctx context.Context, n *big.Int) error { return walk(ctx, g, n) }

// A ringGenerator divides each word by the modulus of the component that made it.
type ringGenerator struct {
	Generator
	ring *ring
}

func (g ringGenerator) FillFloats(words []uint64, u []float64) {
	first, components := g.ring.turn, g.ring.components
	g.Fill(words)
	for i := range words {
		m := components[(first+i)%len(components)].M
		Range{Max: m.Max()}.Floats(u[i:], words[i:i+1])
	}
}
