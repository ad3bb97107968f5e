package stepper

import (
	"context"
	"errors"
	"math/big"

	"github.com/lfsrsim/lfsrsim/sim"
)

// A core is a simulator with its ports looked up. Its load input is a pulse, which falls
// after one clock; every other input holds.
type core struct {
	*sim.Sim
	subject           *subject
	data, valid, load *sim.Signal
	enable, reset     *sim.Signal // nil if the core has none
}

func (s *subject) attach(simulator *sim.Sim) *core {
	port := func(name string) *sim.Signal {
		if name == "" {
			return nil
		}
		signal, _ := simulator.Signal(name) // the options that name a port also built it
		return signal
	}
	return &core{simulator, s, port(s.data), port(s.valid), port(s.load), port(s.enable), port(s.reset)}
}

func (c *core) clone() *core { return c.subject.attach(c.Clone()) }

func high(s *sim.Signal) bool { return s.Uint64() != 0 }

func (c *core) enabled() bool { return c.enable == nil || high(c.enable) }

func (c *core) inReset() bool {
	return c.reset != nil && high(c.reset) != c.subject.options.Reset.ActiveLow()
}

// givesWord reports whether the next clock consumes the word on data.
func (c *core) givesWord() bool { return high(c.valid) && c.enabled() && !c.inReset() && !high(c.load) }

func (c *core) clock() {
	loading := high(c.load)
	c.Clock()
	if loading {
		c.load.SetBool(false)
	}
}

// advance applies n clocks.
func (c *core) advance(ctx context.Context, n *big.Int) error {
	if n.Sign() == 0 {
		return nil
	}
	// A jump compiles the netlist again, which a short walk does not repay.
	if n.IsInt64() && n.Int64() <= 2*stride {
		for i := n.Int64(); i > 0 && ctx.Err() == nil; i-- {
			c.clock()
		}
		return ctx.Err()
	}
	c.clock()
	return c.Jump(ctx, plus(n, -1))
}

// A moment is the core at one cycle. One that a timeline holds is only ever cloned: even
// reading a signal writes to its simulator, and a cancelled job may still be running.
type moment struct {
	cycle *big.Int
	live  *core
	twin  *core // has had the same inputs but no flips; nil before the first flip
}

func (m moment) clone() moment {
	m.live = m.live.clone()
	if m.twin != nil {
		m.twin = m.twin.clone()
	}
	return m
}

func (m moment) cores() []*core {
	if m.twin == nil {
		return []*core{m.live}
	}
	return []*core{m.live, m.twin}
}

// drive sets an input of both copies.
func (m moment) drive(port string, value *big.Int) (err error) {
	for _, c := range m.cores() {
		err = errors.Join(err, c.Set(port, value))
	}
	return err
}

// advanceTo moves on to a later cycle with the inputs held.
func (m *moment) advanceTo(ctx context.Context, cycle *big.Int) error {
	for _, c := range m.cores() {
		if err := c.advance(ctx, minus(cycle, m.cycle)); err != nil {
			return err
		}
	}
	m.cycle = cycle
	return nil
}

func plus(x *big.Int, n int64) *big.Int { return new(big.Int).Add(x, big.NewInt(n)) }

func minus(x, y *big.Int) *big.Int { return new(big.Int).Sub(x, y) }
