package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// twist emits a Mersenne Twister on elements of 32 or 64 bits. It needs no jumps, since a word
// depends on none of the n-m-1 before it.
func twist(width int) {
	name, size := fmt.Sprintf("twist%dAVX2", width), width/8
	build.TEXT(name, build.NOSPLIT, fmt.Sprintf("func(dst []uint64, x []uint%d, n, m int, constants *[9]uint64)", width))
	build.Doc(name + " extends x[:n] by len(dst) words, one or more whole vectors, and tempers them into dst.")
	build.Pragma("noescape")
	broadcast, left, right := build.VPBROADCASTD, build.VPSLLVD, build.VPSRLVD
	if width == 64 {
		broadcast, left, right = build.VPBROADCASTQ, build.VPSLLVQ, build.VPSRLVQ
	}
	dst := operand.Mem{Base: build.Load(build.Param("dst").Base(), build.GP64())}
	count := build.Load(build.Param("dst").Len(), build.GP64())
	x := operand.Mem{Base: build.Load(build.Param("x").Base(), build.GP64())}
	fresh := x.Idx(build.Load(build.Param("n"), build.GP64()), uint8(size))
	middle := x.Idx(build.Load(build.Param("m"), build.GP64()), uint8(size))
	constants := pointer("constants")
	next := func() reg.VecVirtual {
		v := build.YMM()
		broadcast(constants, v)
		constants = constants.Offset(8)
		return v
	}
	lowBits, a, u, d, s, b, t, c, l := next(), next(), next(), next(), next(), next(), next(), next(), next()
	y, tmp, zero := build.YMM(), build.YMM(), build.YMM()
	build.VPXOR(zero, zero, zero)
	// With 0 and a in turn, a permutation by y gives a for each odd y.
	if width == 32 {
		build.VPUNPCKLDQ(a, zero, a)
	} else {
		build.VPUNPCKLQDQ(a, zero, a)
	}

	build.Label("vector")
	build.VMOVDQU(x, y)
	build.VPXOR(x.Offset(size), y, tmp)
	build.VPAND(lowBits, tmp, tmp)
	build.VPXOR(tmp, y, y)
	if width == 32 {
		build.VPERMILPS(y, a, tmp)
		build.VPSRLD(imm(1), y, y)
	} else {
		build.VPADDQ(y, y, tmp) // VPERMILPD selects by bit 1
		build.VPERMILPD(tmp, a, tmp)
		build.VPSRLQ(imm(1), y, y)
	}
	build.VPXOR(middle, y, y)
	build.VPXOR(tmp, y, y)
	build.VMOVDQU(y, fresh)

	temper := func(shift func(...operand.Op), by, mask reg.VecVirtual) {
		shift(by, y, tmp)
		if mask != nil {
			build.VPAND(mask, tmp, tmp)
		}
		build.VPXOR(tmp, y, y)
	}
	temper(right, u, d)
	temper(left, s, b)
	temper(left, t, c)
	temper(right, l, nil)

	if width == 32 {
		build.VPERMQ(imm(0b11_01_10_00), y, y)
		build.VPUNPCKLDQ(zero, y, tmp)
		build.VPUNPCKHDQ(zero, y, y)
		build.VMOVDQU(tmp, dst)
		build.VMOVDQU(y, dst.Offset(32))
	} else {
		build.VMOVDQU(y, dst)
	}
	build.ADDQ(imm(32), x.Base)
	build.ADDQ(imm(8*32/size), dst.Base)
	build.SUBQ(imm(32/size), count)
	build.JG(operand.LabelRef("vector"))
	build.VZEROUPPER()
	build.RET()
}
