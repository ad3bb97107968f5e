package software

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"slices"

	"github.com/lfsrsim/lfsrsim/internal/modular"
)

// An Operation combines the two words of a lagged Fibonacci generator.
type Operation string

// The operations.
const (
	Add      Operation = "+"
	Subtract Operation = "-"
	Multiply Operation = "*"
	Xor      Operation = "xor"
)

// A LaggedFibonacci is x[n] = x[n-J] Op x[n-K] mod M. Either lag may be the longer. An M of 0
// means 2^64.
type LaggedFibonacci struct {
	J, K int
	Op   Operation
	M    uint64
}

// maxOrder bounds the lags of an arithmetic generator, whose jump is quadratic in them.
const maxOrder = 1 << 16

func (p LaggedFibonacci) check() error {
	switch {
	case min(p.J, p.K) < 1 || max(p.J, p.K) > maxOrder || p.J == p.K || p.M == 1:
		return fmt.Errorf("the lags must differ and be from 1 to the limit of %d, and m must be 2 or more", maxOrder)
	case !slices.Contains([]Operation{Add, Subtract, Multiply, Xor}, p.Op):
		return fmt.Errorf("unknown operation %q; choose +, -, * or xor", p.Op)
	case p.Op == Xor && !modular.Modulus(p.M).PowerOfTwo():
		return errors.New("with xor, m must be a power of two")
	}
	return nil
}

// usable reports whether a word may be in the state. A factor shared with m would spread
// through a multiplicative generator until every word had it.
func (p LaggedFibonacci) usable(x uint64) bool {
	return p.Op != Multiply || p.M == 0 && x%2 == 1 || p.M != 0 && coprime(x, p.M)
}

// Seed implements [Family].
func (p LaggedFibonacci) Seed(seed uint64) ([]uint64, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	return fillState(p, seed, max(p.J, p.K), modular.Modulus(p.M), p.usable)
}

// New implements [Family].
func (p LaggedFibonacci) New(state []uint64) (Generator, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	g := &lagged{LaggedFibonacci: p, m: modular.Modulus(p.M)}
	return newGenerator(g, fmt.Sprintln("lagged", p.J, p.K, p.Op, p.M), max(p.J, p.K), state)
}

// MRG returns the same generator as an [MRG], if its operation is + or -.
func (p LaggedFibonacci) MRG() (MRG, bool) {
	if p.check() != nil || p.Op != Add && p.Op != Subtract {
		return MRG{}, false
	}
	a := make([]int64, max(p.J, p.K))
	if a[p.J-1], a[p.K-1] = 1, 1; p.Op == Subtract {
		a[p.K-1] = -1
	}
	return MRG{p.M, a}, true
}

type lagged struct {
	LaggedFibonacci
	history[uint64]
	m modular.Modulus
}

func (g *lagged) Range() Range {
	r := Range{Bits: g.m.Bits(), Max: g.m.Max()}
	if g.Op == Multiply && g.m.PowerOfTwo() {
		r.StuckBits = min(3, r.Bits) // the odd residues modulo 8 have a very short period
	} else if g.Op == Multiply {
		r.Min = 1
	}
	return r
}

// next returns the word that follows x[:order].
func (g *lagged) next(x []uint64) uint64 {
	order := max(g.J, g.K)
	a, b := x[order-g.J], x[order-g.K]
	switch g.Op {
	case Add:
		return g.m.Add(a, b)
	case Subtract:
		return g.m.Sub(a, b)
	case Multiply:
		return g.m.Mul(a, b)
	}
	return a ^ b
}

func (g *lagged) setState(state []uint64) error {
	if err := checkBelow(g.m, "state word", state...); err != nil {
		return err
	}
	if i := slices.IndexFunc(state, func(x uint64) bool { return !g.usable(x) }); i >= 0 {
		return stuck("word %d shares a factor with m, which would spread to every word; with *, all must be coprime to m", i+1)
	}
	if slices.Min(state) == slices.Max(state) && g.next(state) == state[0] {
		return stuck("every word is %d, and so is the next; change any one", state[0])
	}
	g.reset(state)
	return nil
}

func (g *lagged) Fill(dst []uint64) {
	for x, part := range g.extend(dst) {
		g.run(x)
		copy(part, x[g.k:])
	}
}

// run fills x from the state at its start. A sum wraps round at random, so it takes a borrow as
// a mask where next would branch.
func (g *lagged) run(x []uint64) {
	fresh, m := x[g.k:], uint64(g.m)
	a, b := x[g.k-g.J:][:len(fresh)], x[g.k-g.K:][:len(fresh)]
	switch g.Op {
	case Add:
		for i := range fresh {
			excess, borrow := bits.Sub64(a[i], m-1-b[i], 1)
			fresh[i] = excess + m&-borrow
		}
	case Subtract:
		for i := range fresh {
			difference, borrow := bits.Sub64(a[i], b[i], 0)
			fresh[i] = difference + m&-borrow
		}
	default:
		for i := range fresh {
			fresh[i] = g.next(x[i:])
		}
	}
}

func (g *lagged) jump(ctx context.Context, n *big.Int) (err error) {
	state := g.State()
	switch mrg, linear := g.MRG(); {
	case g.Op == Xor:
		return jumpEngine(ctx, g, Twister{W: 64, N: g.k, M: g.k - min(g.J, g.K), NoTwist: true}, n) // it is a GFSR
	case !linear || n.IsInt64() && n.Int64() < min(int64(g.k)*int64(g.k), 1<<32):
		return walk(ctx, g, n)
	default:
		state, err = mrg.recurrence().Jump(ctx, state, n)
	}
	if err == nil {
		g.reset(state)
	}
	return err
}

// Ran3 is Knuth's subtractive generator, x[n-55] - x[n-24] mod 10^9, seeded as GSL's ran3.
type Ran3 struct{}

// Lags returns the generator's parameters.
func (Ran3) Lags() LaggedFibonacci { return LaggedFibonacci{55, 24, Subtract, 1e9} }

// New implements [Family].
func (r Ran3) New(state []uint64) (Generator, error) { return r.Lags().New(state) }

// Seed implements [Family]. It scatters a subtractive Fibonacci sequence through the state,
// and then drops four rounds of words.
func (r Ran3) Seed(seed uint64) ([]uint64, error) {
	m, state := modular.Modulus(r.Lags().M), make([]uint64, 55)
	previous, current := m.Reduce(161803398-max(seed, 1)), uint64(1)
	state[54] = previous
	for i := 1; i < 55; i++ {
		state[21*i%55-1] = current
		previous, current = current, m.Sub(previous, current)
	}
	g, err := r.New(state)
	if err != nil {
		return nil, err
	}
	g.Fill(make([]uint64, 4*55))
	return g.State(), nil
}
