package limbs

// OddInverse returns 1/x modulo 2^64 for an odd x, by Newton's method.
func OddInverse(x uint64) uint64 {
	inverse := x
	for range 5 {
		inverse *= 2 - x*inverse
	}
	return inverse
}
