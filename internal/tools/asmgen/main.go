// Command asmgen writes the amd64 kernels of package gf2. Run it with go generate ./gf2.
package main

import "github.com/mmcloughlin/avo/build"

func main() {
	build.ConstraintExpr("!purego")
	addMul1()
	squareWords()
	mulNarrow()
	mulWide()
	features()
	square()
	xorWords()
	funnel("funnelAVX2", false)
	funnel("xorFunnelAVX2", true)
	addHalves()
	joinProducts()
	build.Generate()
}
