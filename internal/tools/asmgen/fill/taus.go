package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A component is the trinomial x^k + x^q + 1, moved s bits at a time.
type component struct{ k, q, s int }

// taus emits a 32-bit combined Tausworthe generator. Its shifts are immediates, since there are
// too few registers to hold them.
func taus(name string, components []component) {
	build.TEXT(name, build.NOSPLIT, fmt.Sprintf("func(dst *[%d]uint64, z *[4][%d]uint32)", lanes*laneWords, lanes))
	build.Doc(name + " fills a block, and moves z[component][lane] to the end of its lane.")
	build.Pragma("noescape")
	dst, state := pointer("dst"), pointer("z")
	var z, top []reg.VecVirtual
	for i, c := range components {
		z, top = append(z, build.YMM()), append(top, build.YMM())
		build.VMOVDQU(state.Offset(32*i), z[i])
		build.VPCMPEQD(z[i], z[i], top[i])
		build.VPSLLD(imm(32-c.k), top[i], top[i])
	}
	zero := build.YMM()
	build.VPXOR(zero, zero, zero)

	step := func() reg.VecVirtual {
		for i, c := range components {
			fresh := build.YMM()
			build.VPSLLD(imm(c.q), z[i], fresh)
			build.VPXOR(z[i], fresh, fresh)
			build.VPSRLD(imm(c.k-c.s), fresh, fresh)
			build.VPAND(top[i], z[i], z[i])
			build.VPSLLD(imm(c.s), z[i], z[i])
			build.VPXOR(fresh, z[i], z[i])
		}
		word := build.YMM()
		build.VPXOR(z[0], z[1], word)
		for _, other := range z[2:] {
			build.VPXOR(other, word, word)
		}
		return word
	}
	forEachPair(dst, func() {
		first, second := step(), step()
		unpacks := []func(...operand.Op){build.VPUNPCKLDQ, build.VPUNPCKHDQ}
		for i, interleave := range unpacks {
			pairs := build.YMM()
			interleave(second, first, pairs)
			for j, widen := range unpacks {
				wide := build.YMM()
				widen(zero, pairs, wide)
				storePairs(wide, dst, 2*i+j, 2*i+j+4)
			}
		}
	})
	for i := range z {
		build.VMOVDQU(z[i], state.Offset(32*i))
	}
	build.VZEROUPPER()
	build.RET()
}
