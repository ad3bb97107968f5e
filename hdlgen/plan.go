package hdlgen

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lfsrsim/lfsrsim/circuit/netlist"
	"github.com/lfsrsim/lfsrsim/internal/limbs"
)

// A plan holds what the languages share: which nets get a name, and which are printed inside
// the expression that uses them.
type plan struct {
	*netlist.Netlist // with the seed's logic joined to it
	backEnd
	language Language
	module   string

	parameter string        // its name, if there is one
	seed      netlist.Net   // its value
	rules     []netlist.Net // each is 1 when the seed breaks that rule
	fixed     []bool        // by net: whether it is known at elaboration

	names   []string      // by net; "" for one that is printed in place
	numeric []bool        // by net: whether it is one of a group that arithmetic joins
	consts  []netlist.Net // the named constants, each after those that it reads
	wires   []netlist.Net // and the named gates
	rams    []string      // by memory
	taken   map[string]bool
	out     strings.Builder
}

func newPlan(n *netlist.Netlist, o Options) (*plan, error) {
	b, err := o.Language.backEnd()
	if err != nil {
		return nil, err
	}
	order, err := n.Order()
	if err != nil {
		return nil, err
	}
	if err := o.Language.CheckName(o.Name); err != nil {
		return nil, fmt.Errorf("module name: %w", err)
	}
	p := &plan{Netlist: n, backEnd: b, language: o.Language, module: o.Name, taken: map[string]bool{}}
	for _, port := range n.Signature() {
		if err := o.Language.CheckName(port.Name); err != nil {
			return nil, fmt.Errorf("port name: %w", err)
		}
		p.taken[port.Name] = true
	}
	if p.taken[strings.ToLower(o.Name)] {
		return nil, fmt.Errorf("module name: %q is also the name of a port; try %q", o.Name, o.Name+"_gen")
	}
	p.taken[strings.ToLower(o.Name)] = true
	order = p.joinSeed(order)
	for _, port := range n.Inputs {
		p.names[port.Net] = port.Name
	}
	for _, m := range n.Memories {
		p.rams = append(p.rams, p.fresh(m.Name))
	}
	p.findNumbers()
	return p, p.nameNets(order)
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

// A place is where a net is used, which decides what can be printed there. In VHDL-93 a
// comparison is not a value, and a choice is a statement.
type place uint8

const (
	asValue place = iota
	asCondition
	asElse // the last arm of a choice
)

func (p *plan) nameNets(order []netlist.Net) error {
	uses, places, named := make([]int, len(p.Nodes)), make([]place, len(p.Nodes)), make([]bool, len(p.Nodes))
	for _, sink := range p.Sinks() {
		uses[*sink]++
	}
	for _, condition := range p.conditions() {
		places[condition] = asCondition
	}
	for _, rule := range p.rules {
		uses[rule]++
	}
	for _, net := range slices.Backward(order) {
		node := p.Nodes[net]
		if p.fixed[net] && node.Op != netlist.OpConst && uses[net] == 0 && net != p.seed {
			named[net] = false // it is for a constant that this core does not have
			continue
		}
		named[net] = named[net] || node.Name != "" || !inPlace(node.Op, uses[net], places[net])
		if named[net] && p.fixed[net] && (node.Op == netlist.OpMux || node.Op == netlist.OpEqual) {
			return errors.New("the seed's logic has a choice or a comparison that is not a constant expression in VHDL")
		}
		tests := node.Width == 1 && logical(node.Op) && (named[net] && !p.fixed[net] || !named[net] && places[net] == asCondition)
		for i, arg := range node.Args {
			uses[arg]++
			named[arg] = named[arg] || node.Op == netlist.OpSlice
			if tests || node.Op == netlist.OpMux && i == 0 {
				places[arg] = asCondition
			} else if node.Op == netlist.OpMux && i == 2 {
				places[arg] = asElse
			}
		}
	}
	anonymous := 0
	for _, net := range order {
		node := p.Nodes[net]
		name := cmp.Or(node.HDLName, node.Name)
		if !named[net] || node.Op == netlist.OpInput {
			continue
		} else if name == "" {
			name = fmt.Sprint("n", anonymous)
			anonymous++
		}
		switch {
		case node.Op == netlist.OpRegister || node.Op == netlist.OpRead:
			p.names[net] = p.fresh(name + "_q")
		case p.fixed[net] && p.twin(net) != 0:
			p.names[net] = p.names[p.twin(net)]
		case p.fixed[net]:
			p.names[net], p.consts = strings.ToUpper(p.fresh(name)), append(p.consts, net)
		default:
			p.names[net], p.wires = p.fresh(name), append(p.wires, net)
		}
	}
	return nil
}

// conditions returns the nets that an if tests.
func (p *plan) conditions() []netlist.Net {
	nets := slices.Clone(p.rules)
	for _, r := range p.Registers {
		for _, u := range r.Updates {
			nets = append(nets, u.When)
		}
	}
	for _, m := range p.Memories {
		nets = append(nets, m.ReadEnable, m.WriteEnable)
	}
	return nets
}

// inPlace reports whether an unnamed gate can be printed where it is used.
func inPlace(op netlist.Op, uses int, at place) bool {
	switch op {
	case netlist.OpConst, netlist.OpSlice:
		return true
	case netlist.OpEqual:
		return uses == 1 && at == asCondition
	case netlist.OpMux:
		return uses == 1 && at == asElse
	}
	return uses <= 1
}

func logical(op netlist.Op) bool {
	return op == netlist.OpNot || op == netlist.OpAnd || op == netlist.OpOr
}

func arithmetic(op netlist.Op) bool {
	return op == netlist.OpAdd || op == netlist.OpSub || op == netlist.OpMul
}

// inline returns the node of a net that is printed in place, and otherwise an empty one.
func (p *plan) inline(net netlist.Net) netlist.Node {
	if p.names[net] != "" {
		return netlist.Node{}
	}
	return p.Nodes[net]
}

// chain returns a gate's arguments, so that (a & b) & c is printed without its parentheses.
func (p *plan) chain(node netlist.Node) []netlist.Net {
	if first := p.inline(node.Args[0]); first.Op == node.Op && (node.Op == netlist.OpAnd || node.Op == netlist.OpOr) {
		return slices.Concat(p.chain(first), node.Args[1:])
	}
	return node.Args
}

// twin returns an earlier constant with a net's name, value and type, or 0. The seed's logic and
// the core may both have one.
func (p *plan) twin(net netlist.Net) netlist.Net {
	node := p.Nodes[net]
	for _, earlier := range p.consts {
		if other := p.Nodes[earlier]; node.Op == netlist.OpConst && other.Op == node.Op && node.Name != "" && other.Name == node.Name &&
			other.Width == node.Width && other.Value.Cmp(node.Value) == 0 && p.numeric[earlier] == p.numeric[net] {
			return earlier
		}
	}
	return 0
}

// A process is the registers that share a reset and the conditions of their updates.
type process []netlist.Register

func (p *plan) processes(condition func(netlist.Net) string) (all []process) {
	index := map[string]int{}
	for _, r := range p.Registers {
		key := fmt.Sprint(p.hasReset(r))
		for _, u := range r.Updates {
			if key += ";"; u.When != 0 {
				key += condition(u.When)
			}
		}
		if _, ok := index[key]; !ok {
			index[key], all = len(all), append(all, nil)
		}
		all[index[key]] = append(all[index[key]], r)
	}
	return all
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

// uniform reports whether a constant is all zeros or all ones.
func uniform(node netlist.Node) bool {
	return node.Op == netlist.OpConst && (node.Value.Sign() == 0 || node.Value.Cmp(limbs.Ones(node.Width)) == 0)
}
