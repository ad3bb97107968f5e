package locate

import (
	"context"
	"math/big"
	"slices"
	"sync"

	"github.com/lfsrsim/lfsrsim/internal/modular"
)

const (
	// Index calculus takes the primes above 2^minCalculusBits in fields whose modulus fits a
	// word. Those are at degrees 49, 59 and 61.
	minCalculusBits   = 32
	maxCalculusDegree = 63

	// smoothDegree bounds the factor base. A higher one makes relations commoner, but needs
	// more of them and a larger matrix.
	smoothDegree = 10
)

// factorBase is the irreducible polynomials up to smoothDegree. The rarest factors come
// first, which keeps the elimination sparse for longest.
var factorBase = sync.OnceValue(func() []uint64 {
	var base []uint64
	for a := uint64(2); degreeOf(a) <= smoothDegree; a++ {
		if !slices.ContainsFunc(base, func(q uint64) bool { _, rest := divMod(a, q); return rest == 0 }) {
			base = append(base, a)
		}
	}
	slices.Reverse(base)
	return base
})

// indexCalculus returns the logarithm t of power to a base of prime order p, modulo field.
//
// It writes power * base^k, for many k, as a fraction of two polynomials of half the degree
// (Blake, Fuji-Hara, Mullin and Vanstone). When both split over the factor base, that is a
// linear relation between t, k and the logarithms of the factors. Once there are about as many
// relations as factors, a combination cancels every factor and leaves t.
func indexCalculus(ctx context.Context, field, base, power, p uint64) (uint64, error) {
	m, factors := modular.Modulus(p), factorBase()
	system := echelon{m: m, rows: make([]relation, len(factors)+1)}
	// Any stride will do that does not make one fraction a small multiple of the last.
	stride := m.Reduce(0x9E3779B97F4A7C15)
	step := powMod(base, stride, field)
	for y, k := power, uint64(0); ; y, k = mulMod(y, step, field), m.Add(k, stride) {
		top, bottom := asFraction(y, field)
		if !maybeSmooth(top, smoothDegree) || !maybeSmooth(bottom, smoothDegree) {
			continue
		}
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		r := append(make(relation, len(factors), len(factors)+2), m.Signed(-1), k)
		if !r.addFactors(m, top, 1) || !r.addFactors(m, bottom, m.Signed(-1)) {
			continue
		}
		if system.add(r); system.rows[len(factors)] != nil {
			return system.rows[len(factors)][len(factors)+1], nil
		}
	}
}

// A relation is a linear equation: a coefficient for the logarithm of each polynomial of the
// factor base, one for t, and the right-hand side.
type relation []uint64

// addFactors adds weight for each factor of a, and reports whether all were in the base.
func (r relation) addFactors(m modular.Modulus, a, weight uint64) bool {
	for i, q := range factorBase() {
		for quotient, rest := divMod(a, q); rest == 0; quotient, rest = divMod(a, q) {
			a, r[i] = quotient, m.Add(r[i], weight)
		}
	}
	return a == 1
}

// An echelon is a system of relations modulo a prime. Row i is nil, or starts with a 1 in column i.
type echelon struct {
	m    modular.Modulus
	rows []relation
}

func (e echelon) add(r relation) {
	for i, row := range e.rows {
		lead := r[i]
		switch {
		case lead == 0:
		case row != nil:
			for j := i; j < len(r); j++ {
				if row[j] != 0 {
					r[j] = e.m.Sub(r[j], e.m.Mul(lead, row[j]))
				}
			}
		default:
			inverse := new(big.Int).ModInverse(new(big.Int).SetUint64(lead), e.m.Int()).Uint64()
			for j := i; j < len(r); j++ {
				r[j] = e.m.Mul(r[j], inverse)
			}
			e.rows[i] = r
			return
		}
	}
}
