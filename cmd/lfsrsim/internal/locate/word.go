package locate

import (
	"context"
	"fmt"
	"math/big"
	"math/bits"

	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/lfsrsim/lfsrsim/gf2"
	"github.com/lfsrsim/lfsrsim/internal/number"
	"github.com/lfsrsim/lfsrsim/software"
)

// sampledStates is how many states must obey one recurrence for a generator to count as
// linear. At most 65 go to finding the recurrence, and each of the rest tests it.
const sampledStates = 512

// inWord locates a state of a generator such as xorshift, knowing only the states it visits.
func inWord(ctx context.Context, d *catalog.Design, state *big.Int) (Position, error) {
	unsupported := fmt.Errorf("cannot locate a state of %s: give a single LFSR, such as prbs31, or an xorshift generator", d.Name())
	g := d.Generator()
	if len(g.State()) != 1 {
		return Position{}, unsupported
	}
	states := sample(g)
	var reached span
	degree := 0
	for reached.add(states[degree], degree) {
		degree++
	}
	_, lower := reached.reduce(states[degree])
	if lower&1 == 0 || !obeys(states, lower, degree) {
		return Position{}, unsupported
	}
	if width := g.Range().Bits; state.Sign() < 0 || state.BitLen() > width {
		return Position{}, fmt.Errorf("the state needs %d bits, but %s has %d; give a state that fits", state.BitLen(), d.Name(), width)
	}
	if state.Sign() == 0 {
		return Position{}, fmt.Errorf("%w: %s is a lock-up state, which no other state leads to", ErrNever, number.Hex(state))
	}
	rest, target := reached.reduce(state.Uint64())
	if rest != 0 {
		return Position{}, errOtherCycle
	}
	o := orbit{minimal: polyOf(lower).Add(gf2.NewPoly(degree)), target: polyOf(target), stride: 1}
	return o.position(ctx, d.Generator(), state)
}

func sample(g software.Generator) []uint64 {
	states, word := make([]uint64, sampledStates), make([]uint64, g.Range().Limbs())
	for i := range states {
		states[i] = g.State()[0]
		g.Fill(word)
	}
	return states
}

// obeys reports whether each state is the sum of those that lower picks from the degree before it.
func obeys(states []uint64, lower uint64, degree int) bool {
	for i, sum := range states[degree:] {
		for rest := lower; rest != 0; rest &= rest - 1 {
			sum ^= states[i+bits.TrailingZeros64(rest)]
		}
		if sum != 0 {
			return false
		}
	}
	return true
}

// A span is the sums of some states, in echelon form by highest bit.
type span [64]struct {
	sum    uint64
	states uint64 // bit i is set if state i is in the sum
}

// reduce returns what is left of word once states are taken from it, and which they were.
func (s *span) reduce(word uint64) (rest, states uint64) {
	for word != 0 {
		row := s[degreeOf(word)]
		if row.sum == 0 {
			break
		}
		word, states = word^row.sum, states^row.states
	}
	return word, states
}

// add puts state i in the span, and reports whether it was outside it.
func (s *span) add(state uint64, i int) bool {
	rest, states := s.reduce(state)
	if rest != 0 {
		s[degreeOf(rest)].sum, s[degreeOf(rest)].states = rest, states|1<<i
	}
	return rest != 0
}
