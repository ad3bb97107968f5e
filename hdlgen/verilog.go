package hdlgen

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lfsrsim/lfsrsim/circuit/netlist"
	"github.com/lfsrsim/lfsrsim/internal/limbs"
)

// verilog prints Verilog-2001, or SystemVerilog, which differs only in its keywords.
type verilog struct {
	*plan
	sv bool
}

func (v verilog) keyword(classic, modern string) string {
	if v.sv {
		return modern
	}
	return classic
}

func bounds(width int) string {
	if width == 1 {
		return ""
	}
	return fmt.Sprintf("[%d:0] ", width-1)
}

func (v verilog) module() {
	v.ports()
	for _, net := range v.consts {
		v.comment("//", net)
		v.assign("  ", fmt.Sprintf("%s [%d:0] %s = ", v.keyword("localparam", "localparam logic"), v.Width(net)-1, v.names[net]), net)
	}
	if len(v.consts) > 0 {
		v.line("")
	}
	v.storage()
	for _, net := range v.wires {
		v.comment("//", net)
		target := "wire " + bounds(v.Width(net)) + v.names[net]
		if v.Nodes[net].Keep {
			// Icarus warns of an attribute on a declaration that also assigns. The comment stops
			// Verilator merging levels of XORs, which 5.006 does wrongly in some wide CRCs.
			v.linef(`  (* keep = "true" *) %s /*verilator public_flat_rd*/;`, target)
			target = "assign " + v.names[net]
		}
		v.assign("  ", target+" = ", net)
	}
	if len(v.wires) > 0 {
		v.line("")
	}
	for _, r := range v.Registers {
		v.register(r)
	}
	for i, m := range v.Memories {
		v.memory(m, v.rams[i])
	}
	for _, port := range v.Outputs {
		v.use("  ", "assign "+port.Name+" = ", port.Net)
	}
	v.tieOffUnused()
	v.line("")
	v.line("endmodule")
}

func (v verilog) ports() {
	ports := v.Signature()
	ranges, longest := make([]string, len(ports)), 0
	for i, port := range ports {
		if !port.Control {
			ranges[i] = fmt.Sprintf("[%d:0] ", v.Width(port.Net)-1)
			longest = max(longest, len(ranges[i]))
		}
	}
	v.linef("module %s (", v.plan.module)
	for i, port := range ports {
		direction, comma := "input ", ","
		if i > len(v.Inputs) {
			direction = "output"
		}
		if i == len(ports)-1 {
			comma = ""
		}
		v.linef("  %s %s %-*s%s%s", direction, v.keyword("wire", "logic"), longest, ranges[i], port.Name, comma)
	}
	v.line(");\n")
}

func (v verilog) storage() {
	reg := v.keyword("reg ", "logic ")
	for _, r := range v.Registers {
		v.comment("//", r.Net)
		declaration := reg + bounds(v.Width(r.Net)) + v.names[r.Net]
		if r.Init != 0 && v.Reset == 0 {
			v.use("  ", declaration+" = ", r.Init)
		} else {
			v.line("  " + declaration + ";")
		}
	}
	for i, m := range v.Memories {
		v.comment("//", m.Read)
		// Without the attribute Yosys adds logic to define a read that meets a write.
		v.linef("  (* no_rw_check *) %s%s%s [0:%d];", reg, bounds(v.Width(m.Read)), v.rams[i], m.Depth-1)
		v.linef("  %s%s%s;", reg, bounds(v.Width(m.Read)), v.names[m.Read])
	}
	v.line("")
}

func (v verilog) register(r netlist.Register) {
	events, target := "posedge clk", v.names[r.Net]+" <= "
	type branch struct {
		condition string
		value     netlist.Net
	}
	var branches []branch
	if v.hasReset(r) {
		edge, condition := "posedge", v.names[v.Reset]
		if v.ResetStyle.ActiveLow() {
			edge, condition = "negedge", "!"+condition
		}
		if v.ResetStyle.Async() {
			events += " or " + edge + " " + v.names[v.Reset]
		}
		branches = append(branches, branch{condition, r.Init})
	}
	for _, u := range r.Updates {
		branches = append(branches, branch{v.condition(u.When), u.Value})
	}
	v.linef("  %s @(%s) begin", v.keyword("always", "always_ff"), events)
	for i, b := range branches {
		guard := b.condition
		if guard != "" {
			guard = "if (" + guard + ") "
		}
		if i > 0 {
			guard = "else " + guard
		}
		v.use("    ", guard+target, b.value)
	}
	v.line("  end\n")
}

