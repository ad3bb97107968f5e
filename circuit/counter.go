package circuit

import (
	"fmt"
	"math/big"

	"github.com/lfsrsim/lfsrsim/internal/setting"
)

// Counter builds a register that starts again from state after it has reached terminal, and
// whose output tick is high while it is there. Before is the state one step earlier.
func (l LFSR) Counter(state, before, terminal *big.Int, o Options) (*Netlist, error) {
	if l.Width > 1 || l.Step > 1 {
		return nil, setting.Errorf("a counter moves one step a clock; drop {width}")
	}
	r, c, err := l.start(state, o, lfsrCounter)
	if err != nil {
		return nil, err
	}
	init := c.Name(c.Const(r.degree, state), "first_state", "")
	register := c.Register("state", r.degree, init, r.describe())
	tick := c.Register("at_end", 1, c.Uint(1, 0), "the state is the terminal one; found a step early, for speed")
	_, next := r.advance(c.Builder, register, "feedback")
	c.drive(register, c.seed, 0, c.Name(c.Mux(tick, init, next), "state_d", ""))
	var loaded Net
	if c.Load {
		c.describeSeed(r.degree, state, "the state of the register")
		c.seeding.Rules = []string{"must be one of the count's states"}
		loaded = c.Name(c.Equal(c.seed, c.Name(c.Const(r.degree, terminal), "terminal_state", "")), "seed_at_end", "")
	}
	c.drive(tick, loaded, 0, c.Name(c.Equal(register, c.Name(c.Const(r.degree, before), "next_to_last", "")), "at_end_d", ""))
	c.output(portTick, tick)
	c.note("Timing", fmt.Sprintf("tick is high while the state is 0x%X, the last of the count, and stays high through a stall.", terminal))
	c.note("Upset", "A state outside the count runs on until it meets the count; a lock-up state never does.")
	return c.finishPorts(register)
}
