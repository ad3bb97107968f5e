package circuit

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/lfsrsim/lfsrsim/circuit/internal/logic"
)

// A CombinedTausworthe is the XOR of Tausworthe components, each kept in one word.
type CombinedTausworthe struct {
	Width      int
	Components []TauswortheComponent
}

// A TauswortheComponent is the trinomial x^K + x^Q + 1, moved S bits at a time.
type TauswortheComponent struct{ K, Q, S int }

// Generator builds the core that starts from state, one word for each component.
func (t CombinedTausworthe) Generator(state []uint64, o Options) (*Netlist, error) {
	m := wordMachine{width: t.Width, lockUps: "a state in which the top k bits of a component are all zero"}
	for i, c := range t.Components {
		if c.Q < 1 || c.K > t.Width || c.S < 1 || t.Width-c.K > c.K-c.Q-c.S {
			return nil, fmt.Errorf("component %d does not fit a word of %d bits", i+1, t.Width)
		}
		m.names = append(m.names, fmt.Sprint("z", i+1))
	}
	// A word holds consecutive bits of the sequence, the earliest on top. The top k move up s
	// places, and each bit below them is the XOR of the bits k and k-q places earlier.
	m.step = func(b *logic.Builder, state []Net, _ []string) (next []Net) {
		for i, c := range t.Components {
			z, fresh := state[i], t.Width-c.K+c.S
			next = append(next, b.Concat(b.Slice(z, t.Width-c.K, c.K-c.S), b.Xor(b.Top(z, fresh), b.Slice(z, c.K-c.S-c.Q, fresh))))
		}
		return next
	}
	m.stuck = func(b *logic.Builder, state []Net) Net {
		zero := make([]Net, len(state))
		for i, z := range state {
			zero[i] = b.Name(b.IsZero(b.Top(z, t.Components[i].K)), m.names[i]+"_stuck", "")
		}
		return b.Or(zero[0], zero[1:]...)
	}
	m.rules = func(c *core) {
		for i, component := range t.Components {
			c.forbidValue((i+1)*t.Width-component.K, component.K, new(big.Int))
		}
		if slices.ContainsFunc(t.Components, func(c TauswortheComponent) bool { return c.K < t.Width }) {
			c.seeding.Layout += "; each word's bits below those of its rule have no effect"
		}
	}
	if len(m.names) == 0 {
		return nil, fmt.Errorf("a combined Tausworthe generator needs a component")
	}
	return m.generator(state, o)
}
