package hdlgen

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/lfsrsim/lfsrsim/circuit/netlist"
	"github.com/lfsrsim/lfsrsim/internal/limbs"
)

// vhdl prints VHDL-93. Inside the entity a net of one bit is std_logic, and any other is
// std_logic_vector; a data port is a vector even when it is one bit wide.
type vhdl struct{ *plan }

func vhdlType(width int, scalar bool) string {
	if scalar {
		return "std_logic"
	}
	return fmt.Sprintf("std_logic_vector(%d downto 0)", width-1)
}

func (v vhdl) declaration(kind string, net netlist.Net) string {
	return kind + " " + v.names[net] + " : " + vhdlType(v.Width(net), v.Width(net) == 1)
}

// portWire names a port as a value of the type that a net of its width has.
func (v vhdl) portWire(port netlist.Port) string {
	if !port.Control && v.Width(port.Net) == 1 {
		return port.Name + "(0)"
	}
	return port.Name
}

func (v vhdl) entity() {
	v.line("library ieee;\nuse ieee.std_logic_1164.all;")
	if len(v.Memories) > 0 || slices.ContainsFunc(v.Nodes, func(n netlist.Node) bool { return vhdlArithmetic[n.Op] != "" }) {
		v.line("use ieee.numeric_std.all;")
	}
	v.linef("\nentity %s is", v.module)
	v.ports()
	v.linef("end entity %s;\n\narchitecture rtl of %[1]s is\n", v.module)
	v.declarations()
	v.line("\nbegin\n")
	for _, net := range v.wires {
		v.comment("--", net)
		v.assign("  ", v.names[net]+" <= ", net)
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
		v.use("  ", v.portWire(port)+" <= ", port.Net)
	}
	v.line("\nend architecture rtl;")
}

func (v vhdl) ports() {
	ports := v.Signature()
	longest := len(slices.MaxFunc(ports, func(a, b netlist.Port) int { return len(a.Name) - len(b.Name) }).Name)
	v.line("  port (")
	for i, port := range ports {
		direction, end := "out", ";"
		if i <= len(v.Inputs) {
			direction = "in "
		}
		if i > 0 && i <= len(v.Inputs) {
			v.names[port.Net] = v.portWire(port)
		}
		if i == len(ports)-1 {
			end = ""
		}
		v.linef("    %-*s : %s %s%s", longest, port.Name, direction, vhdlType(v.Width(port.Net), port.Control), end)
	}
	v.line("  );")
}

func (v vhdl) declarations() {
	for _, net := range v.consts {
		v.comment("--", net)
		v.assign("  ", v.declaration("constant", net)+" := ", net)
	}
	if len(v.consts) > 0 {
		v.line("")
	}
	for _, r := range v.Registers {
		v.comment("--", r.Net)
		if r.Init != 0 && v.Reset == 0 {
			v.use("  ", v.declaration("signal", r.Net)+" := ", r.Init)
		} else {
			v.line("  " + v.declaration("signal", r.Net) + ";")
		}
	}
	for i, m := range v.Memories {
		array := v.fresh(v.rams[i] + "_t")
		v.comment("--", m.Read)
		v.linef("  type %s is array (0 to %d) of %s;", array, m.Depth-1, vhdlType(v.Width(m.Read), v.Width(m.Read) == 1))
		v.linef("  signal %s : %s;", v.rams[i], array)
		v.line("  " + v.declaration("signal", m.Read) + ";")
	}
	for _, net := range v.wires {
		v.line("  " + v.declaration("signal", net) + ";")
	}
	keep := ""
	for _, net := range v.wires {
		if v.Nodes[net].Keep && keep == "" {
			keep = v.fresh("keep")
			v.linef("  attribute %s : string;", keep)
		}
		if v.Nodes[net].Keep {
			v.linef(`  attribute %s of %s : signal is "true";`, keep, v.names[net])
		}
	}
}

func (v vhdl) register(r netlist.Register) {
	target, active := v.names[r.Net]+" <= ", v.names[v.Reset]+" = '1'"
	if v.ResetStyle.ActiveLow() {
		active = v.names[v.Reset] + " = '0'"
	}
	keyword := "if "
	if v.hasReset(r) && v.ResetStyle.Async() {
		v.linef("  process (clk, %s)\n  begin\n    if %s then", v.names[v.Reset], active)
		v.use("      ", target, r.Init)
		v.line("    elsif rising_edge(clk) then")
	} else {
		v.line("  process (clk)\n  begin\n    if rising_edge(clk) then")
		if v.hasReset(r) {
			v.line("      if " + active + " then")
			v.use("        ", target, r.Init)
			keyword = "elsif "
		}
	}
	v.updates(keyword, target, r.Updates)
	v.line("    end if;\n  end process;\n")
}

// updates prints a chain of conditions. It continues an open one if keyword is "elsif ".
func (v vhdl) updates(keyword, target string, updates []netlist.Update) {
	for _, u := range updates {
		switch {
		case u.When != 0:
			v.statement("      ", keyword+v.typed(u.When)+" = '1' then")
		case keyword == "if ":
			v.use("      ", target, u.Value)
			return
		default:
			v.line("      else")
		}
		v.use("        ", target, u.Value)
		keyword = "elsif "
	}
	v.line("      end if;")
}

