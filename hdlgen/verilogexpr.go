package hdlgen

import (
	"fmt"
	"strings"

	"github.com/lfsrsim/lfsrsim/circuit/netlist"
	"github.com/lfsrsim/lfsrsim/internal/literal"
)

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
	if arms := v.arms(v.Nodes[net]); arms != nil {
		v.list(indent, head, arms, " :", ";")
		return
	}
	v.statement(indent, head+v.logic(v.Nodes[net])+";")
}

func braced(parts []string) string {
	if len(parts) == 1 {
		return parts[0]
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

// parts returns the pieces of a concatenation or a constant, or nil for any other node.
func (v verilog) parts(node netlist.Node) []string {
	switch node.Op {
	case netlist.OpConcat:
		texts := mapped(node.Args, v.expr)
		return merged(texts, func(first, count int) string { return fmt.Sprintf("{%d{%s}}", count, texts[first]) })
	case netlist.OpConst:
		return literal.VerilogParts(node.Value, node.Width)
	}
	return nil
}

// arms returns the pieces of a chain of choices, or nil for any other node.
func (v verilog) arms(node netlist.Node) []string {
	if node.Op != netlist.OpMux {
		return nil
	}
	rest := v.arms(v.inline(node.Args[2]))
	if rest == nil {
		rest = []string{v.operand(node.Args[2])}
	}
	return append([]string{v.operand(node.Args[0]) + " ? " + v.operand(node.Args[1])}, rest...)
}

func (v verilog) expr(net netlist.Net) string {
	if v.names[net] != "" {
		return v.names[net]
	}
	return v.logic(v.Nodes[net])
}

var verilogOperators = map[netlist.Op]string{
	netlist.OpAnd: " & ", netlist.OpOr: " | ", netlist.OpXor: " ^ ", netlist.OpEqual: " == ",
	netlist.OpAdd: " + ", netlist.OpSub: " - ", netlist.OpMul: " * ",
}

func (v verilog) operand(net netlist.Net) string {
	if verilogOperators[v.inline(net).Op] != "" {
		return "(" + v.expr(net) + ")"
	}
	return v.expr(net)
}

// tight returns an operand that no reader can take for part of a longer one.
func (v verilog) tight(net netlist.Net) string {
	if v.inline(net).Op == netlist.OpNot {
		return "(" + v.expr(net) + ")"
	}
	return v.operand(net)
}

// number is tight, with a literal in decimal.
func (v verilog) number(net netlist.Net) string {
	if value, ok := v.small(net); ok {
		return fmt.Sprint(v.Width(net), "'d", value)
	}
	return v.tight(net)
}

func (v verilog) logic(node netlist.Node) string {
	if parts := v.parts(node); parts != nil {
		return braced(parts)
	}
	operand := v.operand
	switch first := node.Args[0]; {
	case node.Op == netlist.OpSlice:
		return v.slice(first, node.Low, node.Width)
	case node.Op == netlist.OpNot:
		return "~" + v.tight(first)
	case node.Op == netlist.OpMux:
		return strings.Join(v.arms(node), " : ")
	case node.Op == netlist.OpEqual:
		if other := v.inline(node.Args[1]); uniform(other) && other.Value.BitLen() > 6 {
			return "&" + v.tight(first)
		}
		if operand = v.tight; v.numeric[first] || v.Width(first) <= 6 {
			operand = v.number
		}
	case arithmetic(node.Op):
		operand = v.number
	}
	return strings.Join(mapped(v.chain(node), operand), verilogOperators[node.Op])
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
