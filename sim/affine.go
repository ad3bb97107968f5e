package sim

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/lfsrsim/lfsrsim/gf2"
)

// ErrNotLinear reports a design whose step is not affine over GF(2).
var ErrNotLinear = errors.New("the circuit is not linear")

// maxWalk bounds the clocks that Jump applies one at a time, to a few minutes' worth.
const maxWalk = 1 << 32

// Linear reports whether a clock, with the inputs held, is an affine map over GF(2). It looks past
// the delay that a stream core has after reset, as [Sim.Jump] does.
func (s *Sim) Linear() bool {
	if s.n.ResetDelay > 0 {
		s = s.Clone()
		for range s.n.ResetDelay {
			s.Clock()
		}
	}
	return s.jumper().linear()
}

// Affine returns the step with the inputs held: one clock takes the state x to a x + b. The
// state is the bits of [Sim.Registers] in order, each from its bit 0 up.
func (s *Sim) Affine() (a gf2.Matrix, b gf2.Vector, err error) {
	m := s.jumper()
	if !m.linear() {
		return gf2.Matrix{}, gf2.Vector{}, ErrNotLinear
	}
	var positions []int // of each state bit in the machine's memory
	for _, r := range s.Registers() {
		for i := range r.Width() {
			positions = append(positions, 64*int(r.slots[0])+i)
		}
	}
	step := newOrbit(m)
	a, b = gf2.NewMatrix(len(positions), len(positions)), gf2.NewVector(len(positions))
	for col, from := range positions {
		x := make([]uint64, m.regs+1)
		x[from/64] = 1 << (from % 64)
		step.advance(x)
		for row, to := range positions {
			a.Row(row).SetBit(col, uint(x[to/64]>>(to%64)))
		}
		b.SetBit(col, uint(step.offset[from/64]>>(from%64)))
	}
	return a, b, nil
}

// jumper returns a copy of the machine with the inputs held. If that is not linear, so too are the
// registers that will never change again, such as one that only marks the first clock.
func (s *Sim) jumper() *machine {
	m, _ := s.holding()
	if !m.linear() {
		held := s.inputs()
		holdResting(s.n, s.order, held, slices.Clone(m.state()))
		m, _ = compile(s.n, s.order, held, nil)
		copy(m.state(), s.m.state())
		m.rams = s.m.rams
	}
	return m
}

// Jump applies n clocks with the inputs held. A design that is linear, once it has started, takes
// time logarithmic in n. Any other is clocked, and refused with [ErrNotLinear] past 2^32 clocks.
func (s *Sim) Jump(ctx context.Context, n *big.Int) error {
	for i := 0; i < s.n.ResetDelay && n.Sign() > 0; i++ {
		s.Clock()
		n = new(big.Int).Sub(n, big.NewInt(1))
	}
	m := s.jumper()
	var err error
	switch short := n.IsInt64() && n.Int64() <= int64(256*m.regs); {
	case n.Sign() < 0:
		return errors.New("a jump cannot be negative")
	case m.linear() && !short:
		err = newOrbit(m).jump(ctx, n)
	case !n.IsInt64() || n.Int64() > maxWalk:
		return fmt.Errorf("%w, so it must be clocked all the way, and the limit for that is 2^32 clocks", ErrNotLinear)
	default:
		for i := int64(0); i < n.Int64() && err == nil; i++ {
			m.settle()
			m.edge()
			if i%1024 == 0 {
				err = ctx.Err()
			}
		}
	}
	copy(s.m.state(), m.state())
	s.changed()
	return err
}

// An orbit treats a linear machine as a matrix that it can only multiply by, which needs no
// memory for the matrix. Its vectors are the registers followed by one more word, whose low
// bit switches the constant part of the step on, so that the affine map becomes linear.
type orbit struct {
	m      *machine
	start  []uint64
	offset []uint64 // where the zero state goes
}

func newOrbit(m *machine) *orbit {
	o := &orbit{m: m, start: append(slices.Clone(m.state()), 1)}
	zero := append(make([]uint64, m.regs), 1)
	o.advance(zero)
	o.offset = zero[:m.regs]
	return o
}

// advance multiplies x by the matrix. It leaves the machine's registers changed.
func (o *orbit) advance(x []uint64) {
	m := o.m
	copy(m.state(), x)
	m.settle()
	copy(x[:m.regs], m.mem[m.regs:])
	if x[m.regs] == 0 {
		xorInto(x, o.offset)
	}
}

func xorInto(z, x []uint64) {
	z = z[:len(x)]
	for i, w := range x {
		z[i] ^= w
	}
}

// evaluate returns p(matrix) times x.
func (o *orbit) evaluate(ctx context.Context, p gf2.Poly, x []uint64) ([]uint64, error) {
	sum, x := make([]uint64, len(x)), slices.Clone(x)
	for i := 0; i <= p.Degree(); i++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if p.Coeff(i) == 1 {
			xorInto(sum, x)
		}
		o.advance(x)
	}
	return sum, nil
}

// annihilator returns the least polynomial p with p(matrix) start = 0, by Wiedemann's method.
// A random projection of the orbit gives a factor of p. What that factor leaves of start is
// treated the same way until nothing is left, so the result is exact.
func (o *orbit) annihilator(ctx context.Context) (gf2.Poly, error) {
	rng := rand.NewPCG(1, 2)
	p, rest := gf2.NewPoly(0), o.start
	for slices.Max(rest) != 0 {
		projection := make([]uint64, len(rest))
		for i := range projection {
			projection[i] = rng.Uint64()
		}
		x, seq := slices.Clone(rest), gf2.NewVector(2*(64*o.m.regs+1-p.Degree()))
		for i := range seq.Len() {
			if err := ctx.Err(); err != nil {
				return gf2.Poly{}, err
			}
			var dot uint64
			for j, w := range x {
				dot ^= w & projection[j]
			}
			seq.SetBit(i, uint(bits.OnesCount64(dot)))
			o.advance(x)
		}
		feedback, length := gf2.BerlekampMassey(seq)
		factor := feedback.Reverse(length + 1)
		var err error
		if rest, err = o.evaluate(ctx, factor, rest); err != nil {
			return gf2.Poly{}, err
		}
		p = p.Mul(factor)
	}
	return p, nil
}

// jump leaves the machine n clocks after start, or at start if it fails.
func (o *orbit) jump(ctx context.Context, n *big.Int) error {
	end := o.start
	defer func() { copy(o.m.state(), end) }()
	p, err := o.annihilator(ctx)
	if err != nil {
		return err
	}
	modulus, err := gf2.NewModulus(p)
	if err != nil {
		return err
	}
	if p, err = modulus.Pow(ctx, gf2.NewPoly(1), n); err != nil {
		return err
	}
	x, err := o.evaluate(ctx, p, o.start)
	if err == nil {
		end = x
	}
	return err
}
