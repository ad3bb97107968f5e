package logic

import (
	"math/big"

	"github.com/lfsrsim/lfsrsim/circuit/netlist"
	"github.com/lfsrsim/lfsrsim/internal/limbs"
)

var foldOps = map[netlist.Op]func(z, x, y *big.Int) *big.Int{
	netlist.OpAnd: (*big.Int).And, netlist.OpOr: (*big.Int).Or, netlist.OpXor: (*big.Int).Xor,
	netlist.OpAdd: (*big.Int).Add, netlist.OpSub: (*big.Int).Sub, netlist.OpMul: (*big.Int).Mul,
}

// Value returns the value of logic that reads only constants.
func (b *Builder) Value(net netlist.Net) *big.Int {
	node := b.Node(net)
	if node.Op == netlist.OpConst {
		return node.Value
	}
	z := new(big.Int).Set(b.Value(node.Args[0]))
	switch node.Op {
	case netlist.OpSlice:
		z.Rsh(z, uint(node.Low))
	case netlist.OpNot:
		z.Not(z)
	}
	for _, arg := range node.Args[1:] {
		if node.Op == netlist.OpConcat {
			z.Lsh(z, uint(b.Width(arg))).Or(z, b.Value(arg))
		} else {
			foldOps[node.Op](z, z, b.Value(arg))
		}
	}
	return z.And(z, limbs.Ones(node.Width))
}
