package software

import (
	"context"
	"fmt"
	"math/big"
	"math/bits"
	"slices"

	"github.com/lfsrsim/lfsrsim/gf2"
)

// A Linear is a family whose step and output are linear over GF(2). That is all that it takes to
// jump, and to recover a state from captured words.
type Linear interface {
	// Dimension returns the number of state bits that matter.
	Dimension() int

	// Step takes any state, even zero, to the next, and returns the word, or the top 64 bits of a
	// wider one. It is the plain definition of the generator. It may reuse the slice.
	Step(state []uint64) (next []uint64, word uint64)
}

// A Scrambled is a [Linear] family whose output need not be the word that Step returns.
type Scrambled interface {
	Linear

	// Unscramble returns Step's word, given the output. If only some of the output can be made
	// linear, such as the low bit of a sum, both give just that; if none can, both give 0.
	Unscramble(output uint64) uint64
}

// JumpState returns the state that is n steps after one, or before it if n is negative, in time
// logarithmic in n. Going back, the bits that do not matter are those that a step would leave.
//
// If p(step) takes a state to zero, then n steps of that state are r(step), where r is x^n
// modulo p: the sum of the states after each of the exponents of r.
func JumpState(ctx context.Context, l Linear, state []uint64, n *big.Int) ([]uint64, error) {
	if n.Sign() == 0 {
		return slices.Clone(state), nil
	}
	// One plain step drops the bits that do not matter, which are outside the recurrence.
	state, _ = l.Step(slices.Clone(state))
	p, err := annihilator(ctx, l, state)
	if err != nil || p.Degree() == 0 {
		return state, err
	}
	r, err := powerBefore(ctx, p, n)
	if err != nil {
		return nil, err
	}
	return sumOfSteps(ctx, l, state, r)
}

// powerBefore returns x^(n-1) modulo p. Most long jumps are powers of two, for which x^n takes
// only squarings, so it divides that by x where it can.
func powerBefore(ctx context.Context, p gf2.Poly, n *big.Int) (gf2.Poly, error) {
	m, err := gf2.NewModulus(p)
	if err != nil {
		return gf2.Poly{}, err
	}
	if p.Coeff(0) == 0 {
		return m.Pow(ctx, gf2.NewPoly(1), new(big.Int).Sub(n, big.NewInt(1)))
	}
	r, err := m.Pow(ctx, gf2.NewPoly(1), n)
	if r.Coeff(0) == 1 {
		r = r.Add(p)
	}
	return r.Rsh(1), err
}

func jumpEngine(ctx context.Context, e engine, l Linear, n *big.Int) error {
	state, err := JumpState(ctx, l, e.State(), n)
	if err != nil {
		return err
	}
	return e.setState(state)
}

// annihilator returns a polynomial in the step that takes a state to zero.
//
// Unless the family knows one, this is Wiedemann's method. The recurrence that one bit of the
// state obeys is a factor. Applying that leaves a state with a shorter recurrence, and so on
// until nothing is left, which proves the product.
func annihilator(ctx context.Context, l Linear, state []uint64) (p gf2.Poly, err error) {
	if known, ok := l.(interface{ characteristic() gf2.Poly }); ok {
		return known.characteristic(), nil
	}
	for p = gf2.NewPoly(0); err == nil; {
		word := slices.IndexFunc(state, func(w uint64) bool { return w != 0 })
		if word < 0 {
			break
		}
		left := l.Dimension() - p.Degree()
		if left <= 0 {
			return p, fmt.Errorf("the step is not linear on %d bits of state, so it cannot jump; check the family's Step and Dimension", l.Dimension())
		}
		x, bit, seen := slices.Clone(state), bits.TrailingZeros64(state[word]), gf2.NewVector(2*left)
		for i := range seen.Len() {
			seen.SetBit(i, uint(x[word]>>bit))
			x, _ = l.Step(x)
		}
		feedback, length := gf2.BerlekampMassey(seen)
		factor := feedback.Reverse(length + 1)
		p = p.Mul(factor)
		state, err = sumOfSteps(ctx, l, state, factor)
	}
	return p, err
}

// sumOfSteps returns the XOR of the states that are each of p's exponents on from one.
func sumOfSteps(ctx context.Context, l Linear, state []uint64, p gf2.Poly) ([]uint64, error) {
	sum, x := make([]uint64, len(state)), slices.Clone(state)
	for i := range p.Degree() + 1 {
		if i%64 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if p.Coeff(i) == 1 {
			for j, w := range x[:len(sum)] {
				sum[j] ^= w
			}
		}
		x, _ = l.Step(x)
	}
	return sum, nil
}
