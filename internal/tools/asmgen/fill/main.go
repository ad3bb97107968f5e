// Command fill writes the AVX2 kernels of package software. Run it with go generate ./software.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	build.ConstraintExpr("!purego")
	twist(32)
	twist(64)
	taus("taus88AVX2", []component{{31, 13, 12}, {29, 2, 4}, {28, 3, 17}})
	taus("lfsr113AVX2", []component{{31, 6, 18}, {29, 2, 2}, {28, 13, 7}, {25, 3, 13}})
	mrg32k3a()
	build.Generate()
}

// A block is made in lanes, each a run of laneWords words. Package software declares the same
// sizes, and they meet in the types of the kernels' arguments.
const (
	lanes     = 8
	laneWords = 128
)

func pointer(name string) operand.Mem {
	return operand.Mem{Base: build.Load(build.Param(name), build.GP64())}
}

func imm(n int) operand.Constant { return operand.U8(n) }

// storePairs writes the two halves of v, each a pair of words, to two lanes of a block.
func storePairs(v reg.VecVirtual, dst operand.Mem, lowLane, highLane int) {
	build.VMOVDQU(v.AsX(), dst.Offset(8*laneWords*lowLane))
	build.VEXTRACTI128(imm(1), v, dst.Offset(8*laneWords*highLane))
}

// forEachPair emits a loop whose body writes the next two words of every lane at dst.
func forEachPair(dst operand.Mem, body func()) {
	left := build.GP64()
	build.MOVQ(operand.U32(laneWords/2), left)
	build.Label("pair")
	body()
	build.ADDQ(imm(16), dst.Base)
	build.DECQ(left)
	build.JNZ(operand.LabelRef("pair"))
}
