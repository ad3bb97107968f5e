// Package limbs handles words of any width held as uint64 limbs, least significant first.
package limbs

import (
	"encoding/binary"
	"math/big"
	"math/bits"
	"slices"
)

// Count returns the number of limbs in a word of the given width.
func Count(width int) int { return (width + 63) / 64 }

// Mask returns a limb with its low n bits set, for n up to 64.
func Mask(n int) uint64 { return ^uint64(0) >> uint(64-n) }

// Ones returns 2^n - 1.
func Ones(n int) *big.Int {
	x := new(big.Int).Lsh(big.NewInt(1), uint(n))
	return x.Sub(x, big.NewInt(1))
}

// FromInt returns |x| in the limbs of a word of the given width, which it must fit.
func FromInt(x *big.Int, width int) []uint64 {
	z := make([]uint64, Count(width))
	b := x.FillBytes(make([]byte, 8*len(z)))
	for i := range z {
		z[i] = binary.BigEndian.Uint64(b[len(b)-8*i-8:])
	}
	return z
}

// Int returns the value of a word.
func Int(word []uint64) *big.Int {
	b := make([]byte, 0, 8*len(word))
	for _, limb := range slices.Backward(word) {
		b = binary.BigEndian.AppendUint64(b, limb)
	}
	return new(big.Int).SetBytes(b)
}

// Reverse mirrors a word of the given width in place.
func Reverse(word []uint64, width int) {
	slices.Reverse(word)
	pad := uint(64*len(word) - width)
	for i := range word {
		word[i] = bits.Reverse64(word[i]) >> pad
		if i+1 < len(word) {
			word[i] |= bits.Reverse64(word[i+1]) << (64 - pad)
		}
	}
}

// Mirror returns x with its low width bits in reverse order.
func Mirror(x *big.Int, width int) *big.Int {
	word := FromInt(x, width)
	Reverse(word, width)
	return Int(word)
}

// AppendHex appends a word as lower-case hex, padded to its width.
func AppendHex(dst []byte, word []uint64, width int) []byte {
	for i := (width+3)/4 - 1; i >= 0; i-- {
		dst = append(dst, "0123456789abcdef"[word[i/16]>>(i%16*4)&15])
	}
	return dst
}

// Hex returns x as lower-case hex, padded to the width.
func Hex(x *big.Int, width int) string { return string(AppendHex(nil, FromInt(x, width), width)) }

// AppendBinary appends a word as 0 and 1, most significant bit first.
func AppendBinary(dst []byte, word []uint64, width int) []byte {
	for i := width - 1; i >= 0; i-- {
		dst = append(dst, '0'+byte(word[i/64]>>(i%64)&1))
	}
	return dst
}

// RawBytes returns the size of a raw word of this width: 1, 2, 4 or a multiple of 8 bytes.
func RawBytes(width int) int {
	for _, size := range []int{1, 2, 4} {
		if width <= 8*size {
			return size
		}
	}
	return 8 * Count(width)
}
