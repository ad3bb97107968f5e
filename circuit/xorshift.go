package circuit

import (
	"fmt"
	"math/big"

	"github.com/lfsrsim/lfsrsim/circuit/internal/logic"
	"github.com/lfsrsim/lfsrsim/gf2"
)

// An Xorshift XORs a word with three shifted copies of itself in turn. With a multiplier it is
// xorshift*.
type Xorshift struct {
	Width      int
	Shifts     [3]int // left if positive, right if negative
	Multiplier uint64 // scrambles the output; 0 for none
}

func (x Xorshift) step(b *logic.Builder, word Net, prefix string) Net {
	for i, n := range x.Shifts {
		if word = b.Xor(word, b.Shift(word, n)); i < 2 {
			b.WireIn(prefix, fmt.Sprint("mix", i+1), word)
		}
	}
	return word
}

// onlyZeroSticks reports whether the step plus the identity is invertible.
func (x Xorshift) onlyZeroSticks() bool {
	b, m := logic.NewBuilder(ResetNone), gf2.Identity(x.Width)
	for i := range x.Width {
		m.Row(i).Xor(gf2.VectorFromWords(x.Width, []uint64{b.Value(x.step(b, b.Uint(x.Width, 1<<i), "")).Uint64()}))
	}
	return m.Rank() == x.Width
}

// Generator builds the core that starts from state.
func (x Xorshift) Generator(state uint64, o Options) (*Netlist, error) {
	if x.Width != 32 && x.Width != 64 {
		return nil, fmt.Errorf("an xorshift word has 32 or 64 bits, not %d", x.Width)
	}
	m := wordMachine{width: x.Width, names: []string{"state"}, step: oneWord(x.step), lockUps: "a state of all zeros"}
	m.stuck = func(b *logic.Builder, state []Net) Net { return b.IsZero(state[0]) }
	m.rules = func(c *core) { c.forbidValue(0, x.Width, new(big.Int)) }
	if !x.onlyZeroSticks() {
		m.rules = m.forbidFixedPoints
		m.lockUps = "a state that steps to itself"
		m.stuck = func(b *logic.Builder, state []Net) Net {
			return b.Equal(b.Name(x.step(b, state[0], "guard"), "guard_next", ""), state[0])
		}
	}
	if x.Multiplier == 0 {
		return m.generator([]uint64{state}, o)
	}
	return x.scrambled(m, state, o)
}

// scrambled pipelines the multiplier, which is outside the loop: half-word products in one
// stage, and their sum in the next.
func (x Xorshift) scrambled(m wordMachine, state uint64, o Options) (*Netlist, error) {
	c, err := m.start([]uint64{state}, o)
	if err != nil {
		return nil, err
	}
	m.names = []string{"x"}
	words, lockedUp := m.registers(c)
	p := c.newPipeline(3, lockedUp)
	word, half := words[0], x.Width/2
	p.drive(word, c.seed, c.Name(x.step(c.Builder, word, "x"), "x_d", ""))

	low, high := c.Slice(word, 0, half), c.Top(word, half)
	mLow, mHigh := x.Multiplier&(1<<half-1), x.Multiplier>>half
	lowLow := p.stage("low_low", c.Mul(c.Resize(low, x.Width), c.Uint(x.Width, mLow)), fmt.Sprintf("the low halves of x and of %#x, multiplied", x.Multiplier))
	lowHigh := p.stage("low_high", c.Mul(low, c.Uint(half, mHigh)), "the low half of x times the high half of that")
	highLow := p.stage("high_low", c.Mul(high, c.Uint(half, mLow)), "the high half of x times the low half of that")
	upper := c.Name(c.Add(c.Top(lowLow, half), c.Add(lowHigh, highLow)), "upper", "")
	data := p.stage("product", c.Concat(upper, c.Slice(lowLow, 0, half)), "x times the multiplier")

	exposed := p.stage("state", p.stage("x_delay2", p.stage("x_delay1", word, ""), ""), "x at the start of the current word")
	if o.Inspect {
		c.Keep(exposed)
	}
	return c.finish(data, p.valid, exposed)
}
