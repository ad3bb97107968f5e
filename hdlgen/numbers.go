package hdlgen

import "github.com/lfsrsim/lfsrsim/circuit/netlist"

// findNumbers marks the vectors that are numbers: those that arithmetic reads or makes, and all
// that are wired to them. Ports stay plain vectors, and a literal takes the type of its place.
func (p *plan) findNumbers() {
	leader := make([]netlist.Net, len(p.Nodes))
	for i := range leader {
		leader[i] = netlist.Net(i)
	}
	find := func(net netlist.Net) netlist.Net {
		for ; leader[net] != net; net = leader[net] {
			leader[net] = leader[leader[net]]
		}
		return net
	}
	typed := func(net netlist.Net) bool {
		node := p.Nodes[net]
		return node.Width > 1 && node.Op != netlist.OpInput && (node.Op != netlist.OpConst || node.Name != "")
	}
	join := func(a, b netlist.Net) {
		if typed(a) && typed(b) {
			leader[find(a)] = find(b)
		}
	}
	var numbers []netlist.Net
	for i, node := range p.Nodes {
		for _, arg := range node.Args {
			join(netlist.Net(i), arg)
		}
		if node.Op == netlist.OpEqual {
			join(node.Args[0], node.Args[1])
		} else if arithmetic(node.Op) {
			numbers = append(numbers, netlist.Net(i))
		}
	}
	for _, r := range p.Registers {
		join(r.Net, r.Init)
		for _, u := range r.Updates {
			join(r.Net, u.Value)
		}
	}
	for _, m := range p.Memories {
		join(m.Read, m.WriteData)
		numbers = append(numbers, m.ReadAddr, m.WriteAddr)
	}
	p.numeric = make([]bool, len(p.Nodes))
	for _, net := range numbers {
		p.numeric[find(net)] = typed(net)
	}
	for i := range p.numeric {
		p.numeric[i] = p.numeric[find(netlist.Net(i))]
	}
}

// small returns the value of a literal that any language can write as a plain integer.
func (p *plan) small(net netlist.Net) (int64, bool) {
	if node := p.inline(net); node.Op == netlist.OpConst && node.Width > 1 && node.Value.BitLen() <= 31 {
		return node.Value.Int64(), true
	}
	return 0, false
}
