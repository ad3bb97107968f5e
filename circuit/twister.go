package circuit

import (
	"errors"
	"fmt"
	"math/big"
	"math/bits"

	"github.com/lfsrsim/lfsrsim/circuit/internal/logic"
	"github.com/lfsrsim/lfsrsim/internal/limit"
	"github.com/lfsrsim/lfsrsim/internal/setting"
)

// A Twister is a Mersenne Twister, with the parameters of C++'s mersenne_twister_engine.
//
// The core is one long shift register of words: the newest in flip-flops, and the rest in two
// delay lines of block RAM whose ends are the words that the recurrence reads. It fills that
// from the seed after each reset, a word every few clocks, since the seeding multiplier is
// a loop that could not otherwise be pipelined.
type Twister struct {
	W, N, M, R int
	A          uint64
	NoTwist    bool

	U, S, T, L int
	D, B, C    uint64

	F uint64
}

// Generator builds the core that seeds itself from seed.
func (t Twister) Generator(seed uint64, o Options) (*Netlist, error) {
	switch {
	case t.W < 3 || t.W > 64 || t.M < 1 || t.M >= t.N || t.R < 0 || t.R >= t.W || t.F == 0 || bits.Len64(seed) > t.W:
		return nil, errors.New("a Mersenne Twister needs 3 <= w <= 64, 0 < m < n, r < w, f > 0 and a seed of w bits")
	case o.ExposeState || o.Recover:
		return nil, setting.Errorf("a Mersenne Twister core keeps its state in RAM, where only two words can be read in a clock; it has no {expose-state} or {recover}")
	}
	if err := limit.CircuitDegree.Check(t.N*t.W - t.R); err != nil {
		return nil, err
	}
	c, err := newCore(wordGenerator, o, t.W)
	if err != nil {
		return nil, err
	}
	c.note("Seeding", fmt.Sprintf("After each reset or load the core fills its %d words from the seed.", t.N))
	c.note("Lock-up", "Only a state of all zeros, which no seed gives. An upset in the RAM lasts until the next reset or load.")
	c.seedParameter(t.W, new(big.Int).SetUint64(seed), "the number that the generator is seeded with")
	newest := c.Register("newest", t.W, c.fromSeed("reset_seed", seedBits(0, t.W)), "the last word of the state")
	s := t.newSeeder(c, newest)

	middle := c.delay("near", newest, t.N-t.M-1, s.shift)
	second := c.delay("far", middle, t.M-1, s.shift)
	oldest := c.Register("oldest", t.W-t.R, 0, "the bits of the first word that the twist reads")
	c.Update(oldest, s.shift, c.Top(second, t.W-t.R))
	twisted := c.Name(c.Xor(middle, t.twist(c.Builder, oldest, second)), "twisted", "")
	c.driveWhen(newest, c.seed, 0, s.shift, c.Name(c.Mux(s.seeded, twisted, s.word), "newest_d", ""))

	data := c.Register("word", t.W, 0, "")
	c.Update(data, s.shift, c.Name(t.temper(c.Builder, newest), "tempered", ""))
	return c.finish(data, s.valid, 0)
}

func (t Twister) twist(b *logic.Builder, oldest, second Net) Net {
	if t.NoTwist {
		return oldest
	}
	joined := oldest
	if t.R > 0 {
		joined = b.Name(b.Concat(oldest, b.Slice(second, 0, t.R)), "joined", "")
	}
	mask := b.Mux(b.Slice(joined, 0, 1), b.Name(b.Uint(t.W, t.A), "matrix_a", ""), b.Uint(t.W, 0))
	return b.Xor(b.Shift(joined, -1), b.Name(mask, "odd_mask", ""))
}

func (t Twister) temper(b *logic.Builder, y Net) Net {
	for i, step := range []struct {
		shift int
		mask  uint64
	}{{-t.U, t.D}, {t.S, t.B}, {t.T, t.C}} {
		if step.mask != 0 {
			y = b.Name(b.Xor(y, b.And(b.Shift(y, step.shift), b.Uint(t.W, step.mask))), fmt.Sprint("temper", i+1), "")
		}
	}
	if t.L > 0 {
		y = b.Xor(y, b.Shift(y, -t.L))
	}
	return y
}

// delay returns what input was a number of shifts ago. A long delay is a ring buffer in RAM,
// which is read one place ahead of where it is written.
func (c *core) delay(name string, input Net, shifts int, shift Net) Net {
	if shifts < 4 {
		for i := range shifts {
			register := c.Register(fmt.Sprint(name, i+1), c.Builder.Width(input), 0, "")
			c.Update(register, shift, input)
			input = register
		}
		return input
	}
	width := bits.Len(uint(shifts - 1))
	write := c.Register(name+"_write", width, c.Uint(width, 0), "the address to write")
	read := c.Register(name+"_next", width, c.Uint(width, 1), "the address to read, which is written next")
	c.Update(write, shift, read)
	next := c.Add(read, c.Uint(width, 1))
	if shifts != 1<<width { // which would wrap by itself
		last := c.Equal(read, c.Uint(width, uint64(shifts-1)))
		next = c.Mux(last, c.Uint(width, 0), next)
	}
	c.Update(read, shift, c.Name(next, name+"_next_d", ""))
	return c.Memory(Memory{
		Name: name, Depth: shifts, ReadAddr: read, ReadEnable: shift, WriteAddr: write, WriteEnable: shift, WriteData: input,
	}, fmt.Sprintf("a delay of %d words", shifts))
}