func (v vhdl) memory(m netlist.Memory, ram string) {
	word := func(addr netlist.Net) string {
		if v.Width(addr) == 1 {
			return ram + "(to_integer(unsigned'(0 => " + v.expr(addr) + ")))"
		}
		return ram + "(to_integer(unsigned(" + v.typed(addr) + ")))"
	}
	v.line("  process (clk)\n  begin\n    if rising_edge(clk) then")
	v.updates("if ", word(m.WriteAddr)+" <= ", []netlist.Update{{When: m.WriteEnable, Value: m.WriteData}})
	read := v.names[m.Read] + " <= " + word(m.ReadAddr) + ";"
	if m.ReadEnable == 0 {
		v.statement("      ", read)
	} else {
		v.statement("      ", "if "+v.typed(m.ReadEnable)+" = '1' then")
		v.statement("        ", read)
		v.line("      end if;")
	}
	v.line("    end if;\n  end process;\n")
}

// use prints a statement that ends in the value of a net.
func (v vhdl) use(indent, head string, net netlist.Net) {
	if v.names[net] != "" {
		v.statement(indent, head+v.names[net]+";")
		return
	}
	v.assign(indent, head, net)
}

// assign prints a statement that ends in the logic that drives a net.
func (v vhdl) assign(indent, head string, net netlist.Net) {
	if parts := v.parts(v.Nodes[net]); parts != nil {
		v.list(indent, head, grouped(parts), " &", ";")
		return
	}
	v.statement(indent, head+v.logic(v.Nodes[net])+";")
}

// grouped brackets a long concatenation. Simulators recurse once for each & in a chain, and
// copy the growing result each time.
func grouped(parts []string) []string {
	const longest = 128
	for len(parts) > longest {
		parts = mapped(slices.Collect(slices.Chunk(parts, 32)), func(chunk []string) string {
			return "(" + strings.Join(chunk, " & ") + ")"
		})
	}
	return parts
}

// parts returns the pieces of a concatenation or a constant, or nil for any other node.
func (v vhdl) parts(node netlist.Node) []string {
	switch node.Op {
	case netlist.OpConcat:
		return mapped(node.Args, v.operand)
	case netlist.OpConst:
		if node.Width == 1 {
			return []string{fmt.Sprintf("'%v'", node.Value)}
		}
		var parts []string
		for _, l := range literals(node) {
			parts = append(parts, vhdlLiteral(l)...)
		}
		return parts
	}
	return nil
}

// vhdlLiteral writes hex where it can. VHDL-93 has hex only in whole digits, so odd bits go
// in front in binary.
func vhdlLiteral(l literal) []string {
	hexBits := l.width / 4 * 4
	if l.width < 12 && hexBits < l.width {
		hexBits = 0
	}
	var parts []string
	if l.width > hexBits {
		parts = append(parts, fmt.Sprintf(`"%0*b"`, l.width-hexBits, new(big.Int).Rsh(l.value, uint(hexBits))))
	}
	if hexBits > 0 {
		parts = append(parts, `x"`+strings.ToUpper(limbs.Hex(new(big.Int).And(l.value, limbs.Ones(hexBits)), hexBits))+`"`)
	}
	return parts
}

func (v vhdl) expr(net netlist.Net) string {
	if v.names[net] != "" {
		return v.names[net]
	}
	return v.logic(v.Nodes[net])
}

func (v vhdl) operand(net netlist.Net) string {
	text := v.expr(net)
	if v.names[net] == "" && v.Nodes[net].Op != netlist.OpSlice && strings.Contains(text, " ") {
		return "(" + text + ")"
	}
	return text
}

// typed returns an operand whose type is clear without context.
func (v vhdl) typed(net netlist.Net) string {
	switch {
	case v.names[net] != "" || v.Nodes[net].Op == netlist.OpSlice:
		return v.expr(net)
	case v.Width(net) == 1:
		return "std_logic'(" + v.expr(net) + ")"
	}
	return "std_logic_vector'(" + v.expr(net) + ")"
}

var (
	vhdlBitwise    = map[netlist.Op]string{netlist.OpAnd: " and ", netlist.OpOr: " or ", netlist.OpXor: " xor "}
	vhdlArithmetic = map[netlist.Op]string{netlist.OpAdd: " + ", netlist.OpSub: " - ", netlist.OpMul: " * "}
)

func (v vhdl) logic(node netlist.Node) string {
	if parts := v.parts(node); parts != nil {
		return strings.Join(grouped(parts), " & ")
	}
	args := mapped(node.Args, v.operand)
	switch node.Op {
	case netlist.OpSlice:
		return v.slice(node)
	case netlist.OpNot:
		return "not " + args[0]
	case netlist.OpMux:
		return args[1] + " when " + v.typed(node.Args[0]) + " = '1' else " + args[2]
	case netlist.OpEqual:
		return "'1' when " + v.typed(node.Args[0]) + " = " + args[1] + " else '0'"
	case netlist.OpAdd, netlist.OpSub, netlist.OpMul:
		return v.arithmetic(node, args)
	}
	return strings.Join(args, vhdlBitwise[node.Op])
}

func (v vhdl) slice(node netlist.Node) string {
	switch name := v.names[node.Args[0]]; node.Width {
	case v.Width(node.Args[0]):
		return name
	case 1:
		return fmt.Sprintf("%s(%d)", name, node.Low)
	default:
		return fmt.Sprintf("%s(%d downto %d)", name, node.Low+node.Width-1, node.Low)
	}
}

func (v vhdl) arithmetic(node netlist.Node, args []string) string {
	switch {
	case node.Width == 1 && node.Op == netlist.OpMul:
		return strings.Join(args, " and ")
	case node.Width == 1:
		return strings.Join(args, " xor ")
	}
	text := "unsigned(" + v.typed(node.Args[0]) + ")" + vhdlArithmetic[node.Op] + "unsigned(" + v.typed(node.Args[1]) + ")"
	if node.Op == netlist.OpMul {
		text = fmt.Sprintf("resize(%s, %d)", text, node.Width)
	}
	return "std_logic_vector(" + text + ")"
}
