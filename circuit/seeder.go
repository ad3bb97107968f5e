package circuit

import (
	"fmt"
	"math/bits"
)

// A seeder is the part of a Mersenne Twister core that fills the state, and its control.
type seeder struct {
	word   Net // the next word of the seeding recurrence
	shift  Net // moves the state one word
	seeded Net // the state is full, so new words come from the twist
	valid  Net
}

// newSeeder computes f * (x ^ x >> (w-2)) + i. The product is a tree of registered adders,
// one for each nonzero digit of f in signed binary. Its input holds still while it settles.
func (t Twister) newSeeder(c *core, newest Net) seeder {
	no, indexWidth := c.Uint(1, 0), bits.Len(uint(t.N))
	first := c.Uint(indexWidth, 1)
	index := c.Register("index", indexWidth, first, "of the word being seeded")
	s := seeder{seeded: c.Register("seeded", 1, no, ""), valid: c.Register("running", 1, no, "")}
	primed := c.Register("primed", 1, no, "the first twisted word is in newest")

	mixed := c.Register("mixed", t.W, 0, fmt.Sprintf("newest XOR newest >> %d, which the adders below multiply by %d (%#[2]x)", t.W-2, t.F))
	seeding := c.Not(s.seeded)
	c.Draft().Nodes[seeding].SavesPower = true
	c.Update(mixed, seeding, c.Xor(newest, c.Shift(newest, 2-t.W)))
	plus, minus := []term{{net: c.Resize(index, t.W), indexed: true}}, []term(nil)
	for shift, f := 0, t.F; f != 0 && shift < t.W; shift, f = shift+1, f>>1 {
		digit := term{net: c.Slice(mixed, 0, t.W-shift), shift: shift, depth: 1, times: 1 << shift}
		switch f & 3 {
		case 1:
			plus = append(plus, digit)
		case 3:
			minus, f = append(minus, digit), f+1
		}
	}
	total := c.adderTree("plus", plus)
	if minus != nil {
		taken := c.adderTree("minus", minus)
		total = c.combine("seed_word", total, taken, c.Sub)
		word := &c.Draft().Nodes[total.net]
		word.HDLName, word.Comment = "", fmt.Sprintf("mixed * %#x + index", t.F)
	}
	s.word = total.net

	period := total.depth + 1
	start := c.Uint(period, 1)
	phase := c.Register("phase", period, start, "a token that goes round once for each word, until the core is running")
	tick := c.Top(phase, 1)
	c.driveWhen(phase, start, 0, 0, c.Concat(c.Slice(phase, 0, period-1), c.And(tick, c.Not(primed))))
	c.driveWhen(index, first, 0, tick, c.Add(index, first))
	last := c.Name(c.Equal(index, c.Uint(indexWidth, uint64(t.N-1))), "last_word", "")
	c.driveWhen(s.seeded, no, 0, tick, c.Or(s.seeded, last))
	c.driveWhen(primed, no, 0, tick, s.seeded)
	c.driveWhen(s.valid, no, 0, tick, primed)
	s.shift = c.Name(c.Or(tick, c.All(c.en, s.valid)), "shift", "")
	c.Draft().Latency = (t.N + 1) * period
	return s
}

// A term is a net shifted left, which is right this many clocks after the input changes.
type term struct {
	net          Net
	shift, depth int

	times   uint64 // the multiple of mixed that it holds
	indexed bool   // plus index
}

// adderTree adds terms that are in rising order of shift, a register after each adder.
func (c *core) adderTree(name string, terms []term) term {
	if len(terms) == 1 {
		return terms[0]
	}
	half := len(terms) / 2
	return c.combine(name, c.adderTree(name+"0", terms[:half]), c.adderTree(name+"1", terms[half:]), c.Add)
}

// combine registers x op y, where y is shifted at least as far. Bits of x below y need no adder.
func (c *core) combine(name string, x, y term, op func(x, y Net) Net) term {
	below := y.shift - x.shift
	z := term{shift: x.shift, depth: max(x.depth, y.depth) + 1, times: x.times + y.times, indexed: x.indexed}
	title, comment := fmt.Sprintf("mixed_times_%x", z.times), fmt.Sprintf("mixed * %#x", z.times)
	if z.indexed {
		title, comment = title+"_index", comment+" + index"
	} else if z.shift > 0 {
		comment += fmt.Sprintf(", from bit %d up", z.shift)
	}
	result := op(c.Top(x.net, c.Builder.Width(y.net)), y.net)
	if below > 0 {
		result = c.Concat(result, c.Slice(x.net, 0, below))
	}
	z.net = c.Register(name, c.Builder.Width(result), 0, comment)
	c.Draft().Nodes[z.net].HDLName = title
	c.Update(z.net, 0, result)
	return z
}
