package software

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/lfsrsim/lfsrsim/internal/modular"
)

// A Family is the parameters of a generator whose state is a list of words.
type Family interface {
	// New returns a generator in this state, oldest word first. It refuses bad parameters,
	// and a state that is stuck or out of range, with the rule that is broken.
	New(state []uint64) (Generator, error)

	// Seed returns the state that the generator's published seeding gives. One that has none
	// is filled from SplitMix64, skipping invalid words.
	Seed(seed uint64) ([]uint64, error)
}

// New returns a generator of the family, started from a seed.
func New(f Family, seed uint64) (Generator, error) {
	state, err := f.Seed(seed)
	if err != nil {
		return nil, err
	}
	return f.New(state)
}

// An engine is what a family implements; generator adds the rest of the interface.
type engine interface {
	Range() Range
	Fill(dst []uint64)
	State() []uint64

	// setState checks a state of the right length, and takes a copy.
	setState(state []uint64) error
}

// A jumper is an engine with a jump of its own. One that embeds a [Linear] family needs none.
type jumper interface {
	jump(ctx context.Context, n *big.Int) error
}

type generator struct {
	engine
	identity string
	words    int
}

// newGenerator starts an engine whose state has this many words. The identity names the
// family and its parameters in saved states.
func newGenerator(e engine, identity string, words int, state []uint64) (Generator, error) {
	if len(state) != words {
		return nil, fmt.Errorf("the state has %d words, but this generator's has %d; give them with commas between, oldest first", len(state), words)
	}
	if err := e.setState(state); err != nil {
		return nil, err
	}
	return &generator{e, identity, words}, nil
}

func (g *generator) Jump(ctx context.Context, n *big.Int) error {
	switch {
	case n.Sign() < 0:
		return errBackwards
	case n.BitLen() <= 12:
		return walk(ctx, g, n)
	}
	switch e := g.engine.(type) {
	case jumper:
		return e.jump(ctx, n)
	case Linear:
		return jumpEngine(ctx, g, e, n)
	}
	return walk(ctx, g, n)
}

func (g *generator) MarshalBinary() ([]byte, error) { return saveState(g.identity, g.State()), nil }

func (g *generator) UnmarshalBinary(data []byte) error {
	return restoreState(data, g.identity, g.words, g.setState)
}

// ErrNoJump reports a jump too long for a generator that is not linear.
var ErrNoJump = errors.New("this generator is not linear, so it must be stepped all the way, and the limit for that is 2^32 words")

// walk jumps by generating and dropping words.
func walk(ctx context.Context, e engine, n *big.Int) error {
	if n.Cmp(big.NewInt(1<<32)) > 0 {
		return ErrNoJump
	}
	size := int64(e.Range().Limbs())
	words := make([]uint64, min(n.Int64(), 4096)*size)
	for left := n.Int64() * size; left > 0; left -= int64(len(words)) {
		if err := ctx.Err(); err != nil {
			return err
		}
		e.Fill(words[:min(left, int64(len(words)))])
	}
	return nil
}

// checkBelow refuses a word that is not a residue.
func checkBelow(m modular.Modulus, what string, words ...uint64) error {
	if i := slices.IndexFunc(words, func(w uint64) bool { return w > m.Max() }); i >= 0 {
		return fmt.Errorf("%s %d is out of range: it must be below %v", what, words[i], m.Int())
	}
	return nil
}

func bitModulus(width int) modular.Modulus { return modular.Modulus(uint64(1) << width) }

func stuck(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrStuck, fmt.Sprintf(format, args...))
}

// splitMix is Steele, Lea and Flood's SplitMix64.
type splitMix uint64

func (s *splitMix) next() uint64 {
	*s += 0x9E3779B97F4A7C15
	z := uint64(*s)
	z = (z ^ z>>30) * 0xBF58476D1CE4E5B9
	z = (z ^ z>>27) * 0x94D049BB133111EB
	return z ^ z>>31
}

// residue returns the next output modulo m that is valid.
func (s *splitMix) residue(m modular.Modulus, valid func(uint64) bool) uint64 {
	for {
		if x := m.Reduce(s.next()); valid == nil || valid(x) {
			return x
		}
	}
}

// fillState draws whole states until the family accepts one, or it is clear that none will do.
func fillState(f Family, seed uint64, words int, m modular.Modulus, valid func(uint64) bool) (state []uint64, err error) {
	s := splitMix(seed)
	for range 100 {
		state = make([]uint64, words)
		for i := range state {
			state[i] = s.residue(m, valid)
		}
		if _, err = f.New(state); !errors.Is(err, ErrStuck) {
			break
		}
	}
	return state, err
}
