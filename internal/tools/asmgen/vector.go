package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// These kernels use AVX2 on whole blocks of four words. Their portable twins in gf2/kernel.go
// say what they compute.

// square spreads each four bits over a byte by table, which is quicker than multiplying.
func square() {
	function("squareAVX2", "func(z, x []uint64)")
	constants := build.GLOBL("spreadConstants", build.RODATA|build.NOPTR)
	build.DATA(0, operand.U64(0x1514111005040100))
	build.DATA(8, operand.U64(0x5554515045444140))
	build.DATA(16, operand.U64(0x0F0F0F0F0F0F0F0F))
	table, nibbles := build.YMM(), build.YMM()
	build.VBROADCASTI128(constants, table)
	build.VPBROADCASTQ(constants.Offset(16), nibbles)
	z, x, i := base("z"), base("x"), newIndex()
	loop("block", i, length("x"), 4, func() {
		for half := range 2 {
			v, t := build.YMM(), build.YMM()
			build.VPMOVZXBW(word(x, i).Offset(16*half), v)
			build.VPSLLW(operand.Imm(4), v, t)
			build.VPOR(t, v, v)
			build.VPAND(nibbles, v, v)
			build.VPSHUFB(v, table, v)
			build.VMOVDQU(v, operand.Mem{Base: z, Disp: 32 * half})
		}
		build.ADDQ(operand.Imm(64), z)
	})
	leave()
}

func xorWords() {
	function("xorWordsAVX2", "func(z, x []uint64)")
	z, x, i := base("z"), base("x"), newIndex()
	loop("block", i, length("x"), 4, func() {
		v := load(word(x, i), build.YMM())
		xorInto(v, word(z, i))
		build.VMOVDQU(v, word(z, i))
	})
	leave()
}

func funnel(name string, add bool) {
	function(name, "func(z, x []uint64, r uint)")
	broadcast := func(count reg.Register) reg.VecVirtual {
		v := build.YMM()
		build.VMOVQ(count, v.AsX())
		build.VPBROADCASTQ(v.AsX(), v)
		return v
	}
	r := build.Load(build.Param("r"), build.GP64())
	down := broadcast(r)
	build.NEGQ(r)
	build.ADDQ(operand.Imm(64), r)
	up := broadcast(r)
	z, x, i := base("z"), base("x"), newIndex()
	loop("block", i, length("z"), 4, func() {
		v, next := load(word(x, i), build.YMM()), load(word(x, i).Offset(8), build.YMM())
		build.VPSRLVQ(down, v, v)
		build.VPSLLVQ(up, next, next)
		xorInto(v, next)
		if add {
			xorInto(v, word(z, i))
		}
		build.VMOVDQU(v, word(z, i))
	})
	leave()
}

func addHalves() {
	function("addHalvesAVX2", "func(z, x []uint64)")
	z, low, h, rest, i := base("z"), base("x"), length("z"), length("x"), newIndex()
	high := advance(low, h)
	build.SUBQ(h, rest)
	block := func(terms ...operand.Op) func() {
		return func() {
			v := load(word(low, i), build.YMM())
			xorInto(v, terms...)
			build.VMOVDQU(v, word(z, i))
		}
	}
	loop("both", i, rest, 4, block(word(high, i)))
	loop("low", i, h, 4, block())
	leave()
}

// joinProducts sees z as four quarters, of which the last may be short. The middle two change,
// and each gains their sum.
func joinProducts() {
	function("joinProductsAVX2", "func(z, mid []uint64)")
	h, rest, i := length("mid"), length("z"), newIndex()
	build.SUBQ(h, rest)
	build.SHRQ(operand.Imm(1), h)
	build.SUBQ(h, rest)
	z0, mid0 := base("z"), base("mid")
	z1, mid1 := advance(z0, h), advance(mid0, h)
	z2 := advance(z1, h)
	z3 := advance(z2, h)
	block := func(terms ...operand.Op) func() {
		return func() {
			upper, lower := load(word(z1, i), build.YMM()), build.YMM()
			xorInto(upper, word(z2, i))
			build.VPXOR(word(z0, i), upper, lower)
			xorInto(lower, word(mid0, i))
			xorInto(upper, terms...)
			build.VMOVDQU(lower, word(z1, i))
			build.VMOVDQU(upper, word(z2, i))
		}
	}
	loop("four", i, rest, 4, block(word(mid1, i), word(z3, i)))
	loop("three", i, h, 4, block(word(mid1, i)))
	leave()
}
