package main

import (
	"bytes"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// repeated declares a vector of equal elements.
func repeated(name string, bits int, x uint64) operand.Mem {
	m := build.GLOBL(name, build.RODATA|build.NOPTR)
	for ; bits < 64; bits *= 2 {
		x |= x << bits
	}
	for i := range 4 {
		build.DATA(8*i, operand.U64(x))
	}
	return m
}

// A divisor divides elements of 16 or 64 bits by a product with its reciprocal, which is rounded
// up and exact over the range that it is used on.
type divisor struct {
	value, reciprocal operand.Mem
	bits, shift       int
}

func newDivisor(name string, value uint64, bits, shift int) divisor {
	return divisor{repeated("times"+name, bits, value), repeated("over"+name, bits, 1<<shift/value+1), bits, shift}
}

// divide needs 64-bit elements to be below 2^32.
func (d divisor) divide(x reg.VecVirtual) (quotient, remainder reg.VecVirtual) {
	if d.bits == 64 {
		quotient = apply(build.VPSRLQ, imm(d.shift), apply(build.VPMULUDQ, d.reciprocal, x))
		return quotient, d.takeOff(quotient, x)
	}
	if quotient = apply(build.VPMULHUW, d.reciprocal, x); d.shift > 16 {
		build.VPSRLW(imm(d.shift-16), quotient, quotient)
	}
	return quotient, apply(build.VPSUBW, apply(build.VPMULLW, d.value, quotient), x)
}

// takeOff returns x less n times the divisor, in 64-bit elements.
func (d divisor) takeOff(n, x reg.VecVirtual) reg.VecVirtual {
	return apply(build.VPSUBQ, apply(build.VPMULUDQ, d.value, n), x)
}

// split cuts each part of x in two: the quotient, and then the remainder.
func (d divisor) split(x reg.VecVirtual, partBits int) reg.VecVirtual {
	quotient, remainder := d.divide(x)
	return apply(or, quotient, apply(build.VPSLLQ, imm(partBits/2), remainder))
}

// A decimal holds the constants of the decimal kernels. They make every digit that a word could
// have, count the zeros that lead them, and shuffle those away.
type decimal struct {
	by1e8, by1e4, by100, by10 divisor
	slides                    operand.Mem // the 16 bytes from i on are a shuffle that drops the first i
}

func newDecimal() decimal {
	return decimal{
		newDivisor("1e8", 1e8, 64, 57), newDivisor("1e4", 1e4, 64, 40), newDivisor("100", 100, 16, 19), newDivisor("10", 10, 16, 16),
		table("slides", bytes.Repeat([]byte{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}, 3)),
	}
}

// digits4 and digits8 spread numbers of up to 4 and 8 digits over bytes, the first in the lowest.
func (d decimal) digits4(x reg.VecVirtual) reg.VecVirtual {
	return d.by10.split(d.by100.split(x, 32), 16)
}
func (d decimal) digits8(x reg.VecVirtual) reg.VecVirtual { return d.digits4(d.by1e4.split(x, 64)) }

func (d decimal) loadSlides() operand.Mem {
	m := operand.Mem{Base: build.GP64()}
	build.LEAQ(d.slides, m.Base)
	return m
}

// pieces joins two vectors into 16 bytes for each word, and adds the text that stands for zero.
// With each piece comes a mask of its other digits, which may have stray bits from bit 16 up.
func pieces(front, back, zero reg.VecVirtual) (text [4]reg.Register, masks [4]reg.GPVirtual) {
	for i, unpack := range []func(...operand.Op){build.VPUNPCKLQDQ, build.VPUNPCKHQDQ} {
		pair := apply(or, zero, apply(unpack, back, front))
		text[i], text[i+2] = halves(pair)
		masks[i], masks[i+2] = build.GP32(), build.GP32()
		build.VPMOVMSKB(apply(build.VPCMPGTB, zero, pair), masks[i])
		build.MOVL(masks[i], masks[i+2])
		build.SHRL(imm(16), masks[i+2])
	}
	return text, masks
}

// leadingZeros turns a mask into the number of digits to drop, which stops short of the last.
func leadingZeros(mask reg.GPVirtual, digits int) reg.Register {
	build.ORL(operand.U32(1<<(digits-1)), mask)
	build.TZCNTL(mask, mask) // runs as BSF without BMI1, which differs only for 0
	return mask.As64()
}

// narrow makes a line as one piece: 15 digits and a newline.
func (d decimal) narrow() {
	line := table("line", []byte("000000000000000\n"))
	build.TEXT("decimal32AVX2", build.NOSPLIT, "func(dst []byte, words []uint64) int")
	build.Doc("decimal32AVX2 writes a line for each word, which must be below 2^32.")
	build.Pragma("noescape")
	slides, zero := d.loadSlides(), bothHalves(line)
	forEachGroup(func(dst operand.Mem, words reg.VecVirtual) {
		top, rest := d.by1e8.divide(words)
		top, rest = d.by10.split(top, 16), d.digits8(rest)
		front := apply(or, apply(build.VPSLLQ, imm(40), top), apply(build.VPSLLQ, imm(56), rest))
		lines, masks := pieces(front, apply(build.VPSRLQ, imm(8), rest), zero)
		for i, line := range lines {
			drop := leadingZeros(masks[i], 15)
			build.VPSHUFB(slides.Idx(drop, 1), line, line)
			build.VMOVDQU(line, dst)
			build.SUBQ(imm(16), drop)
			build.SUBQ(drop, dst.Base)
		}
	})
}

// wide makes a line as two pieces: 16 digits, and then 8 and a newline.
func (d decimal) wide() {
	head, tail := table("head", []byte("0000000000000000")), table("tail", []byte("00000000\n0000000"))
	whole, part := repeated("whole", 64, 1<<32/100_000_000), repeated("part", 64, 1<<32%100_000_000)
	below := repeated("below", 64, 1<<58/100_000_000)
	build.TEXT("decimal64AVX2", build.NOSPLIT, "func(dst []byte, words []uint64) int")
	build.Doc("decimal64AVX2 writes a line for each word.")
	build.Pragma("noescape")
	slides, zero := d.loadSlides(), splat(0)
	headZero, tailZero := bothHalves(head), bothHalves(tail)
	forEachGroup(func(dst operand.Mem, words reg.VecVirtual) {
		// AVX2 multiplies only 32 bits by 32, so the first division by 10^8 takes three bites.
		// As 2^32 is whole * 10^8 + part, the top half gives the first and leaves 59 bits. An
		// estimate that is at most 4 too low then leaves 29, which divide exactly.
		high := apply(build.VPSRLQ, imm(32), words)
		build.VPBLENDD(imm(0b10101010), zero, words, words)
		rest := apply(build.VPADDQ, apply(build.VPMULUDQ, part, high), words)
		estimate := apply(build.VPSRLQ, imm(31), apply(build.VPMULUDQ, below, apply(build.VPSRLQ, imm(27), rest)))
		last, low := d.by1e8.divide(d.by1e8.takeOff(estimate, rest))
		quotient := apply(build.VPADDQ, apply(build.VPMULUDQ, whole, high), apply(build.VPADDQ, estimate, last))
		// That has 38 bits, but the low 8 cannot change its quotient by a multiple of 2^8.
		top := apply(build.VPSRLQ, imm(d.by1e8.shift-8), apply(build.VPMULUDQ, d.by1e8.reciprocal, apply(build.VPSRLQ, imm(8), quotient)))
		middle := d.by1e8.takeOff(top, quotient)

		heads, headMasks := pieces(apply(build.VPSLLQ, imm(32), d.digits4(top)), d.digits8(middle), headZero)
		tails, tailMasks := pieces(d.digits8(low), zero, tailZero)
		for i, mask := range headMasks {
			build.MOVWLZX(mask.As16(), mask)
			build.SHLL(imm(16), tailMasks[i])
			build.ORL(tailMasks[i], mask)
			drop := leadingZeros(mask, 24)
			build.VPSHUFB(slides.Idx(drop, 1), heads[i], heads[i])
			build.VMOVDQU(heads[i], dst)

			// Zeros past the head's 16 come off the tail, which then overwrites the head.
			fromTail := tailMasks[i].As64()
			build.XORL(tailMasks[i], tailMasks[i])
			build.SUBQ(imm(16), drop)
			build.CMOVQGT(drop, fromTail)
			build.SUBQ(drop, dst.Base)
			build.VPSHUFB(slides.Idx(fromTail, 1), tails[i], tails[i])
			build.VMOVDQU(tails[i], dst.Idx(fromTail, 1))
			build.ADDQ(imm(9), dst.Base)
		}
	})
}
