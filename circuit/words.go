package circuit

import (
	"fmt"
	"math/bits"

	"github.com/lfsrsim/lfsrsim/circuit/internal/logic"
)

// A wordMachine is a generator whose state is a few words that step in one clock, and whose
// output is made from the words after the step.
type wordMachine struct {
	width   int
	names   []string
	step    func(b *logic.Builder, i int, x Net, prefix string) Net // prefix is "" for logic on constants
	stuck   func(b *logic.Builder, state []Net) Net                 // nil if no state locks up
	lockUps string                                                  // what they are, for the header
}

func (m wordMachine) start(state []uint64, o Options) (*core, error) {
	if len(state) != len(m.names) || m.width < 1 || m.width > 64 {
		return nil, fmt.Errorf("the reset state needs %d words of 1 to 64 bits", len(m.names))
	}
	for _, word := range state {
		if bits.Len64(word) > m.width {
			return nil, fmt.Errorf("the reset word %#x does not fit %d bits", word, m.width)
		}
	}
	c, err := newCore(wordGenerator, o, m.width*len(state))
	if err == nil {
		c.noteLockUp(m.lockUps)
	}
	return c, err
}

func (m wordMachine) seedWord(c *core, i int) Net {
	if !c.Load {
		return 0
	}
	return c.Slice(c.seed, i*m.width, m.width)
}

// registers adds the state words, and the condition for recovery if there is to be one.
func (m wordMachine) registers(c *core, state []uint64, suffix string) (words []Net, lockedUp Net) {
	for i, name := range m.names {
		words = append(words, c.Register(name+suffix, m.width, c.Name(c.Uint(m.width, state[i]), "reset_"+name+suffix, ""), ""))
	}
	if c.Recover && m.stuck != nil {
		lockedUp = c.Name(m.stuck(c.Builder, words), "locked_up"+suffix, "")
	}
	return words, lockedUp
}

// generator builds the core whose data is the XOR of the stepped words.
//
// For speed it holds the words already stepped, so that data does not wait for the step. A
// load passes through the same step logic. The state itself is then kept only if needed.
func (m wordMachine) generator(state []uint64, o Options) (*Netlist, error) {
	c, err := m.start(state, o)
	if err != nil {
		return nil, err
	}
	words, lockedUp := m.registers(c, state, "")
	stepped := make([]Net, len(words))
	for i, name := range m.names {
		seed := m.seedWord(c, i)
		if o.Optimize != OptimizeSpeed {
			stepped[i] = c.Name(m.step(c.Builder, i, words[i], name), name+"_d", "")
		} else {
			first := c.Name(c.Folded(m.step(c.Builder, i, c.Uint(m.width, state[i]), "")), "first_"+name, "")
			stepped[i] = c.Register(name+"_ahead", m.width, first, name+" one step on")
			from := stepped[i]
			if c.Load {
				from = c.Name(c.Mux(c.load, seed, from), name+"_from", "")
			}
			next := c.Name(m.step(c.Builder, i, from, name), name+"_ahead_d", "")
			c.drive(stepped[i], next, lockedUp, next)
		}
		c.drive(words[i], seed, lockedUp, stepped[i])
	}
	if o.Inspect {
		c.Keep(words...)
	}
	return c.finish(c.Xor(stepped[0], stepped[1:]...), 0, c.Words(words...))
}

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
	m.step = func(b *logic.Builder, i int, z Net, _ string) Net {
		c := t.Components[i]
		fresh := t.Width - c.K + c.S
		return b.Concat(b.Slice(z, t.Width-c.K, c.K-c.S), b.Xor(b.Top(z, fresh), b.Slice(z, c.K-c.S-c.Q, fresh)))
	}
	m.stuck = func(b *logic.Builder, state []Net) Net {
		zero := make([]Net, len(state))
		for i, z := range state {
			zero[i] = b.Name(b.IsZero(b.Top(z, t.Components[i].K)), m.names[i]+"_stuck", "")
		}
		return b.Or(zero[0], zero[1:]...)
	}
	if len(m.names) == 0 {
		return nil, fmt.Errorf("a combined Tausworthe generator needs a component")
	}
	return m.generator(state, o)
}

// An LCG is x = A x + C modulo 2^Width.
type LCG struct {
	Width int
	A, C  uint64
}

// Generator builds the core that starts from state.
func (l LCG) Generator(state uint64, o Options) (*Netlist, error) {
	m := wordMachine{width: l.Width, names: []string{"state"}}
	m.step = func(b *logic.Builder, _ int, x Net, prefix string) Net {
		product := b.Mul(x, b.WireIn(prefix, "multiplier", b.Uint(l.Width, l.A)))
		if l.C == 0 {
			return product
		}
		return b.Add(b.WireIn(prefix, "product", product), b.WireIn(prefix, "increment", b.Uint(l.Width, l.C)))
	}
	// x = -C has a solution unless A-1 has more factors of two than C.
	if min(bits.TrailingZeros64(l.A-1), l.Width) <= bits.TrailingZeros64(l.C) {
		m.lockUps = "a state that steps to itself"
		m.stuck = func(b *logic.Builder, state []Net) Net { return b.Equal(m.step(b, 0, state[0], ""), state[0]) }
	}
	return m.generator([]uint64{state}, o)
}
