package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// addMul1 emits z[:len(x)+1] ^= x * y, two words of x at a time.
func addMul1() {
	function("addMul1CLMUL", "func(z, x []uint64, y uint64)")
	z, x, n := operand.Mem{Base: base("z")}, operand.Mem{Base: base("x")}, length("x")
	y, carry, even, odd, t := build.XMM(), build.XMM(), build.XMM(), build.XMM(), build.XMM()
	build.VMOVQ(build.Load(build.Param("y"), build.GP64()), y)
	build.VPXOR(carry, carry, carry)

	build.Label("pairs")
	build.CMPQ(n, operand.Imm(2))
	build.JB(operand.LabelRef("tail"))
	build.VMOVDQU(x, t)
	build.VPCLMULQDQ(operand.Imm(0), y, t, even)
	build.VPCLMULQDQ(operand.Imm(1), y, t, odd)
	build.VPALIGNR(operand.Imm(8), carry, odd, t)
	build.VMOVDQA(odd, carry)
	build.VPXOR(z, even, even)
	build.VPXOR(t, even, even)
	build.VMOVDQU(even, z)
	build.ADDQ(operand.Imm(16), x.Base)
	build.ADDQ(operand.Imm(16), z.Base)
	build.SUBQ(operand.Imm(2), n)
	build.JMP(operand.LabelRef("pairs"))

	build.Label("tail")
	build.VPSRLDQ(operand.Imm(8), carry, carry)
	build.TESTQ(n, n)
	build.JZ(operand.LabelRef("last"))
	build.VMOVQ(x, t)
	build.VPCLMULQDQ(operand.Imm(0), y, t, even)
	build.VPXOR(carry, even, even)
	build.VPXOR(z, even, even)
	build.VMOVDQU(even, z)
	build.RET()

	build.Label("last")
	word := build.GP64()
	build.VMOVQ(carry, word)
	build.XORQ(word, z)
	build.RET()
}

// squareWords emits z = x * x a word at a time, for what is too short for vectors.
func squareWords() {
	function("squareCLMUL", "func(z, x []uint64)")
	z, x, i := base("z"), base("x"), newIndex()
	loop("word", i, length("x"), 1, func() {
		v := build.XMM()
		build.VMOVQ(word(x, i), v)
		build.VPCLMULQDQ(operand.Imm(0), v, v, v)
		build.VMOVDQU(v, operand.Mem{Base: z})
		build.ADDQ(operand.Imm(16), z)
	})
	build.RET()
}

// mulNarrow emits z = x * y for operands made of two-word digits.
func mulNarrow() {
	function("mulBlocksCLMUL", "func(z, x, y []uint64)")
	sum, lastMid, lastHigh := newDigitSum(build.XMM), build.XMM(), build.XMM()
	zero(lastMid, lastHigh)
	columns(16, func() { zero(sum.low, sum.mid, sum.high) }, func(x, y operand.Mem) {
		a, b := load(x, build.XMM()), load(y, build.XMM())
		sum.add(a, b, foldDigit(a, build.XMM()), foldDigit(b, build.XMM()), 0x00)
	}, func(z operand.Mem) {
		sum.finish()
		build.VPALIGNR(operand.Imm(8), lastMid, sum.mid, lastMid)
		xorInto(sum.low, lastMid, lastHigh)
		build.VMOVDQU(sum.low, z)
		build.VMOVDQA(sum.mid, lastMid)
		build.VMOVDQA(sum.high, lastHigh)
	})
	build.RET()
}

