package hdlgen

import (
	"math/big"
	"slices"
	"strings"

	"github.com/lfsrsim/lfsrsim/circuit/netlist"
)

// joinSeed makes the plan's netlist one in which the constants that follow the seed are driven by
// its logic, and returns that netlist's order.
func (p *plan) joinSeed(order []netlist.Net) []netlist.Net {
	joined, offset := *p.Netlist, netlist.Net(len(p.Nodes)-1)
	var derived []netlist.Net
	if s := p.Seeding; s != nil && s.Logic != nil {
		joined.Nodes = slices.Clone(p.Nodes)
		for _, node := range s.Logic.Nodes[1:] {
			node.Args = slices.Clone(node.Args)
			for i := range node.Args {
				node.Args[i] += offset
			}
			joined.Nodes = append(joined.Nodes, node)
		}
		first, _ := s.Logic.Order() // it was checked with the netlist
		for i := range first {
			first[i] += offset
		}
		order, p.seed = append(first, order...), s.Logic.Inputs[0].Net+offset
		for i, output := range s.Logic.Outputs {
			if net := p.Constant(output.Name); i < len(s.Rules) && s.Streams == nil {
				p.rules = append(p.rules, output.Net+offset)
			} else if net != 0 {
				derived = append(derived, net)
				drive(&joined, net, output.Net+offset, p.seed)
			}
		}
	}
	p.Netlist, p.names, p.fixed = &joined, make([]string, len(joined.Nodes)), make([]bool, len(joined.Nodes))
	for i, node := range p.Nodes {
		p.fixed[i] = node.Op == netlist.OpConst || netlist.Net(i) > offset || slices.Contains(derived, netlist.Net(i))
	}
	if p.seed != 0 {
		p.nameSeed()
	}
	return order
}

// drive makes a constant the value of another net, under its own name unless that net is the seed.
func drive(n *netlist.Netlist, constant, from, seed netlist.Net) {
	old, node := n.Nodes[constant], n.Nodes[from]
	if node.Name != "" {
		node = netlist.Node{Op: netlist.OpSlice, Width: node.Width, Args: []netlist.Net{from}}
	}
	if from != seed {
		node.Name, node.Comment = old.Name, old.Comment
	}
	n.Nodes[constant] = node
}

func (p *plan) nameSeed() {
	// VHDL ignores case, so there the parameter cannot be called as the port seed is.
	name := func(like, otherwise string) string {
		if p.taken[like] && (p.language == VHDL || p.module == strings.ToUpper(like)) {
			return strings.ToUpper(p.fresh(otherwise))
		}
		p.taken[like] = true
		return strings.ToUpper(like)
	}
	if p.Seeding.Streams == nil {
		p.parameter = name("seed", "reset_seed")
		p.names[p.seed] = p.parameter
	} else {
		p.parameter, p.names[p.seed] = name("stream", "stream_number"), strings.ToUpper(p.fresh("stream_seed"))
	}
}

// stream returns the default of the parameter STREAM.
func (p *plan) stream() int {
	return slices.IndexFunc(p.Seeding.Streams, func(seed *big.Int) bool { return seed.Cmp(p.Seeding.Default) == 0 })
}

func (p *plan) seedLiteral(value *big.Int) netlist.Node {
	return netlist.Node{Op: netlist.OpConst, Width: p.Seeding.Width, Value: value}
}

// rule returns the message for a broken rule.
func (p *plan) rule(i int) string { return p.parameter + " " + commentText(p.Seeding.Rules[i]) }

func (p *plan) seedText(value *big.Int) string { return p.constant(value, p.Seeding.Width) }
