package hdlgen

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/lfsrsim/lfsrsim/circuit/netlist"
	"github.com/lfsrsim/lfsrsim/internal/literal"
)

// In this file, numeric says that a vector is wanted as unsigned rather than std_logic_vector.

// use prints a statement that ends in the value of a net.
func (v vhdl) use(indent, head string, net netlist.Net, numeric bool) {
	if v.names[net] != "" {
		v.statement(indent, head+v.expr(net, numeric)+";")
		return
	}
	v.assign(indent, head, v.Nodes[net], numeric)
}

// assign prints a statement that ends in a node's logic.
func (v vhdl) assign(indent, head string, node netlist.Node, numeric bool) {
	switch {
	case uniform(node) && node.Width > 1:
		v.statement(indent, head+others(node)+";")
	case node.Op == netlist.OpMux:
		v.list(indent, head, v.arms(node, numeric), " else", ";")
	case v.compares(node):
		v.statement(indent, head+v.comparison(node)+";")
	case v.parts(node, numeric) != nil:
		v.list(indent, head, grouped(v.parts(node, numeric)), " &", ";")
	default:
		v.statement(indent, head+v.logic(node, numeric)+";")
	}
}

func others(node netlist.Node) string { return fmt.Sprintf("(others => '%d')", node.Value.Bit(0)) }

// arms returns the pieces of a chain of choices.
func (v vhdl) arms(node netlist.Node, numeric bool) []string {
	arm := func(net netlist.Net) string {
		if node := v.inline(net); uniform(node) && node.Width > 1 {
			return others(node)
		}
		return v.expr(net, numeric)
	}
	first := arm(node.Args[1]) + " when " + v.condition(node.Args[0], true)
	if rest := v.inline(node.Args[2]); rest.Op == netlist.OpMux {
		return append([]string{first}, v.arms(rest, numeric)...)
	}
	return []string{first, arm(node.Args[2])}
}

// compares reports whether a node has a comparison in it, and so is a boolean.
func (v vhdl) compares(node netlist.Node) bool {
	return node.Op == netlist.OpEqual || logical(node.Op) && slices.ContainsFunc(node.Args, func(arg netlist.Net) bool { return v.compares(v.inline(arg)) })
}

// comparison returns a boolean as a std_logic.
func (v vhdl) comparison(node netlist.Node) string {
	if node.Op == netlist.OpEqual && v.Width(node.Args[0]) == 1 {
		if level := v.inline(node.Args[1]); level.Op == netlist.OpConst {
			return map[uint]string{0: "not "}[level.Value.Bit(0)] + v.operand(node.Args[0], false)
		}
	}
	return "'1' when " + v.test(node, true) + " else '0'"
}

// condition returns the boolean that a net of one bit has a level.
func (v vhdl) condition(net netlist.Net, high bool) string {
	if node := v.inline(net); node.Op == netlist.OpEqual || logical(node.Op) {
		return v.test(node, high)
	}
	return v.typed(net, false) + map[bool]string{false: " = '0'", true: " = '1'"}[high]
}

