package software

import (
	"errors"
	"fmt"
	"slices"

	"github.com/lfsrsim/lfsrsim/gf2"
	"github.com/lfsrsim/lfsrsim/internal/limbs"
	"github.com/lfsrsim/lfsrsim/internal/limit"
)

// A Twister is a Mersenne Twister, with the parameters of C++'s mersenne_twister_engine.
// With R = 0 it is a twisted GFSR, and with NoTwist a plain GFSR: x[i+N] = x[i+M] ^ x[i].
type Twister struct {
	W, N, M, R int
	A          uint64
	NoTwist    bool

	// Tempering. Zero masks, and an L of 0, switch their steps off.
	U, S, T, L int
	D, B, C    uint64

	F uint64 // the multiplier for seeding
}

// MT19937 returns Matsumoto and Nishimura's 32-bit generator. Its usual seed is 5489.
func MT19937() Twister {
	return Twister{
		W: 32, N: 624, M: 397, R: 31, A: 0x9908B0DF,
		U: 11, D: 0xFFFFFFFF, S: 7, B: 0x9D2C5680, T: 15, C: 0xEFC60000, L: 18, F: 1812433253,
	}
}

// MT19937x64 returns the 64-bit generator, MT19937-64.
func MT19937x64() Twister {
	return Twister{
		W: 64, N: 312, M: 156, R: 31, A: 0xB5026F5AA96619E9,
		U: 29, D: 0x5555555555555555, S: 17, B: 0x71D67FFFEDA60000, T: 37, C: 0xFFF7EEE000000000, L: 43, F: 6364136223846793005,
	}
}

func (p Twister) check() error {
	switch {
	case p.W < 3 || p.W > 64 || p.M < 1 || p.M >= p.N || p.R < 0 || p.R >= p.W:
		return fmt.Errorf("w=%d, n=%d, m=%d, r=%d break the rules 3 <= w <= 64, 0 < m < n and r < w", p.W, p.N, p.M, p.R)
	case p.NoTwist && (p.R != 0 || p.A != 0):
		return errors.New("a GFSR has no twist, so it takes neither r nor a")
	case !p.NoTwist && p.A>>(p.W-1) == 0:
		return errors.New("the top bit of a must be set, or the twist loses state")
	case min(p.U, p.S, p.T, p.L) < 0 || max(p.U, p.S, p.T, p.L) > p.W || p.U == 0 && p.D != 0 || p.S == 0 && p.B != 0 || p.T == 0 && p.C != 0:
		return errors.New("the tempering shifts u, s, t and l must be from 1 to w")
	}
	return errors.Join(limit.Degree.Check(p.N), limit.Degree.Check(p.Dimension()),
		checkBelow(bitModulus(p.W), "parameter", p.A, p.D, p.B, p.C, p.F))
}

// twist returns the word that follows x[:N].
func (p *Twister) twist(x []uint64) uint64 { return p.twistWords(x[0], x[1], x[p.M]) }

func (p *Twister) twistWords(oldest, second, middle uint64) uint64 {
	if p.NoTwist {
		return middle ^ oldest
	}
	y := oldest ^ (oldest^second)&(1<<(p.R&63)-1)
	return middle ^ y>>1 ^ p.A&-(y&1)
}

func (p *Twister) temper(y uint64) uint64 {
	y ^= y >> p.U & p.D
	y ^= y << p.S & p.B
	y ^= y << p.T & p.C
	if p.L > 0 {
		y ^= y >> p.L
	}
	return y
}

// Dimension implements [Linear].
func (p Twister) Dimension() int { return p.N*p.W - p.R }

// Step implements [Linear].
func (p Twister) Step(state []uint64) (next []uint64, word uint64) {
	x := p.twist(state)
	return append(state[1:], x), p.temper(x)
}

