package wordfmt

import (
	"slices"

	"github.com/lfsrsim/lfsrsim/internal/limbs"
	"github.com/lfsrsim/lfsrsim/software"
)

func decimalLines(r software.Range) func([]byte, []uint64) []byte {
	if r.Limbs() == 1 {
		return appender(len("18446744073709551615\n"), decimalKernel(r.Bits), putDecimalLines)
	}
	return func(dst []byte, words []uint64) []byte {
		for word := range slices.Chunk(words, r.Limbs()) {
			dst = append(limbs.Int(word).Append(dst, 10), '\n')
		}
		return dst
	}
}

func hexLines(r software.Range) func([]byte, []uint64) []byte {
	digits := (r.Bits + 3) / 4
	portable := func(dst []byte, words []uint64) int { return putHexLines(dst, words, digits) }
	if r.Limbs() > 1 {
		return appender(16+1, nil, portable)
	}
	return appender(digits+1, hexKernel(digits), portable)
}

func rawBytes(r software.Range) int { return limbs.RawBytes(r.Bits) }

func rawWords(r software.Range) func([]byte, []uint64) []byte {
	size := min(8, rawBytes(r))
	return appender(size, rawKernel(size), func(dst []byte, words []uint64) int { return putRaw(dst, words, size) })
}

// binaryLines writes each word with its top bit first, as $readmemb reads it.
func binaryLines(r software.Range) func(dst []byte, words []uint64) []byte {
	return func(dst []byte, words []uint64) []byte {
		for word := range slices.Chunk(words, r.Limbs()) {
			for i := r.Bits - 1; i >= 0; i-- {
				dst = append(dst, '0'+byte(word[i/64]>>(i%64)&1))
			}
			dst = append(dst, '\n')
		}
		return dst
	}
}
