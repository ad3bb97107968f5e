package locate

import "math/big"

// A residue is the integers that leave value when divided by modulus.
type residue struct{ value, modulus *big.Int }

func anyInteger() residue { return residue{new(big.Int), big.NewInt(1)} }

// divide returns the integers that fall in r when multiplied by k, if there are any.
func (r residue) divide(k *big.Int) (residue, bool) {
	inverse := new(big.Int)
	common := new(big.Int).GCD(inverse, nil, k, r.modulus)
	value, rest := new(big.Int).DivMod(r.value, common, new(big.Int))
	modulus := new(big.Int).Div(r.modulus, common)
	return residue{value.Mod(value.Mul(value, inverse), modulus), modulus}, rest.Sign() == 0
}

// refine returns the part of r whose next digit, above r's modulus, is in digit.
func (r residue) refine(digit residue) residue {
	value := new(big.Int).Mul(digit.value, r.modulus)
	return residue{value.Add(value, r.value), new(big.Int).Mul(r.modulus, digit.modulus)}
}

// intersect returns the integers in both r and s, if there are any. The moduli may share factors.
func (r residue) intersect(s residue) (residue, bool) {
	digit, ok := residue{new(big.Int).Sub(s.value, r.value), s.modulus}.divide(r.modulus)
	return r.refine(digit), ok
}
