// Command format writes the AVX2 kernels of package wordfmt. Run it with go generate ./...
//
// Each kernel takes one or more groups of four words, and may write 16 bytes past its output.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	build.ConstraintExpr("!purego")
	raw()
	hex()
	d := newDecimal()
	d.narrow()
	d.wide()
	build.Generate()
}

func imm(n int) operand.Constant { return operand.U8(n) }

// table declares constant bytes.
func table(name string, data []byte) operand.Mem {
	m := build.GLOBL(name, build.RODATA|build.NOPTR)
	build.DATA(0, operand.String(data))
	return m
}

// bothHalves loads 16 bytes into each half of a vector.
func bothHalves(m operand.Mem) reg.VecVirtual {
	v := build.YMM()
	build.VBROADCASTI128(m, v)
	return v
}

// spread copies a register to each quarter of a vector.
func spread(r reg.Register) reg.VecVirtual {
	v := build.YMM()
	build.VMOVQ(r, v.AsX())
	build.VPBROADCASTQ(v.AsX(), v)
	return v
}

func splat(x uint64) reg.VecVirtual {
	r := build.GP64()
	build.MOVQ(operand.U64(x), r)
	return spread(r)
}

// apply emits an instruction, and returns its result in a new vector.
func apply(instruction func(...operand.Op), sources ...operand.Op) reg.VecVirtual {
	v := build.YMM()
	instruction(append(sources, v)...)
	return v
}

func and(o ...operand.Op) { build.VPAND(o[0], o[1], o[2]) }
func or(o ...operand.Op)  { build.VPOR(o[0], o[1], o[2]) }

// halves returns the low and high half of a vector.
func halves(v reg.VecVirtual) (low, high reg.Register) {
	high = build.XMM()
	build.VEXTRACTI128(imm(1), v, high)
	return v.AsX(), high
}

// forEachGroup emits the rest of a kernel: a loop whose body formats four words at dst and moves
// it on, and the return of the number of bytes made.
func forEachGroup(body func(dst operand.Mem, words reg.VecVirtual)) {
	dst := operand.Mem{Base: build.Load(build.Param("dst").Base(), build.GP64())}
	src := operand.Mem{Base: build.Load(build.Param("words").Base(), build.GP64())}
	left := build.Load(build.Param("words").Len(), build.GP64())
	build.Label("group")
	words := build.YMM()
	build.VMOVDQU(src, words)
	body(dst, words)
	build.ADDQ(imm(32), src.Base)
	build.SUBQ(imm(4), left)
	build.JG(operand.LabelRef("group"))
	build.SUBQ(build.Load(build.Param("dst").Base(), build.GP64()), dst.Base)
	build.Store(dst.Base, build.ReturnIndex(0))
	build.VZEROUPPER()
	build.RET()
}

func raw() {
	build.TEXT("rawAVX2", build.NOSPLIT, "func(dst []byte, words []uint64, size int, pick *[16]byte) int")
	build.Doc("rawAVX2 writes size bytes for each word. Pick lists those that it keeps of a pair of words.")
	build.Pragma("noescape")
	size := build.Load(build.Param("size"), build.GP64())
	pick := bothHalves(operand.Mem{Base: build.Load(build.Param("pick"), build.GP64())})
	forEachGroup(func(dst operand.Mem, words reg.VecVirtual) {
		build.VPSHUFB(pick, words, words)
		build.VMOVDQU(words.AsX(), dst)
		build.VEXTRACTI128(imm(1), words, dst.Idx(size, 2))
		build.LEAQ(dst.Idx(size, 4), dst.Base)
	})
}

func hex() {
	alphabet := table("alphabet", []byte("0123456789abcdef"))
	reversal := table("reversal", []byte{7, 6, 5, 4, 3, 2, 1, 0, 15, 14, 13, 12, 11, 10, 9, 8})
	build.TEXT("hexAVX2", build.NOSPLIT, "func(dst []byte, words []uint64, digits int) int")
	build.Doc("hexAVX2 writes a line of 1 to 16 digits for each word.")
	build.Pragma("noescape")
	digits, unused := build.Load(build.Param("digits"), build.GP64()), build.GP64()
	build.MOVQ(operand.U32(16), unused)
	build.SUBQ(digits, unused)
	build.SHLQ(imm(2), unused)
	toTop, letters, reverse, nibble := spread(unused), bothHalves(alphabet), bothHalves(reversal), splat(0x0F0F0F0F0F0F0F0F)
	forEachGroup(func(dst operand.Mem, words reg.VecVirtual) {
		build.VPSLLVQ(toTop, words, words)
		build.VPSHUFB(reverse, words, words)
		high, low := apply(and, nibble, apply(build.VPSRLQ, imm(4), words)), apply(and, nibble, words)
		first, third := halves(apply(build.VPSHUFB, apply(build.VPUNPCKLBW, low, high), letters))
		second, fourth := halves(apply(build.VPSHUFB, apply(build.VPUNPCKHBW, low, high), letters))
		for _, line := range []reg.Register{first, second, third, fourth} {
			build.VMOVDQU(line, dst)
			build.MOVB(imm('\n'), dst.Idx(digits, 1))
			build.LEAQ(dst.Idx(digits, 1).Offset(1), dst.Base)
		}
	})
}
