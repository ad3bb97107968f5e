package circuit

import (
	"fmt"
	"math/big"
	"math/bits"
	"slices"

	"github.com/lfsrsim/lfsrsim/circuit/internal/logic"
)

// MRG32k3a is L'Ecuyer's combined multiple recursive generator:
//
//	x[n] = 1403580 x[n-2] -  810728 x[n-3] mod 2^32 - 209
//	y[n] =  527612 y[n-1] - 1370589 y[n-3] mod 2^32 - 22853
//
// Since 2^32 = c modulo 2^32 - c, a product is reduced by multiplying its high part by c and
// adding that to its low part. Inside the loops, words are left as they then are, a little
// over 32 bits; the last conditional subtraction is a pipeline stage outside them. The
// product for lag 3 is registered ahead of time. That leaves x a loop of two stages and y,
// with its lag of 1, a loop of one.
type MRG32k3a struct{}

// An mrgComponent is one of the two recurrences.
type mrgComponent struct {
	name     string
	c        uint64 // the modulus is 2^32 - c
	lag      int    // of the positive coefficient; the negative one has lag 3
	pos, neg uint64
}

var mrg32k3a = [2]mrgComponent{{"x", 209, 2, 1403580, 810728}, {"y", 22853, 1, 527612, 1370589}}

func (m mrgComponent) modulus() uint64 { return 1<<32 - m.c }

// mrgLatency is two clocks to shift the seed in, one to step, one to finish the reduction, and
// two to combine.
const mrgLatency = 6

// Generator builds the core that starts from state: x's three words, oldest first, then y's.
func (MRG32k3a) Generator(state [6]uint64, o Options) (*Netlist, error) {
	for i, word := range state {
		if m := mrg32k3a[i/3].modulus(); word >= m {
			return nil, fmt.Errorf("the reset word %d is not below its modulus, %d", word, m)
		}
	}
	c, err := newCore(wordGenerator, o, 6*32)
	if err != nil {
		return nil, err
	}
	c.noteLockUp("a state in which a component is all zeros")
	seed, _ := packWords(state[:], slices.Repeat([]int{32}, 6), make([]string, 6))
	c.seedParameter(6*32, seed, "six words of 32 bits, the first in the low bits: three of x1, oldest first, then three of x2. The core calls those x and y")
	for i, m := range mrg32k3a {
		m.forbidBadSeeds(c, 3*i)
	}
	if o.Load {
		c.note("Reduction", "A word on the seed port that is not below its modulus is reduced.")
	}
	// Recovery looks at stages that are built later, so its condition starts as a placeholder.
	var lockedUp Net
	if o.Recover {
		lockedUp = c.Uint(1, 0)
	}
	p := c.newPipeline(mrgLatency, lockedUp)
	var reduced [2]Net
	var exposed, stuck []Net
	for i, m := range mrg32k3a {
		newest, queue := m.loop(p, 3*i)
		over := c.Name(c.Sub(c.Resize(newest, 34), c.Name(c.Uint(34, m.modulus()), m.name+"_modulus", fmt.Sprint("2^32 - ", m.c))), m.name+"_less_m", "")
		history := []Net{p.stage(m.name+"_reduced", c.Mux(c.Top(over, 1), c.Slice(newest, 0, 32), c.Slice(over, 0, 32)), m.name+" modulo its modulus")}
		for k := range 5 {
			history = append(history, p.stage(fmt.Sprint(m.name, "_past", k+1), history[k], ""))
		}
		reduced[i], exposed = history[0], append(exposed, history[5], history[4], history[3])
		stuck = append(stuck,
			c.And(c.Not(c.Slice(p.filled, 0, 1)), c.IsZero(c.Concat(newest, queue[0], queue[1]))),
			c.And(p.valid, c.IsZero(c.Concat(history[:3]...))))
	}
	if o.Recover {
		c.Replace(lockedUp, Node{Op: OpOr, Width: 1, Args: stuck, Name: "locked_up"})
	}
	// x - y - 1 is negative exactly when m1 must be added, which includes x = y.
	gap := p.stage("gap", c.Add(c.Resize(reduced[0], 33), c.Not(c.Resize(reduced[1], 33))), "x - y - 1")
	offset := c.Name(c.Mux(c.Top(gap, 1), c.Uint(32, mrg32k3a[0].modulus()+1), c.Uint(32, 1)), "offset", "1, plus the modulus of x if the gap is negative")
	data := p.stage("word", c.Add(c.Slice(gap, 0, 32), offset), "x - y modulo m1, with m1 in place of 0")
	return c.finish(data, p.valid, c.Words(exposed...))
}

