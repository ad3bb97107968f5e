package netlist

import "slices"

// live marks the inputs, and every net that an output or a kept net depends on.
func (n *Netlist) live(keep []Net) []bool {
	feeds := map[Net][]*Net{}
	for i, r := range n.Registers {
		feeds[r.Net] = n.Registers[i].sinks()
	}
	for i, m := range n.Memories {
		feeds[m.Read] = n.Memories[i].sinks()
	}
	todo := slices.Clone(keep)
	for _, p := range slices.Concat(n.Inputs, n.Outputs) {
		todo = append(todo, p.Net)
	}
	live := make([]bool, len(n.Nodes))
	for len(todo) > 0 {
		net := todo[len(todo)-1]
		if todo = todo[:len(todo)-1]; live[net] {
			continue
		}
		live[net] = true
		todo = append(todo, n.Nodes[net].Args...)
		for _, sink := range feeds[net] {
			todo = append(todo, *sink)
		}
	}
	return live
}

// pruned returns a copy of a valid netlist with only its live part.
func (n *Netlist) pruned(keep []Net) *Netlist {
	live := n.live(keep)
	z := *n
	z.Nodes, z.Registers, z.Memories = make([]Node, 1), nil, nil
	z.Inputs, z.Outputs, z.Notes = slices.Clone(n.Inputs), slices.Clone(n.Outputs), slices.Clone(n.Notes)
	renumbered := make([]Net, len(n.Nodes))
	for i, node := range n.Nodes {
		if live[i] {
			renumbered[i] = Net(len(z.Nodes))
			node.Args = slices.Clone(node.Args)
			z.Nodes = append(z.Nodes, node)
		}
	}
	for _, r := range n.Registers {
		if live[r.Net] {
			z.Registers = append(z.Registers, Register{renumbered[r.Net], r.Init, slices.Clone(r.Updates)})
		}
	}
	for _, m := range n.Memories {
		if live[m.Read] {
			m.Read = renumbered[m.Read]
			z.Memories = append(z.Memories, m)
		}
	}
	for _, node := range z.Nodes {
		for i, arg := range node.Args {
			node.Args[i] = renumbered[arg]
		}
	}
	for i, p := range z.Inputs {
		z.Inputs[i].Net = renumbered[p.Net]
	}
	for _, sink := range append(z.Sinks(), &z.Reset) {
		*sink = renumbered[*sink]
	}
	return &z
}
