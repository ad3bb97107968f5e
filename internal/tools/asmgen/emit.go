package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func function(name, signature string) {
	build.TEXT(name, build.NOSPLIT, signature)
	build.Pragma("noescape")
}

// leave returns from a function that used 256-bit registers.
func leave() {
	build.VZEROUPPER()
	build.RET()
}

func base(slice string) reg.Register { return build.Load(build.Param(slice).Base(), build.GP64()) }

func length(slice string) reg.Register { return build.Load(build.Param(slice).Len(), build.GP64()) }

// bounds returns the addresses at which a slice of words starts and ends.
func bounds(slice string) (start, end reg.Register) {
	start, end = base(slice), length(slice)
	build.LEAQ(word(start, end), end)
	return start, end
}

func word(base, index reg.Register) operand.Mem {
	return operand.Mem{Base: base, Index: index, Scale: 8}
}

// advance returns the address n words above base.
func advance(base, n reg.Register) reg.Register {
	address := build.GP64()
	build.LEAQ(word(base, n), address)
	return address
}

func load(from operand.Mem, to reg.VecVirtual) reg.VecVirtual {
	build.VMOVDQU(from, to)
	return to
}

func zero(vectors ...reg.VecVirtual) {
	for _, v := range vectors {
		build.VPXOR(v, v, v)
	}
}

func xorInto(sum reg.VecVirtual, terms ...operand.Op) {
	for _, t := range terms {
		build.VPXOR(t, sum, sum)
	}
}

func newIndex() reg.Register {
	i := build.GP64()
	build.XORQ(i, i)
	return i
}

// loop emits: for ; i < end; i += step { body }.
func loop(name string, i, end reg.Register, step uint64, body func()) {
	build.JMP(operand.LabelRef(name + "_test"))
	build.Label(name)
	body()
	build.ADDQ(operand.Imm(step), i)
	build.Label(name + "_test")
	build.CMPQ(i, end)
	build.JLT(operand.LabelRef(name))
}