func (v vhdl) test(node netlist.Node, high bool) string {
	switch node.Op {
	case netlist.OpNot:
		return v.condition(node.Args[0], !high)
	case netlist.OpEqual:
		x, y := node.Args[0], node.Args[1]
		numeric := v.numeric[x] || v.numeric[y]
		if v.fixed[x] && v.fixed[y] && v.names[x] != "" && v.names[y] != "" {
			numeric = false // GHDL 2.0's synthesis has no /= for unsigned constants
		}
		right := v.operand(y, numeric)
		if value, ok := v.small(y); ok && numeric && (value < 256 || !uniform(v.inline(y))) {
			right = fmt.Sprint(value)
		}
		return v.typed(x, numeric) + map[bool]string{false: " /= ", true: " = "}[high] + right
	}
	return strings.Join(mapped(v.chain(node), func(arg netlist.Net) string {
		inner := v.inline(arg)
		for inner.Op == netlist.OpNot {
			inner = v.inline(inner.Args[0])
		}
		if logical(inner.Op) {
			return "(" + v.condition(arg, high) + ")"
		}
		return v.condition(arg, high)
	}), map[bool]string{true: " and ", false: " or "}[(node.Op == netlist.OpAnd) == high])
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

func aggregate(width int, bit string) string { return fmt.Sprintf("(%d downto 0 => %s)", width-1, bit) }

// extended returns the vector that a node pads with zeros, or 0 if it does something else.
func (v vhdl) extended(node netlist.Node) netlist.Net {
	if node.Op == netlist.OpConcat && len(node.Args) == 2 && v.Width(node.Args[1]) > 1 {
		if top := v.inline(node.Args[0]); top.Op == netlist.OpConst && top.Value.Sign() == 0 {
			return node.Args[1]
		}
	}
	return 0
}

// parts returns the pieces of a concatenation or a constant, or nil for any other node.
func (v vhdl) parts(node netlist.Node, numeric bool) []string {
	switch {
	case numeric && v.extended(node) != 0:
		return []string{fmt.Sprintf("resize(%s, %d)", v.expr(node.Args[1], true), node.Width)}
	case node.Op == netlist.OpConcat && v.followsSeed(node):
		return v.constantParts(node.Args, numeric)
	case node.Op == netlist.OpConcat:
		texts := mapped(node.Args, func(arg netlist.Net) string { return v.operand(arg, numeric) })
		return merged(texts, func(first, count int) string {
			return map[bool]string{true: aggregate(count, texts[first])}[v.Width(node.Args[first]) == 1]
		})
	case node.Op != netlist.OpConst:
		return nil
	case node.Width == 1:
		return []string{fmt.Sprintf("'%v'", node.Value)}
	case uniform(node) && node.Width > 8:
		return []string{aggregate(node.Width, fmt.Sprintf("'%d'", node.Value.Bit(0)))}
	case numeric && node.Width > 8 && node.Value.BitLen() <= 31:
		return []string{v.toUnsigned(node.Value.Int64(), node.Width)}
	}
	return literal.VHDLParts(node.Value, node.Width)
}

// followsSeed reports whether a gate is worked out from the parameter, at elaboration.
func (v vhdl) followsSeed(node netlist.Node) bool {
	return slices.ContainsFunc(node.Args, func(arg netlist.Net) bool { return v.fixed[arg] && v.Nodes[arg].Op != netlist.OpConst })
}

// constantParts makes each run of single bits an aggregate, since GHDL 2.0's synthesis has no &
// for two constant bits.
func (v vhdl) constantParts(args []netlist.Net, numeric bool) (parts []string) {
	for len(args) > 0 {
		run := slices.IndexFunc(args, func(arg netlist.Net) bool { return v.Width(arg) > 1 })
		if run < 0 {
			run = len(args)
		}
		if run < 2 {
			parts, args = append(parts, v.operand(args[0], numeric)), args[1:]
			continue
		}
		bits := mapped(args[:run], func(arg netlist.Net) string { return v.expr(arg, false) })
		parts, args = append(parts, "("+strings.Join(bits, ", ")+")"), args[run:]
	}
	return parts
}

// converted returns some bits of a named net, as the type that is wanted.
func (v vhdl) converted(text string, net netlist.Net, width int, numeric bool) string {
	if width > 1 && numeric != v.numeric[net] {
		return vectorType(numeric) + "(" + text + ")"
	}
	return text
}

func (v vhdl) expr(net netlist.Net, numeric bool) string {
	if v.names[net] != "" {
		return v.converted(v.names[net], net, v.Width(net), numeric)
	}
	return v.logic(v.Nodes[net], numeric)
}

func (v vhdl) operand(net netlist.Net, numeric bool) string {
	node := v.inline(net)
	parts := v.parts(node, numeric)
	if node.Op == 0 || node.Op == netlist.OpSlice || len(parts) == 1 || node.Op == netlist.OpMul && node.Width > 1 {
		return v.expr(net, numeric)
	}
	return "(" + v.expr(net, numeric) + ")"
}

// typed returns an operand whose type is clear without context.
func (v vhdl) typed(net netlist.Net, numeric bool) string {
	switch {
	case v.hasType(net):
		return v.operand(net, numeric)
	case v.Width(net) == 1:
		return "std_logic'(" + v.expr(net, false) + ")"
	}
	return vectorType(numeric) + "'(" + v.expr(net, numeric) + ")"
}

// hasType reports whether an expression has a name in it that settles its type.
func (v vhdl) hasType(net netlist.Net) bool {
	node := v.inline(net)
	return node.Op == 0 || node.Op == netlist.OpSlice || node.Op != netlist.OpConcat && slices.ContainsFunc(node.Args, v.hasType)
}

var vhdlOperators = map[netlist.Op]string{
	netlist.OpAnd: " and ", netlist.OpOr: " or ", netlist.OpXor: " xor ", netlist.OpAdd: " + ", netlist.OpSub: " - ", netlist.OpMul: " * ",
}

func (v vhdl) logic(node netlist.Node, numeric bool) string {
	if parts := v.parts(node, numeric); parts != nil {
		return strings.Join(grouped(parts), " & ")
	}
	op := node.Op
	switch {
	case op == netlist.OpSlice:
		return v.converted(v.slice(node), node.Args[0], node.Width, numeric)
	case op == netlist.OpNot:
		return "not " + v.operand(node.Args[0], numeric)
	case arithmetic(op) && node.Width > 1:
		return v.arithmetic(node)
	case op == netlist.OpMul:
		op = netlist.OpAnd
	case arithmetic(op):
		op = netlist.OpXor
	}
	return strings.Join(mapped(v.chain(node), func(arg netlist.Net) string {
		if v.inline(arg).Op == netlist.OpNot { // which binds most tightly
			return v.expr(arg, numeric)
		}
		return v.operand(arg, numeric)
	}), vhdlOperators[op])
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

// arithmetic leaves out the padding that numeric_std does by itself. A sum is as wide as its wider
// operand, so one of them keeps its full width.
func (v vhdl) arithmetic(node netlist.Node) string {
	x, y := node.Args[0], node.Args[1]
	bare := func(net netlist.Net) string { return v.operand(cmp.Or(v.extended(v.inline(net)), net), true) }
	value, small := v.small(y)
	switch {
	case node.Op == netlist.OpMul && small:
		return fmt.Sprintf("resize(%s * %s, %d)", bare(x), v.toUnsigned(value, max(2, bits.Len64(uint64(value)))), node.Width)
	case node.Op == netlist.OpMul:
		return fmt.Sprintf("resize(%s * %s, %d)", bare(x), bare(y), node.Width)
	case small:
		return fmt.Sprint(v.operand(x, true), vhdlOperators[node.Op], value)
	}
	return v.operand(x, true) + vhdlOperators[node.Op] + bare(y)
}