// mulWide emits z = x * y for operands made of four-word blocks. Both digits of a block of
// x are multiplied at once, by each digit of a block of y in turn.
func mulWide() {
	function("mulBlocksVPCLMUL", "func(z, x, y []uint64)")
	even, odd := newDigitSum(build.YMM), newDigitSum(build.YMM)
	last1, last2, last3, last4 := build.YMM(), build.YMM(), build.YMM(), build.YMM()
	zero(last1, last2, last3, last4)

	// raise returns v moved up two words, with the top of last below, and leaves v in last.
	raise := func(v, last reg.VecVirtual) reg.VecVirtual {
		t := build.YMM()
		build.VPERM2I128(operand.Imm(0x21), v, last, t)
		build.VMOVDQA(v, last)
		return t
	}
	columns(32, func() { zero(even.low, even.mid, even.high, odd.low, odd.mid, odd.high) }, func(x, y operand.Mem) {
		a, b0, b1, bFolded := load(x, build.YMM()), build.YMM(), build.YMM(), build.YMM()
		aFolded := foldDigit(a, build.YMM())
		build.VBROADCASTI128(y, b0)
		build.VBROADCASTI128(y.Offset(16), b1)
		build.VBROADCASTI128(y.Offset(8), bFolded)
		ends := build.YMM()
		build.VPBLENDD(operand.Imm(0xCC), b1, b0, ends)
		xorInto(bFolded, ends) // y0 + y1, y2 + y3
		even.add(a, b0, aFolded, bFolded, 0x00)
		odd.add(a, b1, aFolded, bFolded, 0x10)
	}, func(z operand.Mem) {
		// The six sums belong 0, 1, 2 and 2, 3, 4 words above z.
		even.finish()
		odd.finish()
		xorInto(even.mid, raise(odd.mid, last3))
		build.VPALIGNR(operand.Imm(8), raise(even.mid, last1), even.mid, even.mid)
		xorInto(even.high, odd.low)
		xorInto(even.low, last4, raise(even.high, last2), even.mid)
		build.VMOVDQU(even.low, z)
		build.VMOVDQA(odd.high, last4)
	})
	leave()
}

// A digitSum adds up products of two-word digits. Each takes three multiplications, by
// Karatsuba's method, whose last step is linear and so is done once for the whole sum.
type digitSum struct {
	low, mid, high reg.VecVirtual
	register       func() reg.VecVirtual
}

func newDigitSum(register func() reg.VecVirtual) digitSum {
	return digitSum{register(), register(), register(), register}
}

// add adds a * b. The selector picks the words of the folded digits to multiply.
func (s digitSum) add(a, b, aFolded, bFolded reg.VecVirtual, selector uint64) {
	product := func(sum, a, b reg.VecVirtual, selector uint64) {
		t := s.register()
		build.VPCLMULQDQ(operand.Imm(selector), b, a, t)
		xorInto(sum, t)
	}
	product(s.low, a, b, 0x00)
	product(s.high, a, b, 0x11)
	product(s.mid, aFolded, bFolded, selector)
}

func (s digitSum) finish() { xorInto(s.mid, s.low, s.high) }

// foldDigit sets both words of each digit of to to the sum of those of v.
func foldDigit(v, to reg.VecVirtual) reg.VecVirtual {
	build.VPSHUFD(operand.Imm(0x4E), v, to)
	xorInto(to, v)
	return to
}

// columns emits long multiplication by columns, for pieces of size bytes: for each piece k
// of z it runs begin, then term on pieces i of x and j of y wherever i + j = k, then end.
// Neither operand may be empty.
func columns(size uint64, begin func(), term func(x, y operand.Mem), end func(z operand.Mem)) {
	step := operand.Imm(size)
	z, zEnd := bounds("z")
	xFirst, xEnd := bounds("x")
	yStart, yLast := bounds("y")
	build.SUBQ(step, yLast)
	yFirst, x, y := build.GP64(), build.GP64(), build.GP64()
	build.MOVQ(yStart, yFirst)

	build.Label("column")
	begin()
	build.MOVQ(xFirst, x)
	build.MOVQ(yFirst, y)
	build.Label("term")
	build.CMPQ(x, xEnd)
	build.JAE(operand.LabelRef("store"))
	term(operand.Mem{Base: x}, operand.Mem{Base: y})
	build.ADDQ(step, x)
	build.SUBQ(step, y)
	build.CMPQ(y, yStart)
	build.JAE(operand.LabelRef("term"))

	// The next column starts further along y, or once y has run out, further along x.
	build.Label("store")
	end(operand.Mem{Base: z})
	build.LEAQ(operand.Mem{Base: xFirst, Disp: int(size)}, x)
	build.LEAQ(operand.Mem{Base: yFirst, Disp: int(size)}, y)
	build.CMPQ(yFirst, yLast)
	build.CMOVQEQ(x, xFirst)
	build.CMOVQNE(y, yFirst)
	build.ADDQ(step, z)
	build.CMPQ(z, zEnd)
	build.JB(operand.LabelRef("column"))
}

// features emits a function for ECX of CPUID leaf 7, since x/sys/cpu reports VPCLMULQDQ only
// on processors that have AVX-512.
func features() {
	function("extendedFeatures", "func() uint32")
	build.MOVL(operand.U32(7), reg.EAX)
	build.XORL(reg.ECX, reg.ECX)
	build.CPUID()
	build.Store(reg.ECX, build.ReturnIndex(0))
	build.RET()
}
