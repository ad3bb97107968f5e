package stepper

import (
	"context"
	"errors"
	"math/big"

	"github.com/lfsrsim/lfsrsim/internal/view/inspect"
	"github.com/lfsrsim/lfsrsim/sim"
)

// A core is a simulator with its ports looked up. Its load input is a pulse, which falls
// after one clock; every other input holds.
type core struct {
	*sim.Sim
	subject                    *subject
	data                       *sim.Signal
	valid, load, enable, reset *sim.Signal // nil if the core has none

	feed *inspect.Feed // nil unless data is coming in
	fed  int64         // the words taken from it
}

func (s *subject) attach(simulator *sim.Sim) *core {
	port := func(name string) *sim.Signal {
		if name == "" {
			return nil
		}
		signal, _ := simulator.Signal(name) // the options that name a port also built it
		return signal
	}
	return &core{simulator, s, port(s.data), port(s.valid), port(s.load), port(s.enable), port(s.reset), nil, 0}
}

func (c *core) clone() *core {
	twin := c.subject.attach(c.Clone())
	twin.feed, twin.fed = c.feed, c.fed
	return twin
}

func high(s *sim.Signal) bool { return s != nil && s.Uint64() != 0 }

func (c *core) enabled() bool { return c.enable == nil || high(c.enable) }

func (c *core) inReset() bool {
	return c.reset != nil && high(c.reset) != c.subject.options.Reset.ActiveLow()
}

// steps reports whether the next clock moves the core on.
func (c *core) steps() bool { return c.enabled() && !c.inReset() && !high(c.load) }

// givesWord reports whether data holds a word that the next clock consumes. The enable of a core
// that takes data says nothing about its output.
func (c *core) givesWord() bool {
	return (c.valid == nil || high(c.valid)) && (c.steps() || c.subject.dataIn != "" && !c.inReset())
}

func (c *core) clock() {
	loading, taking := high(c.load), c.feed != nil && c.steps()
	c.Clock()
	if loading {
		c.load.SetBool(false)
	}
	if taking {
		c.fed++
		c.offer()
	}
}

// advance applies n clocks.
func (c *core) advance(ctx context.Context, n *big.Int) error {
	if c.feed != nil && c.steps() && c.feed.Len() < 0 && n.BitLen() > walkBits {
		return errors.New("a core that is taking data is clocked all the way, at most 2^32 cycles at a time")
	}
	walked := int64(0)
	for ; c.feed != nil && c.steps() && ctx.Err() == nil && (!n.IsInt64() || walked < n.Int64()); walked++ {
		c.clock()
	}
	if n = plus(n, -walked); n.Sign() == 0 || ctx.Err() != nil {
		return ctx.Err()
	}
	// A jump compiles the netlist again, which a short walk does not repay.
	if n.IsInt64() && n.Int64() <= 2*stride {
		for i := n.Int64(); i > 0 && ctx.Err() == nil; i-- {
			c.clock()
		}
		return ctx.Err()
	}
	if c.clock(); c.feed != nil && c.steps() { // a load held it up
		return c.advance(ctx, plus(n, -1))
	}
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
