package claim

import (
	"cmp"
	"slices"
)

// A Bit is the output of a node, or its inverse.
type Bit int32

// The constants, which are node 0.
const (
	Zero Bit = iota
	One
)

// Level returns a constant.
func Level(high bool) Bit {
	if high {
		return One
	}
	return Zero
}

// Not returns the inverse.
func (b Bit) Not() Bit { return b ^ 1 }

// Node returns the bit's index in [Graph.Nodes].
func (b Bit) Node() int { return int(b >> 1) }

// Inverted reports whether the bit is the inverse of its node.
func (b Bit) Inverted() bool { return b&1 == 1 }

// In returns the bit's 64 lanes, given those of every node.
func (b Bit) In(values []uint64) uint64 { return values[b>>1] ^ -uint64(b&1) }

// A Kind says where a node's value comes from.
type Kind uint8

// The kinds. An unknown takes any value in each cycle, and nobody can choose it.
const (
	Constant Kind = iota
	Input
	Unknown
	Register
	Gate
)

// Any is the first value of a register that may start at either level.
const Any Bit = -1

// A Node is a gate or a source.
type Node struct {
	Kind       Kind
	Args       []Bit // of a gate: earlier nodes, not inverted, the shallowest first
	Table      Table
	Init, Next Bit // of a register
	depth      int32
}

// A Graph is a circuit of single bits on one clock.
type Graph struct{ Nodes []Node }

// NewGraph returns a graph that has only the constants.
func NewGraph() *Graph { return &Graph{make([]Node, 1)} }

func (g *Graph) add(n Node) Bit {
	g.Nodes = append(g.Nodes, n)
	return Bit(len(g.Nodes)-1) << 1
}

// Source adds an input or an unknown.
func (g *Graph) Source(kind Kind) Bit { return g.add(Node{Kind: kind}) }

// Register adds a flip-flop that powers up as Zero, One or Any. It holds until it is driven.
func (g *Graph) Register(init Bit) Bit {
	b := g.add(Node{Kind: Register, Init: init})
	g.Drive(b, b)
	return b
}

// Drive gives a register its value after the next clock.
func (g *Graph) Drive(register, next Bit) { g.Nodes[register.Node()].Next = next }

// Gate returns a function of up to four bits. The first is the low bit of the table's row number.
func (g *Graph) Gate(t Table, args ...Bit) Bit {
	var nodes []Bit
	for _, arg := range args {
		if arg > One && !slices.Contains(nodes, arg&^1) {
			nodes = append(nodes, arg&^1)
		}
	}
	slices.SortStableFunc(nodes, func(a, b Bit) int { return cmp.Compare(g.Nodes[a.Node()].depth, g.Nodes[b.Node()].depth) })
	var pins [4]uint64
	for i, arg := range args {
		if pins[i] = -uint64(arg & 1); arg > One {
			pins[i] ^= Columns[slices.Index(nodes, arg&^1)]
		}
	}
	t = Table(t.Apply(pins[:len(args)]))
	for i := range nodes {
		if !t.Reads(i) {
			nodes[i] = Zero
			return g.Gate(t, nodes...)
		}
	}
	switch len(nodes) {
	case 0:
		return Bit(t & 1)
	case 1:
		return nodes[0] ^ Bit(t&1)
	}
	return g.add(Node{Kind: Gate, Args: nodes, Table: t, depth: 1 + g.Nodes[nodes[len(nodes)-1].Node()].depth})
}

// And returns a AND b.
func (g *Graph) And(a, b Bit) Bit { return g.Gate(0b1000, a, b) }

// Or returns a OR b.
func (g *Graph) Or(a, b Bit) Bit { return g.Gate(0b1110, a, b) }

// Xor returns a XOR b.
func (g *Graph) Xor(a, b Bit) Bit { return g.Gate(0b0110, a, b) }

// Mux returns a when sel is 1, and b otherwise.
func (g *Graph) Mux(sel, a, b Bit) Bit { return g.Gate(0b11011000, sel, a, b) }

// Cone returns, in order, the nodes that these bits depend on: in this cycle, or ever.
func (g *Graph) Cone(ever bool, bits ...Bit) (nodes []int) {
	seen, todo := make([]bool, len(g.Nodes)), slices.Clone(bits)
	for len(todo) > 0 {
		i := todo[len(todo)-1].Node()
		if todo = todo[:len(todo)-1]; seen[i] {
			continue
		}
		seen[i], nodes = true, append(nodes, i)
		if todo = append(todo, g.Nodes[i].Args...); ever && g.Nodes[i].Kind == Register {
			todo = append(todo, g.Nodes[i].Next)
		}
	}
	slices.Sort(nodes)
	return nodes
}

// Substitute returns a bit's function of other sources. Those not in the map stay.
func (g *Graph) Substitute(b Bit, sources map[Bit]Bit) Bit {
	copies := map[Bit]Bit{}
	for _, i := range g.Cone(false, b) {
		own, n := Bit(i)<<1, g.Nodes[i]
		args := slices.Clone(n.Args)
		for j, arg := range args {
			args[j] = copies[arg]
		}
		if other, ok := sources[own]; ok {
			copies[own] = other
		} else if copies[own] = own; !slices.Equal(args, n.Args) {
			copies[own] = g.Gate(n.Table, args...)
		}
	}
	return copies[b&^1] ^ b&1
}

// Evaluate works out the gates of a cone from its sources, in 64 lanes at once.
func (g *Graph) Evaluate(cone []int, values []uint64) {
	var pins [4]uint64
	for _, i := range cone {
		if n := &g.Nodes[i]; n.Kind == Gate {
			for j, arg := range n.Args {
				pins[j] = values[arg>>1]
			}
			values[i] = n.Table.Apply(pins[:len(n.Args)])
		}
	}
}
