// Command engine writes the amd64 kernels of the circuit engine. Run it with
// go generate ./internal/recurrence.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	build.ConstraintExpr("!purego")
	sumLags()
	split()
	build.Generate()
}

// sumLags emits z[i] = constant[i] ^ z[i-lag] for every lag. It holds 32 words in registers, so
// a term costs only its loads. The length is a positive multiple of 32, there is at least one
// lag, and none is below 32.
func sumLags() {
	build.TEXT("sumLagsAVX2", build.NOSPLIT, "func(z *uint64, constant []uint64, lags []int)")
	build.Pragma("noescape")
	z := operand.Mem{Base: build.Load(build.Param("z"), build.GP64())}
	constant := operand.Mem{Base: build.Load(build.Param("constant").Base(), build.GP64())}
	n := build.Load(build.Param("constant").Len(), build.GP64())
	lags := build.Load(build.Param("lags").Base(), build.GP64())
	terms := build.Load(build.Param("lags").Len(), build.GP64())
	term, back, from := build.GP64(), build.GP64(), operand.Mem{Base: build.GP64()}
	var sums [8]reg.VecVirtual

	build.Label("stride")
	for i := range sums {
		sums[i] = build.YMM()
		build.VMOVDQU(constant.Offset(32*i), sums[i])
	}
	build.MOVQ(terms, term)

	// The longest lag goes first, which gives the newest words time to be stored.
	build.Label("term")
	build.MOVQ(operand.Mem{Base: lags, Index: term, Scale: 8, Disp: -8}, back)
	build.NEGQ(back)
	build.LEAQ(z.Idx(back, 8), from.Base)
	for i, sum := range sums {
		build.VPXOR(from.Offset(32*i), sum, sum)
	}
	build.DECQ(term)
	build.JNZ(operand.LabelRef("term"))

	for i, sum := range sums {
		build.VMOVDQU(sum, z.Offset(32*i))
	}
	build.ADDQ(operand.U32(256), z.Base)
	build.ADDQ(operand.U32(256), constant.Base)
	build.SUBQ(operand.Imm(32), n)
	build.JNZ(operand.LabelRef("stride"))
	build.VZEROUPPER()
	build.RET()
}

// split emits the widening of each half of a pair to a word. The number of pairs is a positive
// multiple of 8.
func split() {
	build.TEXT("splitAVX2", build.NOSPLIT, "func(dst, pairs []uint64)")
	build.Pragma("noescape")
	dst := operand.Mem{Base: build.Load(build.Param("dst").Base(), build.GP64())}
	pairs := operand.Mem{Base: build.Load(build.Param("pairs").Base(), build.GP64())}
	n := build.Load(build.Param("pairs").Len(), build.GP64())

	build.Label("loop")
	for i := range 4 {
		words := build.YMM()
		build.VPMOVZXDQ(pairs.Offset(16*i), words)
		build.VMOVDQU(words, dst.Offset(32*i))
	}
	build.ADDQ(operand.Imm(64), pairs.Base)
	build.ADDQ(operand.U32(128), dst.Base)
	build.SUBQ(operand.Imm(8), n)
	build.JNZ(operand.LabelRef("loop"))
	build.VZEROUPPER()
	build.RET()
}
