package mutate

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/lfsrsim/lfsrsim/circuit/netlist"
)

// controls returns the wires that decide what the core does, rather than carry its data: the
// control and select ports, each condition of a register, a multiplexer or a RAM, and the logic
// of one bit that leads to any of those.
func (c *circuit) controls() map[wire]bool {
	n, marked, seen := c.n, map[wire]bool{}, map[netlist.Net]bool{}
	updates := map[netlist.Net][]netlist.Update{}
	var mark func(netlist.Net)
	mark = func(net netlist.Net) {
		if net == 0 || seen[net] {
			return
		}
		seen[net] = true
		for _, w := range c.bits[net] {
			marked[w] = true
		}
		for _, arg := range n.Nodes[net].Args {
			if n.Width(net) == 1 && n.Width(arg) == 1 {
				mark(arg)
			}
		}
		for _, u := range updates[net] {
			mark(u.Value)
		}
	}
	for _, r := range n.Registers {
		if n.Width(r.Net) == 1 {
			updates[r.Net] = r.Updates
		}
	}
	for _, r := range n.Registers {
		for _, u := range r.Updates {
			mark(u.When)
		}
	}
	for _, m := range n.Memories {
		mark(m.ReadEnable)
		mark(m.WriteEnable)
	}
	for _, node := range n.Nodes {
		if node.Op == netlist.OpMux {
			mark(node.Args[0])
		}
	}
	for _, p := range n.Signature() {
		if p.Control || p.Use.Kind == netlist.Select {
			mark(p.Net)
		}
	}
	for i, p := range n.Outputs {
		marked[c.outputs[i][0]] = p.Control
	}
	return marked
}

var opNames = map[netlist.Op]string{
	netlist.OpNot: "not", netlist.OpAnd: "and", netlist.OpOr: "or", netlist.OpXor: "xor", netlist.OpMux: "mux",
	netlist.OpEqual: "equal", netlist.OpAdd: "add", netlist.OpSub: "sub", netlist.OpMul: "mul",
}

// netNames names every gate. One with no name of its own is called after the nearest thing that
// it feeds, as in lose/or2.
func netNames(n *netlist.Netlist) []string {
	names, counts := make([]string, len(n.Nodes)), map[string]int{}
	seen := make([]bool, len(n.Nodes))
	var visit func(net netlist.Net, owner string)
	visit = func(net netlist.Net, owner string) {
		node := n.Nodes[net]
		if net == 0 || seen[net] || node.Name != "" {
			return
		}
		if seen[net] = true; opNames[node.Op] != "" {
			like := owner + "/" + opNames[node.Op]
			counts[like]++
			names[net] = fmt.Sprint(like, counts[like])
		}
		for _, arg := range node.Args {
			visit(arg, owner)
		}
	}
	for i, node := range n.Nodes {
		for _, arg := range node.Args {
			if node.Name != "" {
				visit(arg, node.Name)
			}
		}
		if node.Name != "" {
			names[i] = cmp.Or(node.HDLName, node.Name)
		}
	}
	for _, r := range n.Registers {
		for _, u := range r.Updates {
			visit(u.When, names[r.Net])
			visit(u.Value, names[r.Net])
		}
	}
	for _, m := range n.Memories {
		for _, net := range []netlist.Net{m.ReadAddr, m.ReadEnable, m.WriteAddr, m.WriteEnable, m.WriteData} {
			visit(net, m.Name)
		}
	}
	for _, p := range slices.Concat(n.Inputs, n.Outputs) {
		visit(p.Net, p.Name)
	}
	return names
}

func (c *circuit) describe(f *fault, names []string) string {
	name := names[f.net]
	if f.output != "" {
		name = "output " + f.output
	}
	if c.n.Width(f.net) > 1 {
		name += fmt.Sprintf("[%d]", f.bit)
	}
	return fmt.Sprintf("%s stuck at %d", name, level(f.level)&1)
}
