package locate

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/lfsrsim/lfsrsim/gf2"
)

const searchInstead = "if the cycle is a small one, search the output of lfsrsim trace"

var polyOne, polyX = gf2.NewPoly(0), gf2.NewPoly(1)

// logarithm returns every t such that x^t is target modulo minimal.
func logarithm(ctx context.Context, minimal, target gf2.Poly) (residue, error) {
	factors, err := minimal.Factor(ctx)
	if err != nil {
		return residue{}, err
	}
	// Every component is checked before any is solved, so that a refusal comes at once.
	components := make([]component, len(factors))
	for i, f := range factors {
		if components[i], err = newComponent(ctx, f, target); err != nil {
			return residue{}, err
		}
	}
	for _, c := range components {
		if err := c.checkReach(); err != nil {
			return residue{}, err
		}
	}
	all := anyInteger()
	for _, c := range components {
		t, err := c.solve(ctx)
		if err != nil {
			return residue{}, err
		}
		var ok bool
		if all, ok = all.intersect(t); !ok {
			return residue{}, errOtherCycle
		}
	}
	return all, nil
}

// A component is the problem modulo one factor of the minimal polynomial.
type component struct {
	gf2.Factor
	field  *gf2.Modulus // modulo the factor taken once
	target gf2.Poly
	order  *big.Int   // of x in the field
	primes []*big.Int // of order, rising and with multiplicity
}

func newComponent(ctx context.Context, f gf2.Factor, target gf2.Poly) (c component, err error) {
	c = component{Factor: f, target: target}
	if c.field, err = gf2.NewModulus(f.Poly); err != nil {
		return c, err
	}
	c.order, err = gf2.Factor{Poly: f.Poly, Power: 1}.Order(ctx)
	if errors.Is(err, gf2.ErrUnproven) {
		return c, fmt.Errorf("%w: it needs the prime factors of 2^%d-1, which are not known; %s", errTooHard, f.Poly.Degree(), searchInstead)
	} else if err != nil {
		return c, err
	}
	// A field has one subgroup of each order, so this settles whether target is a power of x.
	if power, err := c.field.Pow(ctx, target, c.order); err != nil {
		return c, err
	} else if !power.Equal(polyOne) {
		return c, errOtherCycle
	}
	candidates, _ := gf2.MersenneFactors(f.Poly.Degree())
	left := c.order
	for _, p := range candidates {
		if quotient, rest := new(big.Int).DivMod(left, p, new(big.Int)); rest.Sign() == 0 {
			c.primes, left = append(c.primes, p), quotient
		}
	}
	return c, nil
}

// checkReach refuses a prime that neither method can handle. The start itself needs neither.
func (c component) checkReach() error {
	for _, p := range c.primes {
		if p.BitLen() > maxSearchBits && c.Poly.Degree() > maxCalculusDegree && !c.target.Equal(polyOne) {
			return fmt.Errorf("%w: the period has the prime factor %s, past the limit of 2^%d for a degree above 64; %s",
				errTooHard, namePrime(p), maxSearchBits, searchInstead)
		}
	}
	return nil
}

func namePrime(p *big.Int) string {
	if next := new(big.Int).Add(p, big.NewInt(1)); next.BitLen() > p.BitLen() {
		return fmt.Sprintf("2^%d-1", p.BitLen())
	}
	return fmt.Sprintf("%v (%d bits)", p, p.BitLen())
}

// solve finds the logarithm a digit at a time, with one prime of the order as each radix.
func (c component) solve(ctx context.Context) (t residue, err error) {
	t = anyInteger()
	for _, p := range c.primes {
		if t, err = c.nextDigit(ctx, c.field, c.order, t, p); err != nil {
			return t, err
		}
	}
	// Each doubling of the factor's multiplicity doubles the order.
	repeated, order := polyOne, new(big.Int).Set(c.order)
	for range c.Power {
		repeated = repeated.Mul(c.Poly)
	}
	ring, err := gf2.NewModulus(repeated)
	if err != nil {
		return t, err
	}
	doublings := big.NewInt(int64(c.Power - 1)).BitLen()
	order.Lsh(order, uint(doublings))
	for range doublings {
		if t, err = c.nextDigit(ctx, ring, order, t, big.NewInt(2)); err != nil {
			return t, err
		}
	}
	return t, nil
}

// nextDigit refines t by the prime p, in a ring where x has the given order. Once the known
// digits are divided out, a power of the target lies in the subgroup of order p.
func (c component) nextDigit(ctx context.Context, ring *gf2.Modulus, order *big.Int, t residue, p *big.Int) (residue, error) {
	cofactor := new(big.Int).Div(order, p)
	base, err := ring.Pow(ctx, polyX, cofactor)
	if err != nil {
		return t, err
	}
	undo, err := ring.Pow(ctx, polyX, new(big.Int).Sub(order, t.value))
	if err != nil {
		return t, err
	}
	power, err := ring.Pow(ctx, ring.Mul(c.target, undo), cofactor.Div(cofactor, t.modulus))
	if err != nil {
		return t, err
	}
	var digit uint64
	switch {
	case power.Equal(polyOne):
	case p.BitLen() > minCalculusBits && c.Poly.Degree() <= maxCalculusDegree:
		digit, err = indexCalculus(ctx, wordOf(c.Poly), wordOf(base), wordOf(power), p.Uint64())
	default:
		digit, err = babyGiant(ctx, ring, base, power, p.Uint64())
	}
	return t.refine(residue{new(big.Int).SetUint64(digit), p}), err
}
