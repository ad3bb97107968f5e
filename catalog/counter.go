package catalog

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"

	"github.com/lfsrsim/lfsrsim/circuit"
	"github.com/lfsrsim/lfsrsim/internal/number"
	"github.com/lfsrsim/lfsrsim/internal/setting"
	"github.com/lfsrsim/lfsrsim/software"
	"github.com/lfsrsim/lfsrsim/software/theory"
)

func buildCounter(r *request) (model, error) {
	r.params.need("n")
	if r.Count != nil || cmp.Or(r.Role, Counter) != Counter {
		return nil, setting.Errorf("this design is already a counter of n steps; drop {count} and {role}")
	}
	if r.Role, r.Count = Counter, r.params.big("n", 1024, 2); r.params.err != nil {
		return nil, r.params.err
	}
	p, err := theory.Sparsest(r.ctx, max(2, r.Count.BitLen()))
	if err != nil {
		return nil, err
	}
	return newRegister(r, software.LFSRConfig{Feedback: p}, nil)
}

var errCountAlone = setting.Errorf("{role} counter and {count} go together; or let lfsrsim pick the register, with the design counter:n=1000")

func (m *register) checkCounter(r *request) error {
	if m.count = r.Count; m.count == nil {
		return errCountAlone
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

func (m *register) buildCounter(o circuit.Options) (*circuit.Netlist, error) {
	return circuit.LFSR(m.config).Counter(m.state, m.last[0], m.last[1], o)
}

func (m *register) describeCounter(info *Info) bool {
	info.brief("Role", fmt.Sprintf("counter of %v steps, from state %s to terminal state %s", m.count, number.Hex(m.state), number.Hex(m.last[1])))
	return false
}

// Count returns the length of the design's counter, or nil if it is not one.
func (d *Design) Count() *big.Int {
	if m, ok := d.model.(*register); ok && m.count != nil {
		return new(big.Int).Set(m.count)
	}
	return nil
}
