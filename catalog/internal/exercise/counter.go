package exercise

import (
	"context"
	"math/big"

	"github.com/lfsrsim/lfsrsim/circuit"
	"github.com/lfsrsim/lfsrsim/circuit/netlist"
	"github.com/lfsrsim/lfsrsim/internal/limbs"
	"github.com/lfsrsim/lfsrsim/internal/number"
	"github.com/lfsrsim/lfsrsim/internal/script"
	"github.com/lfsrsim/lfsrsim/software"
)

// A Counter's model is an ordinary number. Its register is followed only for the state port.
type Counter struct {
	Sequence
	Count *big.Int
}

func (Counter) sparse() {}

// longestCount is the most that a bench waits for unless its main run is longer. Three such
// counts take a minute or two in an HDL simulator.
const longestCount = 1 << 22

var tickPort = netlist.Last.Of(netlist.Out)

type counter struct {
	*player
	Counter
	left     *big.Int // steps to the terminal state
	register software.Generator
	drawn    map[*load]int64 // and from each seed that was drawn
}

func (r Counter) start(p *player) model {
	p.sequence = r.Sequence
	return &counter{player: p, Counter: r, drawn: map[*load]int64{}}
}

func (c *counter) restart(l *load) {
	if c.left, c.register = new(big.Int).Sub(c.Count, big.NewInt(1)), c.Start(); l != nil {
		c.left, c.register = big.NewInt(c.drawn[l]), l.generator
	}
}

func jump(g software.Generator, steps *big.Int) {
	_ = g.Jump(context.Background(), steps) // an LFSR's fails only if it is negative or cancelled
}

// draw returns a state so near the end that tick shows soon whether it was loaded.
func (c *counter) draw() *load { return c.before(c.rng.Int64N(max(brief, c.depth()))) }

// before returns the load of the state that is some steps from the end, or else the first.
func (c *counter) before(left int64) *load {
	if c.Count.IsInt64() {
		left = min(left, c.Count.Int64()-1)
	}
	l := &load{generator: c.Start()}
	jump(l.generator, new(big.Int).Sub(c.Count, big.NewInt(left+1)))
	l.seed, c.drawn[l] = limbs.Int(l.generator.State()), left
	return l
}

func (c *counter) present(controls) {
	c.expect(tickPort, level(c.left.Sign() == 0))
	c.expectState(func() *big.Int { return limbs.Int(c.register.State()) })
}

func (c *counter) clock(enabled bool) bool {
	if enabled && c.left.Sign() == 0 {
		c.restart(nil)
	} else if enabled {
		c.left.Sub(c.left, big.NewInt(1))
		c.register.Fill(make([]uint64, 1))
	}
	return enabled
}

func (c *counter) quiet() (int64, bool) {
	switch {
	case c.options.ExposeState && c.plain < 4*c.Depth: // every bit of the state must be seen to move
		return 0, true
	case c.left.IsInt64():
		return c.left.Int64(), true
	}
	return 1 << 62, true
}

func (c *counter) skip(cycles int64) {
	c.expect(tickPort, low)
	c.left.Sub(c.left, big.NewInt(cycles))
	jump(c.register, big.NewInt(cycles))
}

const phaseCount script.Phase = "whole counts"

const goalCount = "a whole count"

// toTick runs to the terminal state, and stalls there.
func (c *counter) toTick() {
	c.run(c.left.Int64(), true)
	if !c.options.NoEnable {
		c.cycle(controls{})
		c.cycle(controls{})
	}
}

// pursue has to make a few counts show everything, since only tick tells what a control did.
func (c *counter) pursue() {
	if c.options.Load {
		c.pursueLoads()
	}
	if !c.Count.IsInt64() || c.Count.Int64() > max(longestCount, c.Words) {
		c.giveUp()
		return
	}
	// A reset hides whether the one before it worked, so each needs a count of its own.
	resets := []controls{{reset: true, en: true}, {reset: true}}
	if c.options.Reset.Async() {
		resets[1] = pulse // which does all that it would with an edge
	} else if c.options.Reset == circuit.ResetNone {
		resets = []controls{{}}
	}
	for i, reset := range resets {
		c.Phase = phaseCount
		if c.run(c.Depth, true); c.left.Int64() == c.Count.Int64()-1 {
			c.run(1, true) // off the state that a reset gives
		}
		c.cycle(reset)
		c.run(1, true)
		c.ignoredPulse()
		c.toTick()
		if c.ignoredPulse(); i == 0 {
			c.run(1, false)
			c.toTick() // which shows that the count started again by itself
		}
		c.cycle(reset)
		c.run(2, false)
	}
	c.check(goalCount, true)
}

// ignoredPulse gives a pulse that a synchronous reset must not heed.
func (c *counter) ignoredPulse() {
	if !c.options.Reset.Async() {
		c.pulse()
		c.Phase = phaseCount
	}
}

// pursueLoads starts near the end, where tick soon shows what a load or a reset did.
func (c *counter) pursueLoads() {
	c.Phase = script.Load
	for _, en := range []bool{false, true} {
		c.cycle(controls{en: en, load: c.before(0)})
		c.cycle(controls{en: en, load: c.before(3)})
		c.toTick()
		c.run(brief, true)
	}
	for _, reset := range c.resets() {
		for _, left := range []int64{0, 3} {
			c.cycle(controls{load: c.before(left)})
			c.reset(reset)
			c.run(brief, true)
		}
	}
}

// giveUp names what a count that is too long to wait for leaves unseen.
func (c *counter) giveUp() {
	tick, _ := c.netlist.Find(tickPort)
	goal := outputGoal(tick)
	if c.options.Load {
		goal = goalCount
		c.want(goal)
	}
	c.excuse(goal, "the count is %s clocks", number.Describe(c.Count))
	if c.options.Load || c.options.ExposeState {
		return
	}
	for _, input := range c.netlist.Inputs {
		c.want("the effect of " + input.Name)
	}
}
