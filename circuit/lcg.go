package circuit

import (
	"math/bits"

	"github.com/lfsrsim/lfsrsim/circuit/internal/logic"
)

// An LCG is x = A x + C modulo 2^Width.
type LCG struct {
	Width int
	A, C  uint64
}

// Generator builds the core that starts from state.
func (l LCG) Generator(state uint64, o Options) (*Netlist, error) {
	constant := func(b *logic.Builder, name string, value uint64) Net {
		if net := b.Draft().Constant(name); net != 0 {
			return net
		}
		return b.Name(b.Uint(l.Width, value), name, "")
	}
	step := func(b *logic.Builder, x Net, _ string) Net {
		product := b.Mul(x, constant(b, "multiplier", l.A))
		if l.C == 0 {
			return product
		}
		return b.Add(product, constant(b, "increment", l.C))
	}
	m := wordMachine{width: l.Width, names: []string{"state"}, step: oneWord(step)}
	// x = -C has a solution unless A-1 has more factors of two than C.
	if min(bits.TrailingZeros64(l.A-1), l.Width) <= bits.TrailingZeros64(l.C) {
		m.lockUps = "a state that steps to itself"
		m.stuck = func(b *logic.Builder, state []Net) Net {
			return b.Equal(b.Name(step(b, state[0], ""), "guard_next", ""), state[0])
		}
		m.rules = m.forbidFixedPoints
	}
	return m.generator([]uint64{state}, o)
}
