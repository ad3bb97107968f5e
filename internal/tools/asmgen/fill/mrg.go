package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// splat declares a vector of four equal floats.
func splat(name string, x float64) operand.Mem {
	m := build.GLOBL(name, build.RODATA|build.NOPTR)
	for i := range 4 {
		build.DATA(8*i, operand.U64(math.Float64bits(x)))
	}
	return m
}

// A modulus is m and 1/m.
type modulus struct{ m, inverse operand.Mem }

func newModulus(name string, m float64) modulus {
	return modulus{splat(name, m), splat(name+"Inverse", 1/m)}
}

// mrg32k3a emits MRG32k3a in floats, where every sum is a whole number below 2^53 and so exact.
//
// A residue is kept near zero, of either sign, by taking off the nearest multiple of m. If the
// rounding of 1/m picks the second nearest, the residue is still right, and barely above m/2.
// Only the output must be in a fixed range. There the quotient is at most 2, so its error is far
// below the 1/2m that parts it from a tie.
func mrg32k3a() {
	const (
		m1, m2 = 1<<32 - 209, 1<<32 - 22853
		centre = (m1 + 1) / 2 // of the outputs, 1 to m1
	)
	moduli := [2]modulus{newModulus("m1", m1), newModulus("m2", m2)}
	oldest := [2]operand.Mem{splat("a13", -810728), splat("a23", -1370589)}
	other := [2]operand.Mem{splat("a12", 1403580), splat("a21", 527612)}
	ifPositive, ifNegative := splat("centre", centre), splat("centrePlusM2", centre+m2)
	rounding := splat("rounding", 3<<51) // a sum with this has no bits for a fraction
	toInteger, exponent := splat("toInteger", 1<<52+centre), splat("exponent", 1<<52)

	build.TEXT("mrg32k3aAVX2", build.NOSPLIT, fmt.Sprintf("func(dst *[%d]uint64, x *[2][3][%d]float64)", lanes*laneWords, lanes))
	build.Doc("mrg32k3aAVX2 fills a block, and moves x[component][word][lane] to the end of its lane.",
		"The words that it leaves may be negative. It also needs FMA.")
	build.Pragma("noescape")
	dst, state := pointer("dst"), pointer("x")

	// Two groups of four lanes hide each other's latency.
	var x [2][2][3]reg.VecVirtual
	eachWord := func(do func(*reg.VecVirtual, operand.Mem)) {
		for i := range 12 {
			do(&x[i%2][i/6][i/2%3], state.Offset(32*i))
		}
	}
	eachWord(func(v *reg.VecVirtual, home operand.Mem) {
		*v = build.YMM()
		build.VMOVUPD(home, *v)
	})
	round := build.YMM()
	build.VMOVUPD(rounding, round)

	reduce := func(v reg.VecVirtual, m modulus) {
		quotient := build.YMM()
		build.VMOVAPD(round, quotient)
		build.VFMADD231PD(m.inverse, v, quotient)
		build.VSUBPD(round, quotient, quotient)
		build.VFNMADD231PD(m.m, quotient, v)
	}
	// step overwrites the oldest word of each component, which is at index i.
	step := func(group [2][3]reg.VecVirtual, i int) {
		for c, words := range group {
			build.VMULPD(oldest[c], words[i], words[i])
			build.VFMADD231PD(other[c], words[(i+1+c)%3], words[i])
			reduce(words[i], moduli[c])
		}
	}
	output := func(group [2][3]reg.VecVirtual, i int) reg.VecVirtual {
		z := build.YMM()
		build.VMOVUPD(ifPositive, z)
		build.VBLENDVPD(group[1][i], ifNegative, z, z) // a sum that cancels is +0, never -0
		build.VSUBPD(z, group[0][i], z)
		build.VSUBPD(group[1][i], z, z)
		reduce(z, moduli[0])
		build.VADDPD(toInteger, z, z)
		build.VXORPD(exponent, z, z)
		return z
	}
	forEachPair(dst, func() {
		for i := range 4 {
			step(x[i%2], i/2)
		}
		for g, group := range x {
			first, second, even := output(group, 0), output(group, 1), build.YMM()
			build.VPUNPCKLQDQ(second, first, even)
			build.VPUNPCKHQDQ(second, first, second)
			storePairs(even, dst, 4*g, 4*g+2)
			storePairs(second, dst, 4*g+1, 4*g+3)
			for _, words := range group {
				kept := build.YMM()
				build.VMOVAPD(words[2], kept)
				build.VMOVAPD(words[1], words[2])
				build.VMOVAPD(words[0], words[1])
				build.VMOVAPD(kept, words[0])
			}
		}
	})
	eachWord(func(v *reg.VecVirtual, home operand.Mem) { build.VMOVUPD(*v, home) })
	build.VZEROUPPER()
	build.RET()
}