func (v verilog) condition(net netlist.Net) string {
	if net == 0 {
		return ""
	}
	return v.expr(net)
}

func (v verilog) memory(m netlist.Memory, ram string) {
	guard := func(enable netlist.Net) string {
		if enable == 0 {
			return ""
		}
		return "if (" + v.expr(enable) + ") "
	}
	v.linef("  %s @(posedge clk) begin", v.keyword("always", "always_ff"))
	v.use("    ", guard(m.WriteEnable)+ram+"["+v.expr(m.WriteAddr)+"] <= ", m.WriteData)
	v.statement("    ", guard(m.ReadEnable)+v.names[m.Read]+" <= "+ram+"["+v.expr(m.ReadAddr)+"];")
	v.line("  end\n")
}

// use prints a statement that ends in the value of a net.
func (v verilog) use(indent, head string, net netlist.Net) {
	if v.names[net] != "" {
		v.statement(indent, head+v.names[net]+";")
		return
	}
	v.assign(indent, head, net)
}

// assign prints a statement that ends in the logic that drives a net.
func (v verilog) assign(indent, head string, net netlist.Net) {
	if parts := v.parts(v.Nodes[net]); len(parts) > 1 {
		v.list(indent, head+"{", parts, ",", "};")
		return
	}
	v.statement(indent, head+v.logic(v.Nodes[net])+";")
}

// parts returns the pieces of a concatenation or a constant, or nil for any other node.
func (v verilog) parts(node netlist.Node) []string {
	switch node.Op {
	case netlist.OpConcat:
		return mapped(node.Args, v.expr)
	case netlist.OpConst:
		return mapped(literals(node), func(l literal) string {
			if l.width == 1 {
				return fmt.Sprint("1'b", l.value)
			}
			return fmt.Sprint(l.width, "'h", strings.ToUpper(limbs.Hex(l.value, l.width)))
		})
	}
	return nil
}

func (v verilog) expr(net netlist.Net) string {
	if v.names[net] != "" {
		return v.names[net]
	}
	return v.logic(v.Nodes[net])
}

func (v verilog) operand(net netlist.Net) string {
	if v.compound(net) {
		return "(" + v.expr(net) + ")"
	}
	return v.expr(net)
}

var verilogOperators = map[netlist.Op]string{
	netlist.OpAnd: " & ", netlist.OpOr: " | ", netlist.OpXor: " ^ ", netlist.OpEqual: " == ",
	netlist.OpAdd: " + ", netlist.OpSub: " - ", netlist.OpMul: " * ",
}

func (v verilog) logic(node netlist.Node) string {
	if parts := v.parts(node); len(parts) == 1 {
		return parts[0]
	} else if parts != nil {
		return "{" + strings.Join(parts, ", ") + "}"
	}
	args := mapped(node.Args, v.operand)
	switch node.Op {
	case netlist.OpSlice:
		return v.slice(node.Args[0], node.Low, node.Width)
	case netlist.OpNot:
		if strings.HasPrefix(args[0], "~") {
			return "~(" + args[0] + ")"
		}
		return "~" + args[0]
	case netlist.OpMux:
		return args[0] + " ? " + args[1] + " : " + args[2]
	}
	return strings.Join(args, verilogOperators[node.Op])
}

func (v verilog) slice(net netlist.Net, low, width int) string {
	switch width {
	case v.Width(net):
		return v.names[net]
	case 1:
		return fmt.Sprintf("%s[%d]", v.names[net], low)
	}
	return fmt.Sprintf("%s[%d:%d]", v.names[net], low+width-1, low)
}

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
		if net := netlist.Net(i); name != "" && v.Nodes[net].Op != netlist.OpConst {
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
