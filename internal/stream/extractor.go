package stream

import "math/bits"

// An Extractor takes exactly uniform bits from words that are uniform over some range. Where
// the size of the range is not a power of two it keeps the top bits and rejects a few words.
type Extractor struct {
	// Bits is how many come from each word that is kept. It is 0 for a range of one value.
	Bits int

	min, divisor, last uint64
}

// Extractor returns the extractor that wastes least of words of up to 64 bits.
func (r Range) Extractor() Extractor {
	span := r.Max - r.Min
	if span&(span+1) == 0 {
		stuck := max(0, min(r.StuckBits, bits.Len64(span)-1))
		return Extractor{bits.Len64(span) - stuck, r.Min, 1 << stuck, span}
	}
	best, bestYield := Extractor{}, 0.0
	for k := 1; k < bits.Len64(span); k++ {
		divisor := (span + 1) >> k
		if yield := float64(k) * float64(divisor<<k); yield > bestYield {
			best, bestYield = Extractor{k, r.Min, divisor, divisor<<k - 1}, yield
		}
	}
	return best
}

// Extract returns the uniform bits of a word, or false if the word must be dropped.
func (e Extractor) Extract(word uint64) (uint64, bool) {
	word -= e.min
	return word / e.divisor, word <= e.last
}
