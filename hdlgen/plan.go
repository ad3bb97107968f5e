package hdlgen

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/lfsrsim/lfsrsim/circuit/netlist"
	"github.com/lfsrsim/lfsrsim/internal/limbs"
)

// A plan holds what the languages share: which nets get a name, and which are printed inside
// the expression that uses them.
type plan struct {
	*netlist.Netlist
	module string
	names  []string      // by net; "" for one that is printed in place
	consts []netlist.Net // the named constants
	wires  []netlist.Net // the named gates, each after those that it reads
	rams   []string      // by memory
	taken  map[string]bool
	out    strings.Builder
}

func newPlan(n *netlist.Netlist, o Options) (*plan, error) {
	order, err := n.Order()
	if err != nil {
		return nil, err
	}
	if err := o.Language.CheckName(o.Name); err != nil {
		return nil, fmt.Errorf("module name: %w", err)
	}
	p := &plan{Netlist: n, module: o.Name, names: make([]string, len(n.Nodes)), taken: map[string]bool{"clk": true}}
	for _, port := range slices.Concat(n.Inputs, n.Outputs) {
		if err := o.Language.CheckName(port.Name); err != nil {
			return nil, fmt.Errorf("port name: %w", err)
		}
		p.taken[port.Name] = true
	}
	if p.taken[strings.ToLower(o.Name)] {
		return nil, fmt.Errorf("module name: %q is also the name of a port; try %q", o.Name, o.Name+"_gen")
	}
	p.taken[strings.ToLower(o.Name)] = true
	for _, port := range n.Inputs {
		p.names[port.Net] = port.Name
	}
	for _, m := range n.Memories {
		p.rams = append(p.rams, p.fresh(m.Name))
	}
	p.nameNets(order)
	return p, nil
}

// fresh returns a name like the given one that is free in every language.
func (p *plan) fresh(like string) string {
	name := like
	for i := 1; p.taken[name] || verilogReserved[name] || vhdlReserved[name]; i++ {
		name = fmt.Sprint(like, "_", i)
	}
	p.taken[name] = true
	return name
}

func (p *plan) nameNets(order []netlist.Net) {
	uses, sliced := make([]int, len(p.Nodes)), make([]bool, len(p.Nodes))
	for _, node := range p.Nodes {
		for _, arg := range node.Args {
			uses[arg]++
			sliced[arg] = sliced[arg] || node.Op == netlist.OpSlice
		}
	}
	for _, sink := range p.Sinks() {
		uses[*sink]++
	}
	anonymous := 0
	for _, net := range order {
		node := p.Nodes[net]
		name := node.Name
		if name == "" {
			if !sliced[net] && inPlace(node.Op, uses[net]) {
				continue
			}
			name = fmt.Sprint("n", anonymous)
			anonymous++
		}
		switch node.Op {
		case netlist.OpInput:
		case netlist.OpRegister, netlist.OpRead:
			p.names[net] = p.fresh(name + "_q")
		case netlist.OpConst:
			p.names[net] = strings.ToUpper(p.fresh(name))
			p.consts = append(p.consts, net)
		default:
			p.names[net] = p.fresh(name)
			p.wires = append(p.wires, net)
		}
	}
}

// inPlace reports whether an unnamed gate can be printed where it is used. In VHDL-93 a
// choice or a comparison is a statement, and cannot.
func inPlace(op netlist.Op, uses int) bool {
	switch op {
	case netlist.OpConst, netlist.OpSlice:
		return true
	case netlist.OpConcat, netlist.OpNot, netlist.OpAnd, netlist.OpOr, netlist.OpXor:
		return uses <= 1
	}
	return false
}

// compound reports whether a net prints as an expression with an operator between its parts.
func (p *plan) compound(net netlist.Net) bool {
	op := p.Nodes[net].Op
	return p.names[net] == "" && (op == netlist.OpAnd || op == netlist.OpOr || op == netlist.OpXor)
}

func (p *plan) line(text string) { p.out.WriteString(text + "\n") }

func (p *plan) linef(format string, args ...any) { p.line(fmt.Sprintf(format, args...)) }

// statement prints a line of code, wrapped if it is long.
func (p *plan) statement(indent, text string) { p.line(wrap(indent+text, indent+"    ")) }

// list prints head, the items and tail on one line if they fit, and otherwise an item a line.
// Many short items fill their lines instead.
func (p *plan) list(indent, head string, items []string, separator, tail string) {
	joined := strings.Join(items, separator+" ")
	if len(indent+head+joined+tail) <= lineWidth {
		p.line(indent + head + joined + tail)
		return
	}
	p.line(indent + strings.TrimRight(head, " "))
	if len(joined) < 24*len(items) {
		p.line(wrap(indent+"  "+joined+tail, indent+"  "))
		return
	}
	for i, item := range items {
		if i == len(items)-1 {
			separator = tail
		}
		p.statement(indent+"  ", item+separator)
	}
}

func (p *plan) comment(marker string, net netlist.Net) {
	if text := p.Nodes[net].Comment; text != "" {
		p.line(wrap("  "+marker+" "+p.names[net]+": "+commentText(text), "  "+marker+" | "))
	}
}

// A literal is a constant short enough for one line.
type literal struct {
	value *big.Int
	width int
}

// literals cuts a constant into pieces, the top one first.
func literals(node netlist.Node) []literal {
	const piece = 256
	var parts []literal
	for low := (node.Width - 1) / piece * piece; low >= 0; low -= piece {
		width := min(piece, node.Width-low)
		value := new(big.Int).Rsh(node.Value, uint(low))
		parts = append(parts, literal{value.And(value, limbs.Ones(width)), width})
	}
	return parts
}

func mapped[T any](items []T, text func(T) string) []string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = text(item)
	}
	return texts
}

// hasReset reports whether a register has a branch for the reset input.
func (p *plan) hasReset(r netlist.Register) bool { return r.Init != 0 && p.Reset != 0 }
