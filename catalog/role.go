package catalog

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/lfsrsim/lfsrsim/circuit"
	"github.com/lfsrsim/lfsrsim/internal/limbs"
	"github.com/lfsrsim/lfsrsim/internal/number"
	"github.com/lfsrsim/lfsrsim/internal/setting"
	"github.com/lfsrsim/lfsrsim/software"
	"github.com/lfsrsim/lfsrsim/software/theory"
)

// A Role is what a core does with its sequence. Only a single LFSR has any but the first.
type Role string

// The roles. A CRC design always has the last.
const (
	Generator   Role = "generator"
	Checker     Role = "checker"
	Scrambler   Role = "scrambler"
	Descrambler Role = "descrambler"
	Counter     Role = "counter"
	Checksum    Role = "crc"
)

// A role is a register's Role, and what that needs.
type role struct {
	kind     Role
	selfSync bool
	history  *big.Int    // a self-synchronising scrambler's state
	others   []*Design   // further patterns
	count    *big.Int    // a counter's length
	last     [2]*big.Int // and its last two states
}

func (m *role) chooseRole(r *request) error {
	m.kind, m.count = cmp.Or(r.Role, Generator), r.Count
	scrambles := m.kind == Scrambler || m.kind == Descrambler
	m.selfSync = scrambles && *cmp.Or(r.SelfSync, &r.selfSync)
	switch {
	case !scrambles && m.kind != Generator && m.kind != Checker && m.kind != Counter:
		return fmt.Errorf("unknown role %q", m.kind)
	case r.SelfSync != nil && !scrambles:
		return setting.Errorf("{self-sync} needs {role} scrambler or descrambler")
	case (r.Count != nil) != (m.kind == Counter):
		return setting.Errorf("{role} counter and {count} go together; or let lfsrsim pick the register, with the design counter:n=1000")
	case r.Patterns != nil && m.kind != Generator && m.kind != Checker:
		return setting.Errorf("{patterns} applies to a generator or a checker")
	case r.Stream != nil && m.kind != Generator:
		return setting.Errorf("{stream} applies only to a generator")
	case m.selfSync:
		return r.only("a self-synchronising scrambler", "width", "lsb-first", "state", "seed", "role", "self-sync")
	case m.kind == Checker:
		return r.only("a checker, which finds the phase by itself,", "form", "xnor", "invert", "lsb-first", "width", "output", "shift", "role", "patterns")
	}
	return nil
}

func (m *register) prepareRole(r *request) error {
	n := m.config.Feedback.Degree()
	if m.selfSync {
		if m.history = cmp.Or(m.history, limbs.Ones(n)); m.history.BitLen() > n {
			return fmt.Errorf("the state needs %d bits, but the register has %d; give a state that fits", m.history.BitLen(), n)
		}
	}
	for _, text := range r.Patterns {
		d, err := Parse(r.ctx, text, Options{})
		if err == nil {
			if _, _, ok := d.LFSR(); !ok || d.Role() != Generator {
				return setting.Errorf("{patterns}: %s is not a single free-running LFSR; give one such as prbs15", d.name)
			}
			d, err = Parse(r.ctx, text, Options{Width: m.config.Width, LSBFirst: &m.config.LSBFirst})
		}
		if err != nil {
			return setting.Errorf("{patterns}: %w", err)
		}
		m.others = append(m.others, d)
	}
	if m.kind == Counter {
		return m.findTerminal(r)
	}
	return nil
}

func (m *register) findTerminal(r *request) error {
	a, err := theory.Analyze(r.ctx, m.config.Feedback)
	if err != nil {
		return err
	}
	g := m.generator().(*software.LFSR)
	remedy := "the design counter:n=" + abbreviate(m.count.String()) + " picks a register that is long enough"
	switch period := a.Order(g.MinimalPolynomial()); {
	case m.count.Cmp(bigOne) <= 0:
		return errors.New("the count must be at least 2")
	case period == nil:
		return errors.New("the register's period is not proven, so it cannot be trusted to count; " + remedy)
	case m.count.Cmp(period) > 0:
		return fmt.Errorf("the count is over the register's period of %s; %s", abbreviate(period.String()), remedy)
	}
	for i, steps := range []*big.Int{new(big.Int).Sub(m.count, big.NewInt(2)), bigOne} {
		if err := g.Jump(r.ctx, steps); err != nil {
			return err
		}
		m.last[i] = g.Register()
	}
	return nil
}

func (m *register) circuit(o circuit.Options) (*circuit.Netlist, error) {
	l := circuit.LFSR(m.config)
	patterns := []circuit.Pattern{{LFSR: l, State: m.state}}
	for _, d := range m.others {
		config, state, _ := d.LFSR()
		patterns = append(patterns, circuit.Pattern{LFSR: circuit.LFSR(config), State: state})
	}
	switch {
	case m.kind == Checker:
		return circuit.Checker(patterns, o)
	case m.kind == Counter:
		return l.Counter(m.state, m.last[0], m.last[1], o)
	case m.selfSync:
		return l.SelfSyncScrambler(m.history, m.kind == Descrambler, o)
	case m.kind != Generator:
		return l.Scrambler(m.state, o)
	case m.others != nil:
		return circuit.PatternGenerator(patterns, o)
	}
	return l.Generator(m.state, o)
}

// describeRole reports whether it has said all, as it has if the register does not run freely.
func (m *register) describeRole(info *Info) bool {
	switch {
	case m.selfSync:
		line, terms := map[Role]string{Scrambler: "out", Descrambler: "in"}[m.kind], "out[n] = in[n]"
		for _, tap := range tapsOf(m.config.Feedback) {
			terms += fmt.Sprintf(" ^ %s[n-%d]", line, tap)
		}
		info.brief("Role", "self-synchronising "+string(m.kind))
		info.setRecurrence(terms)
		info.brief("Bit order", map[bool]string{true: "the earliest in bit 0", false: "the earliest on top"}[m.config.LSBFirst])
		info.brief("State", number.Hex(m.history))
		return true
	case m.kind == Counter:
		info.brief("Role", fmt.Sprintf("counter of %v steps, from state %s to terminal state %s", m.count, number.Hex(m.state), number.Hex(m.last[1])))
	case m.kind == Checker:
		info.brief("Role", "checker")
	case m.kind != Generator:
		info.brief("Role", "additive "+string(m.kind)+": data is data_in XOR this sequence")
	}
	if m.others != nil {
		names := []string{"0 is this one, as is any value not listed"}
		for i, d := range m.others {
			names = append(names, fmt.Sprint(i+1, " is ", d.name))
		}
		info.brief("Patterns", strings.Join(names, "; "))
	}
	return false
}

// Role returns what the design's core does.
func (d *Design) Role() Role {
	switch m := d.model.(type) {
	case *register:
		return m.kind
	case *checksum:
		return Checksum
	}
	return Generator
}

// Patterns returns the design, and then any others that its core can switch to.
func (d *Design) Patterns() []*Design {
	if m, ok := d.model.(*register); ok {
		return append([]*Design{d}, m.others...)
	}
	return []*Design{d}
}

// SelfSync returns a new model of the design's scrambler, if it is a self-synchronising one.
func (d *Design) SelfSync() (*software.SelfSync, bool) {
	if m, ok := d.model.(*register); ok && m.selfSync {
		return software.NewSelfSync(m.config.Feedback, m.history), true
	}
	return nil, false
}

// Count returns the length of the design's counter, or nil if it is not one.
func (d *Design) Count() *big.Int {
	if m, ok := d.model.(*register); ok && m.count != nil {
		return new(big.Int).Set(m.count)
	}
	return nil
}
