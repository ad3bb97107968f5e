package catalog

import (
	"context"
	"fmt"
	"slices"

	"github.com/lfsrsim/lfsrsim/internal/limbs"
	"github.com/lfsrsim/lfsrsim/internal/number"
	"github.com/lfsrsim/lfsrsim/software"
	"github.com/lfsrsim/lfsrsim/software/theory"
)

// linearTheory describes a generator that is linear over GF(2).
type linearTheory struct {
	g          software.Generator
	dimension  int
	components int // a maximal generator has this many primitive factors
	step       int // steps in a word

	linear software.Linear // nil if equidistribution does not apply
	state  []uint64
}

func (t linearTheory) describe(ctx context.Context, info *Info, o InfoOptions) error {
	p, err := theory.Recurrence(ctx, t.g, t.dimension)
	if err != nil {
		return err
	}
	if p.Degree() < 1 {
		info.setPeriod(bigOne, 1, "the components cancel")
		info.Warnings = append(info.Warnings, "the output is always zero")
		return nil
	}
	a, err := theory.Analyze(ctx, p)
	if err != nil {
		return err
	}
	info.PolynomialInfo = polynomialInfo(a)
	info.setFeedback(p, a)
	info.fact("Polynomial", fmt.Sprintf("degree %d, with %d terms", p.Degree(), p.Terms()))
	maximal := p.Degree() == t.dimension && len(a.Factors) == t.components
	for i, f := range a.Factors {
		maximal = maximal && f.Power == 1 && a.Orders[i] != nil && a.Orders[i].Cmp(limbs.Ones(f.Poly.Degree())) == 0
	}
	proof := periodProof(a)
	switch {
	case maximal && t.components > 1:
		proof = fmt.Sprintf("the lcm of its %d components' periods, each of which has a primitive polynomial", t.components)
	case maximal:
		proof = "maximal, as the characteristic polynomial of the step matrix is primitive"
	case p.Degree() < t.dimension:
		proof = fmt.Sprintf("the order of its recurrence, which has degree %d though the state has %d bits", p.Degree(), t.dimension)
	}
	if info.setPeriod(a.Order(p), t.step, proof); !maximal && info.Period.Int != nil {
		info.Warnings = append(info.Warnings, "this design is not maximal: its period from this seed is "+number.Describe(info.Period.Int))
	}
	if o.Brief {
		return nil
	}
	if info.describeFactors(); t.linear == nil || !maximal {
		return nil
	}
	k, err := theory.Equidistribution(ctx, t.linear, t.g.Range().Bits, t.state)
	if err == nil {
		info.setEquidistribution(k, t.dimension)
	}
	return err
}

// EquidistributionInfo says, for each number v of top bits, how many successive words are
// exactly uniform together.
type EquidistributionInfo struct {
	Dimensions []int `json:"dimensions"` // for v = 1, 2, ...
	Defect     int   `json:"defect"`     // their total shortfall from the bound, degree / v
	Maximal    bool  `json:"maximal"`
}

func (info *Info) setEquidistribution(k []int, degree int) {
	e := &EquidistributionInfo{Dimensions: slices.Clone(k)}
	for i, dimensions := range k {
		e.Defect += degree/(i+1) - dimensions
	}
	e.Maximal, info.Equidistribution = e.Defect == 0, e
	verdict := fmt.Sprintf("%d dimensions short of maximal in all", e.Defect)
	if e.Maximal {
		verdict = "maximally equidistributed"
	}
	info.fact("Equidistribution", fmt.Sprintf("%d dimensions at %d bits; %s", k[len(k)-1], len(k), verdict))
	info.fact("", "by top bits, from 1: "+number.Join(k, " "))
}
