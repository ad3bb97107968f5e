package hdlgen

import (
	"slices"

	"github.com/lfsrsim/lfsrsim/circuit/netlist"
)

// tieOffUnused gathers the bits that nothing reads into a wire named unused, which is how
// linters are told that it is deliberate.
func (v verilog) tieOffUnused() {
	read := make([][]bool, len(v.Nodes))
	mark := func(net netlist.Net, low, width int) {
		if v.names[net] != "" {
			if read[net] == nil {
				read[net] = make([]bool, v.Width(net))
			}
			for i := range width {
				read[net][low+i] = true
			}
		}
	}
	for _, node := range v.Nodes {
		for _, arg := range node.Args {
			if node.Op == netlist.OpSlice {
				mark(arg, node.Low, node.Width)
			} else {
				mark(arg, 0, v.Width(arg))
			}
		}
	}
	for _, sink := range v.Sinks() {
		mark(*sink, 0, v.Width(*sink))
	}
	if slices.ContainsFunc(v.Registers, v.hasReset) {
		mark(v.Reset, 0, 1)
	}
	idle := []string{"1'b0"}
	if len(v.Registers)+len(v.Memories) == 0 {
		idle = append(idle, "clk")
	}
	for i, name := range v.names {
		if net := netlist.Net(i); name != "" && !v.fixed[net] {
			mark(net, 0, 0)
			idle = append(idle, v.unread(net, read[net])...)
		}
	}
	if len(idle) > 1 {
		v.line("")
		v.list("  ", "wire "+v.fresh("unused")+" = &{", idle, ",", "};")
	}
}

func (v verilog) unread(net netlist.Net, read []bool) []string {
	var runs []string
	for low := 0; low < len(read); low++ {
		start := low
		for low < len(read) && !read[low] {
			low++
		}
		if low > start {
			runs = append(runs, v.slice(net, start, low-start))
		}
	}
	return runs
}
