package locate

import (
	"math/big"
	"math/bits"

	"github.com/lfsrsim/lfsrsim/gf2"
)

// Index calculus tries tens of thousands of small polynomials, so it holds each in a uint64,
// with bit i as the coefficient of x^i, where a gf2.Poly would allocate.

func wordOf(p gf2.Poly) uint64    { return p.Int().Uint64() }
func polyOf(word uint64) gf2.Poly { return gf2.PolyFromInt(new(big.Int).SetUint64(word)) }
func degreeOf(word uint64) int    { return bits.Len64(word) - 1 }

// mulMod returns a*b modulo m, for an a of lower degree than m.
func mulMod(a, b, m uint64) (product uint64) {
	top := uint(degreeOf(m)) & 63
	for ; b != 0; b >>= 1 {
		product ^= a & -(b & 1)
		a <<= 1
		a ^= m & -(a >> top)
	}
	return product
}

func powMod(a, e, m uint64) uint64 {
	power := uint64(1)
	for ; e != 0; e, a = e>>1, mulMod(a, a, m) {
		if e&1 == 1 {
			power = mulMod(power, a, m)
		}
	}
	return power
}

func divMod(a, b uint64) (quotient, rest uint64) {
	for shift := degreeOf(a) - degreeOf(b); shift >= 0; shift = degreeOf(a) - degreeOf(b) {
		quotient, a = quotient|1<<shift, a^b<<shift
	}
	return quotient, a
}

// asFraction writes a nonzero y as top/bottom modulo the irreducible m, each with at most
// half its degree, by stopping Euclid's algorithm halfway.
func asFraction(y, m uint64) (top, bottom uint64) {
	top, bottom = y, 1
	oldTop, oldBottom := m, uint64(0)
	for half := degreeOf(m) / 2; degreeOf(top) > half; {
		shift := degreeOf(oldTop) - degreeOf(top)
		oldTop, oldBottom = oldTop^top<<shift, oldBottom^bottom<<shift
		if degreeOf(oldTop) < degreeOf(top) {
			top, bottom, oldTop, oldBottom = oldTop, oldBottom, top, bottom
		}
	}
	return top, bottom
}

// maybeSmooth is true of every a that has no factor above the given degree, and of few others
// (Coppersmith). x^(2^i)+x is the product of the irreducibles whose degree divides i, and the
// derivative supplies the repeated factors.
func maybeSmooth(a uint64, degree int) bool {
	if degreeOf(a) <= degree {
		return true
	}
	const x, evenBits = 2, 0x5555555555555555
	product, power := a>>1&evenBits, uint64(x)
	for i := 1; i <= degree; i++ {
		if power = mulMod(power, power, a); 2*i > degree {
			product = mulMod(product, power^x, a)
		}
	}
	return product == 0
}
