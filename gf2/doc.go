// Package gf2 is arithmetic over the field of two elements: polynomials, bit vectors and
// bit matrices.
//
// A [Poly] is an immutable value of any degree, packed 64 coefficients to a word. A
// [Modulus] reduces by one polynomial many times. [Poly.Irreducible], [Poly.Factor],
// [Poly.Order] and [Poly.Primitive] answer the questions that decide an LFSR's period, and
// [BerlekampMassey] goes the other way, from bits to a polynomial.
//
// Orders need the prime factors of 2^n - 1. The package embeds them for every n to 1206,
// for many larger multiples of 32, and for the Mersenne primes. Where they are not known
// the answer is [ErrUnproven], never a guess.
//
// As with slices, a negative exponent, an index out of range or operands whose sizes do not
// fit are programming errors, and panic. What depends on a value, such as a zero divisor or
// a singular matrix, is returned as an error.
package gf2

//go:generate go run ../internal/tools/asmgen -out kernel_amd64.s -stubs kernel_decl_amd64.go -pkg gf2
