package wordfmt

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

//go:generate go run ../../../../internal/tools/asmgen/format -out kernel_amd64.s -stubs kernel_decl_amd64.go -pkg wordfmt

// A kernel formats words at the start of dst, and returns the number of bytes made. It stores
// more than each word needs and lets the next overwrite it, so dst must have slack to spare.
type kernel func(dst []byte, words []uint64) int

const slack = 16

// appender returns a function that appends words of at most size bytes each. The vector kernel,
// unless it is nil, takes whole groups of four, and its portable twin takes the rest.
func appender(size int, vector, portable kernel) func([]byte, []uint64) []byte {
	return func(dst []byte, words []uint64) []byte {
		at, room := len(dst), size*len(words)+slack
		dst = slices.Grow(dst, room)[:at+room]
		if n := len(words) &^ 3; vector != nil && n > 0 {
			at += vector(dst[at:], words[:n])
			words = words[n:]
		}
		return dst[:at+portable(dst[at:], words)]
	}
}

func putRaw(dst []byte, words []uint64, size int) int {
	for i, w := range words {
		binary.LittleEndian.PutUint64(dst[i*size:], w)
	}
	return size * len(words)
}

// eachByte times a byte repeats it through a word.
const eachByte = 0x0101010101010101

// hex8 returns eight digits of text, the first in the top byte.
func hex8(w uint32) uint64 {
	x := uint64(w)
	x = (x<<16 | x) & 0x0000FFFF0000FFFF
	x = (x<<8 | x) & 0x00FF00FF00FF00FF
	x = (x<<4 | x) & (0x0F * eachByte)
	isLetter := (x + 6*eachByte) >> 4 & eachByte
	return x + '0'*eachByte + isLetter*('a'-'0'-10)
}

// putHex writes the low 1 to 16 digits of w.
func putHex(dst []byte, w uint64, digits int) {
	w <<= (64 - 4*digits) & 63
	binary.BigEndian.PutUint64(dst, hex8(uint32(w>>32)))
	if digits > 8 {
		binary.BigEndian.PutUint64(dst[8:], hex8(uint32(w)))
	}
}

// putHexLines writes words of any width, each in its limbs.
func putHexLines(dst []byte, words []uint64, digits int) (at int) {
	size := (digits + 15) / 16
	for ; len(words) > 0; words = words[size:] {
		n := digits - 16*(size-1)
		for _, limb := range slices.Backward(words[:size]) {
			putHex(dst[at:], limb, n)
			at, n = at+n, 16
		}
		dst[at] = '\n'
		at++
	}
	return at
}

// decimal8 returns the eight digits of x < 10^8 as values, the first in the low byte. It splits x
// by 10^4, then both halves by 100 with one product, then all four quarters by 10.
func decimal8(x uint64) uint64 {
	q := x * (1<<40/10_000 + 1) >> 40
	x = q | (x-q*10_000)<<32
	q = x * (1<<19/100 + 1) >> 19 & 0x7F_0000_007F
	x = q | (x-q*100)<<16
	q = x * (1<<10/10 + 1) >> 10 & 0xF_000F_000F_000F
	return q | (x-q*10)<<8
}

func putDecimalLines(dst []byte, words []uint64) (at int) {
	for _, w := range words {
		// The first group of eight digits loses its leading zeros, and up to two more follow.
		first, groups := w, 0
		if w >= 1e16 {
			first, groups = w/1e16, 2
		} else if w >= 1e8 {
			first, groups = w/1e8, 1
		}
		digits := decimal8(first)
		zeros := bits.TrailingZeros64(digits|1<<56) / 8
		binary.LittleEndian.PutUint64(dst[at:], digits>>(8*zeros&63)|'0'*eachByte)
		at += 8 - zeros
		if groups == 2 {
			binary.LittleEndian.PutUint64(dst[at:], decimal8(w/1e8-first*1e8)|'0'*eachByte)
			at += 8
		}
		if groups > 0 {
			binary.LittleEndian.PutUint64(dst[at:], decimal8(w%1e8)|'0'*eachByte)
			at += 8
		}
		dst[at] = '\n'
		at++
	}
	return at
}