// characteristic saves a jump the search for a polynomial. It is the formula in Matsumoto and
// Nishimura's paper of 1998, here in Horner's form.
func (p Twister) characteristic() gf2.Poly {
	if p.NoTwist {
		return gf2.NewPoly(p.N, p.M, 0)
	}
	// Bit i of a word comes from the next word for i < R, which saves one step of delay.
	char := gf2.NewPoly(0)
	for i := range p.W {
		if i < p.R {
			char = char.Lsh(p.N - 1).Add(char.Lsh(p.M - 1))
		} else {
			char = char.Lsh(p.N).Add(char.Lsh(p.M))
		}
		if p.A>>i&1 == 1 {
			char = char.Add(gf2.NewPoly(0))
		}
	}
	return char
}

// Seed implements [Family].
func (p Twister) Seed(seed uint64) ([]uint64, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	x := []uint64{seed}
	for i := 1; i < p.N; i++ {
		x = append(x, (p.F*p.mix(x[i-1])+uint64(i))&limbs.Mask(p.W))
	}
	return x, checkBelow(bitModulus(p.W), "seed", seed)
}

func (p Twister) mix(x uint64) uint64 { return x ^ x>>(p.W-2) }

// Key returns the state that the authors' init_by_array gives, as Python's random.seed uses.
func (p Twister) Key(key []uint64) ([]uint64, error) {
	first, second := uint64(1664525), uint64(1566083941)
	if p.W == 64 {
		first, second = 3935559000370003845, 2862933555777941757
	} else if p.W != 32 {
		return nil, errors.New("seeding by a key is defined only for words of 32 and 64 bits")
	}
	x, err := p.Seed(19650218)
	if err != nil || len(key) == 0 {
		return nil, errors.Join(err, errors.New("a key needs a valid generator and at least one word"))
	}
	i := 1
	stir := func(multiplier, add uint64) {
		x[i] = ((x[i] ^ p.mix(x[i-1])*multiplier) + add) & limbs.Mask(p.W)
		if i++; i == p.N {
			x[0], i = x[p.N-1], 1
		}
	}
	for k := range max(p.N, len(key)) {
		j := k % len(key)
		stir(first, key[j]+uint64(j))
	}
	for range p.N - 1 {
		stir(second, -uint64(i))
	}
	x[0] = 1 << (p.W - 1)
	return x, checkBelow(bitModulus(p.W), "key word", key...)
}

// New implements [Family].
func (p Twister) New(state []uint64) (Generator, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	identity := fmt.Sprintln("twister", p.W, p.N, p.M, p.R, p.A, p.NoTwist, p.U, p.D, p.S, p.B, p.T, p.C, p.L)
	if p.W <= 32 {
		return newGenerator(&twister[uint32]{Twister: p, kernel: twistKernel[uint32](&p)}, identity, p.N, state)
	}
	return newGenerator(&twister[uint64]{Twister: p, kernel: twistKernel[uint64](&p)}, identity, p.N, state)
}

// A twister keeps its words in the smallest elements that hold them, so that more fit a vector.
type twister[T element] struct {
	Twister
	history[T]
	kernel func(dst []uint64, x []T) int // or nil
}

func (g *twister[T]) Range() Range { return BitRange(g.W) }

func (g *twister[T]) setState(state []uint64) error {
	if err := checkBelow(bitModulus(g.W), "state word", state...); err != nil {
		return err
	}
	if state[0]>>g.R == 0 && slices.Max(state[1:]) == 0 {
		return stuck("all %d bits that matter are zero; set any one", g.Dimension())
	}
	g.reset(state)
	return nil
}

func (g *twister[T]) Fill(dst []uint64) {
	for x, part := range g.extend(dst) {
		i := 0
		if g.kernel != nil {
			i = g.kernel(part, x)
		}
		for ; i < len(part); i++ {
			word := g.twistWords(uint64(x[i]), uint64(x[i+1]), uint64(x[i+g.M]))
			x[i+g.N], part[i] = T(word), g.temper(word)
		}
	}
}
