package audit

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"time"

	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/lfsrsim/lfsrsim/gf2"
	"github.com/lfsrsim/lfsrsim/internal/number"
	"github.com/lfsrsim/lfsrsim/internal/setting"
	"github.com/lfsrsim/lfsrsim/software/theory"
	"github.com/lfsrsim/lfsrsim/testbench"
	"github.com/lfsrsim/lfsrsim/verify/internal/yosys"
)

// Options adjust [Run].
type Options struct {
	Against *catalog.Design // to prove equal to, if not nil
	Timeout time.Duration   // for each outside program; 0 means 10 minutes
}

// A Report is what was proved of a module, and the JSON of lfsrsim audit. Null means unproven.
type Report struct {
	Module    string `json:"module"`
	Ports     string `json:"ports"` // how they were understood
	FlipFlops int    `json:"flip_flops"`
	Width     int    `json:"width"`
	Step      int    `json:"step"` // bits of the sequence in a clock

	Polynomial string `json:"polynomial"`
	Degree     int    `json:"degree"`
	Taps       []int  `json:"taps"`
	Primitive  *bool  `json:"primitive"`

	ResetState string         `json:"reset_state"`
	Period     catalog.Number `json:"period"` // from reset, in single steps
	WordPeriod catalog.Number `json:"word_period"`

	LockUp      []string       `json:"lock_up"` // up to four
	LockUpCount catalog.Number `json:"lock_up_count"`

	Against  *Equivalence `json:"against,omitempty"`
	Warnings []string     `json:"warnings"`
}

// Run audits a module. Ports that the wiring does not name are found by their usual names. The
// error is [ErrCannotProve] if the logic is not linear.
func Run(ctx context.Context, w *testbench.Wiring, o Options) (*Report, error) {
	if d := o.Against; d != nil && d.Role() != catalog.Generator {
		return nil, setting.Errorf("%s is a %s core, and audit compares only generators; check it with lfsrsim verify {hdl}", d.Name(), d.Role())
	}
	gates, err := w.Module.Gates(ctx, o.Timeout)
	if err != nil {
		return nil, err
	}
	return analyze(ctx, gates, w, o.Against)
}

func analyze(ctx context.Context, gates []byte, w *testbench.Wiring, against *catalog.Design) (*Report, error) {
	parsed, err := yosys.Parse(gates, w.Module.Name)
	if err != nil {
		return nil, err
	}
	n := &netlist{parsed}
	c, err := n.findControls(w)
	if err != nil {
		return nil, err
	}
	m, err := n.extract(c)
	if err != nil {
		return nil, err
	}
	r := &Report{
		Module: w.Module.Name, Ports: c.String(), FlipFlops: len(m.flipFlops), Width: len(c.bits["data"]), Step: 1,
		LockUp: []string{}, Warnings: []string{},
	}
	r.findLockUps(m)
	start, provisos, resetErr := m.resetState()
	r.Warnings = append(r.Warnings, provisos...)
	known := &start
	if resetErr != nil {
		known = nil
	}
	holds := c.bits["en"] == nil || m.holds(known)
	if !holds {
		r.Warnings = append(r.Warnings, "some flip-flops change while "+c.names["en"]+" is low")
	}
	var words []gf2.Vector
	if resetErr != nil {
		r.Warnings = append(r.Warnings, fmt.Sprintf("the period from reset is unknown: %v", resetErr))
	} else if words, err = m.words(start, 3*start.Len()+4); err != nil {
		return nil, err
	} else {
		r.ResetState = m.describeState(start)
	}
	if err := r.findPeriod(ctx, m, words); err != nil || against == nil {
		return r, err
	}
	if resetErr != nil {
		return nil, cannotProve("%v", resetErr)
	}
	r.Against, err = m.compare(ctx, start, against, holds)
	return r, err
}

func (r *Report) findLockUps(m *machine) {
	states, logCount := m.fixedPoints()
	r.LockUpCount.Int = big.NewInt(int64(min(len(states), 1)))
	r.LockUpCount.Lsh(r.LockUpCount.Int, uint(logCount))
	for _, state := range states {
		r.LockUp = append(r.LockUp, m.describeState(state))
	}
}