func (m mrgComponent) forbidBadSeeds(c *core, firstWord int) {
	c.forbidValue(32*firstWord, 3*32, new(big.Int))
	c.forbid(fmt.Sprintf("words of %s must be below %d", m.name, m.modulus()), func(b *logic.Builder, seed Net) Net {
		var over []Net
		for i := range 3 {
			sum := b.Add(b.Resize(b.Slice(seed, 32*(firstWord+i), 32), 33), b.Uint(33, m.c))
			over = append(over, b.Top(b.Name(sum, fmt.Sprint("seed_", m.name, i, "_test"), "carries unless the word is below the modulus"), 1))
		}
		return b.Or(over[0], over[1:]...)
	})
}

// loop builds one recurrence, and returns the register that holds its newest word. The seed
// enters that register a word at a time from a queue, which primes the stages behind it.
func (m mrgComponent) loop(p *pipeline, firstWord int) (newest Net, queue [2]Net) {
	seed := func(i int) Net {
		if !p.Load {
			return 0
		}
		return p.Slice(p.seed, 32*(firstWord+i), 32)
	}
	start := func(i, width int) Net {
		return p.fromSeed(fmt.Sprint("reset_", m.name, i), func(b *logic.Builder, seed Net) Net {
			return b.Resize(b.Slice(seed, 32*(firstWord+i), 32), width)
		})
	}
	newest = p.Register(m.name, 33, start(0, 33), "the newest word, below twice the modulus")
	for i := range queue {
		queue[i] = p.Register(fmt.Sprint(m.name, "_queue", i+1), 32, start(i+1, 32), "a word of the seed that is still to enter")
	}
	p.drive(queue[0], seed(1), queue[1])
	p.drive(queue[1], seed(2), p.Uint(32, 0))

	older := newest
	if m.lag == 1 {
		older = p.stage(m.name+"_older", newest, "")
	}
	// Subtracting from a multiple of the modulus keeps every value positive.
	bias := 2 * m.modulus() * m.neg
	largest := bias + 2*m.modulus()*m.pos
	width := bits.Len64(largest)
	times := func(x Net, a uint64, name string) Net {
		return p.Name(p.Mul(p.Resize(x, width), p.Uint(width, a)), m.name+name, fmt.Sprintf("the word of lag %d, times %d", map[uint64]int{m.pos: m.lag, m.neg: 3}[a], a))
	}
	lag3 := p.stage(m.name+"_lag3", p.Sub(p.Name(p.Uint(width, bias), m.name+"_bias", "a multiple of the modulus, which keeps the sum positive"), times(older, m.neg, "_negative")), "the term with lag 3")
	total := p.Add(times(newest, m.pos, "_positive"), lag3)
	if m.lag == 2 {
		total = p.stage(m.name+"_total", total, "")
	} else {
		p.Name(total, m.name+"_total", "")
	}
	for fold := 1; largest >= 2*m.modulus(); fold++ {
		largest = largest>>32*m.c + 1<<32 - 1
		width := bits.Len64(largest)
		high := p.Mul(p.Resize(p.Top(total, p.Builder.Width(total)-32), width), p.Uint(width, m.c))
		total = p.Add(high, p.Resize(p.Slice(total, 0, 32), width))
		p.Name(total, fmt.Sprint(m.name, "_fold", fold), fmt.Sprintf("reduced, since 2^32 = %d modulo 2^32 - %[1]d", m.c))
	}
	var loaded Net
	if p.Load {
		loaded = p.Resize(seed(0), 33)
	}
	p.drive(newest, loaded, p.Name(p.Mux(p.Slice(p.filled, 1, 1), total, p.Resize(queue[0], 33)), m.name+"_d", ""))
	return newest, queue
}
