package netlist

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
)

// A Seeding describes the seed of a core: the value on its seed port, and its parameter SEED.
type Seeding struct {
	Width   int
	Default *big.Int // the seed of the netlist's own reset values
	Layout  string
	Rules   []string // what a legal seed obeys, each worded to follow "SEED"

	// Logic, unless it is nil, makes the seed a parameter of the HDL. It has the seed as its one
	// input, and no registers. Its first outputs are one for each rule, and are 1 when that is
	// broken. Each of the others gives the constant of the same name in the core.
	Logic *Netlist

	// Streams, unless it is nil, is the only seeds that the parameter can take. The HDL then has
	// a parameter STREAM, which chooses among them, in place of SEED.
	Streams []*big.Int
}

// Legal returns the rules as a sentence.
func (s *Seeding) Legal() string {
	text := strings.Join(s.Rules, "; ")
	switch {
	case text == "":
		return "Any value."
	case strings.HasPrefix(text, "must"):
		return "It " + text + "."
	}
	return strings.ToUpper(text[:1]) + text[1:] + "."
}

// Constant returns the net of a named constant, or 0.
func (n *Netlist) Constant(name string) Net {
	return Net(max(0, slices.IndexFunc(n.Nodes, func(node Node) bool { return node.Op == OpConst && node.Name == name })))
}

func (n *Netlist) checkSeeding() error {
	s := n.Seeding
	if s == nil {
		return nil
	}
	fits := func(seed *big.Int) bool { return seed != nil && seed.Sign() >= 0 && seed.BitLen() <= s.Width }
	if !fits(s.Default) || slices.ContainsFunc(s.Streams, func(seed *big.Int) bool { return !fits(seed) }) {
		return fmt.Errorf("a seed does not fit its %d bits", s.Width)
	}
	if s.Streams != nil && (s.Logic == nil || !slices.ContainsFunc(s.Streams, func(seed *big.Int) bool { return seed.Cmp(s.Default) == 0 })) {
		return errors.New("streams need the seed's logic, and one of them must be the default")
	}
	l := s.Logic
	if l == nil {
		return nil
	}
	if err := l.Check(); err != nil {
		return fmt.Errorf("the seed's logic: %w", err)
	}
	if len(l.Inputs) != 1 || l.Width(l.Inputs[0].Net) != s.Width || len(l.Registers)+len(l.Memories) > 0 || len(l.Outputs) < len(s.Rules) {
		return errors.New("the seed's logic must have the seed as its input, an output for each rule, and nothing stored")
	}
	for i, p := range l.Outputs {
		if net := n.Constant(p.Name); i < len(s.Rules) && l.Width(p.Net) != 1 || net != 0 && n.Width(net) != l.Width(p.Net) {
			return fmt.Errorf("the seed's logic gives %s the wrong width", p.Name)
		}
	}
	return nil
}