// shortest returns the feedback polynomial of n bits.
func shortest(n int, bit func(i int) uint) gf2.Poly {
	v := gf2.NewVector(n)
	for i := range n {
		v.SetBit(i, bit(i))
	}
	p, _ := gf2.BerlekampMassey(v)
	return p
}

var xPlusOne = gf2.NewPoly(1, 0)

func divide(p, d gf2.Poly) gf2.Poly { q, _, _ := p.DivMod(d); return q } // d is never zero

// findPeriod takes the register's polynomial from its matrix, and its period from the shortest
// recurrence of its words. Twice as many words as it has bits fix that for ever.
func (r *Report) findPeriod(ctx context.Context, m *machine, words []gf2.Vector) error {
	// Reversing drops the factors x of flip-flops that only delay; x+1 is the constant's.
	register := divide(m.step.CharPoly().Reciprocal(), xPlusOne)
	if register.Degree() < 1 {
		return cannotProve("the flip-flops have no feedback, so the output settles to a constant")
	}
	minimal := gf2.NewPoly(0)
	words = words[min(len(words), len(m.flipFlops)):]
	for bit := 0; bit < r.Width && len(words) > 0; bit++ {
		p := shortest(len(words), func(i int) uint { return words[i].Bit(bit) })
		minimal = minimal.Mul(divide(p, p.GCD(minimal)))
	}
	a, err := theory.Analyze(ctx, register)
	if err != nil {
		return err
	}
	if len(words) > 0 {
		r.WordPeriod.Int = a.Order(minimal)
		r.Period = r.WordPeriod
	}
	if serial, stream, err := r.asStream(ctx, a, words); err != nil {
		return err
	} else if serial != nil {
		a, r.Step, r.Period.Int = serial, r.Width, serial.Order(stream)
	}
	r.Polynomial, r.Degree, r.Primitive = a.Poly.String(), a.Poly.Degree(), a.Primitive
	r.Taps = a.Poly.Exponents()[:a.Poly.Terms()-1]
	return r.advise(ctx, a)
}

// asStream finds whether the words are successive pieces of one LFSR's bits, in either order.
// It returns that LFSR's polynomial and the bits' own, or nil.
func (r *Report) asStream(ctx context.Context, register *theory.Polynomial, words []gf2.Vector) (*theory.Polynomial, gf2.Poly, error) {
	for order := 0; order < 2 && r.Width > 1 && len(words) > 0; order++ {
		stream := shortest(len(words)*r.Width, func(i int) uint {
			return words[i/r.Width].Bit([]int{r.Width - 1 - i%r.Width, i % r.Width}[order])
		})
		p := stream
		if p.Terms()%2 == 0 && (p.Degree() > register.Poly.Degree() || register.Poly.Terms()%2 == 1) {
			p = divide(p, xPlusOne) // an inversion
		}
		if p.Degree() < 1 || p.Degree() > register.Poly.Degree() {
			continue
		}
		// A register may hold more bits than the polynomial needs, but not a part of another
		// degree that this seed merely leaves idle.
		if p.Degree() == register.Poly.Degree() || !slices.ContainsFunc(register.Factors, func(f gf2.Factor) bool { return p.Degree()%f.Poly.Degree() != 0 }) {
			a, err := theory.Analyze(ctx, p)
			return a, stream, err
		}
	}
	return nil, gf2.Poly{}, nil
}

func (r *Report) advise(ctx context.Context, a *theory.Polynomial) error {
	if period := r.WordPeriod.Int; period != nil && period.BitLen() == 1 {
		r.Warnings = append(r.Warnings, "from reset the output never changes: the reset state locks up")
	} else if period != nil && r.Period.Int != nil && period.Cmp(r.Period.Int) != 0 {
		r.Warnings = append(r.Warnings, "the words repeat after "+number.Describe(period)+", sooner than the bits")
	}
	if a.Primitive == nil || *a.Primitive {
		return nil
	}
	warning := "the polynomial is not primitive, so the register is not maximal"
	near, err := theory.Nearest(ctx, a.Poly)
	if !near.IsZero() && a.Poly.Terms() <= 16 {
		warning += "; the nearest primitive choice is " + near.String()
	}
	r.Warnings = append(r.Warnings, warning)
	return err
}
