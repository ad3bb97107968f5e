package spacing

import (
	"context"
	"fmt"
	"math/big"

	"github.com/lfsrsim/lfsrsim/gf2"
	"github.com/lfsrsim/lfsrsim/internal/related"
)

// unit names a step: a bit of an LFSR, or else a word.
func (s Sequence) unit() string {
	if s.Step > 1 {
		return "bits"
	}
	return "words"
}

// binary returns the generator's recurrence over GF(2), or zero, and which bits obey it. With an
// even modulus the low bit has one, though an LCG's is too short to be worth a search.
func (s Sequence) binary() (feedback gf2.Poly, where string) {
	if len(s.Orbits) != 1 || s.Orbits[0].M%2 == 1 {
		return s.Feedback, ""
	}
	lags := []int{0}
	for i, a := range s.Orbits[0].A {
		if a%2 == 1 {
			lags = append(lags, i+1)
		}
	}
	if feedback = gf2.NewPoly(lags...); feedback.Degree() <= 2 {
		return gf2.Poly{}, ""
	}
	return feedback, " in their low bit"
}

func (s Sequence) binaryChecked() []string {
	feedback, where := s.binary()
	if feedback.IsZero() {
		return nil
	}
	return []string{
		"no 2, 3 or 4 streams XOR to a constant" + where,
		fmt.Sprintf("no 2 or 3 do so at offsets of up to %d %s", s.Reach(), s.unit()),
	}
}

// binaryChecks search the digits of r / p, where p is the characteristic polynomial. They obey
// the same relations as every bit of the generator's words, and multiplying r by x^n modulo p
// moves them n steps, which is far quicker than a jump of the generator.
func (s Sequence) binaryChecks(ctx context.Context, n int, spacing *big.Int) ([]check, error) {
	feedback, where := s.binary()
	if feedback.IsZero() {
		return nil, nil
	}
	p, err := gf2.NewModulus(feedback.Reciprocal())
	if err != nil {
		return nil, err
	}
	jump, err := p.Pow(ctx, gf2.NewPoly(1), s.steps(spacing))
	if err != nil {
		return nil, err
	}
	// The digits of 1 / p start with as many zeros as its degree, so begin far from there.
	r, err := p.Pow(ctx, gf2.NewPoly(1), candidate(new(big.Int).Lsh(big.NewInt(1), longestBits), -1))
	length := related.Length(s.Reach())
	streams := s.streams(n, func() []uint64 {
		digits, _ := p.DivMod(r.Lsh(length))
		r = p.Mul(r, jump)
		head := make([]uint64, length)
		for i := range head {
			head[i] = uint64(digits.Coeff(length - 1 - i))
		}
		return head
	})
	search := func(find func(context.Context) (related.Relation, error)) check {
		return relationCheck(find, func(r related.Relation) string { return r.AsXOR(s.unit()) + where })
	}
	return []check{search(streams.AlignedXOR), search(streams.NearbyXOR)}, err
}

// streams makes each head only when a search gets to it, since a bad spacing soon fails.
func (s Sequence) streams(n int, next func() []uint64) related.Streams {
	var heads [][]uint64
	return related.Streams{Count: n, Reach: s.Reach(), Head: func(k int) []uint64 {
		for len(heads) <= k {
			heads = append(heads, next())
		}
		return heads[k]
	}}
}

func relationCheck(find func(context.Context) (related.Relation, error), describe func(related.Relation) string) check {
	return check{relation: true, run: func(ctx context.Context) (string, error) {
		r, err := find(ctx)
		if r == nil {
			return "", err
		}
		return describe(r), nil
	}}
}

// inherited returns the relation that streams a power of two apart take from a recurrence of few
// terms, however many streams it spans, or "" if it is not among the first n.
func (s Sequence) inherited(n, spacing *big.Int) string {
	const few = 9
	steps := s.steps(spacing)
	feedback, where := s.binary()
	if feedback.IsZero() || feedback.Terms() > few || int(steps.TrailingZeroBits()) != steps.BitLen()-1 ||
		n.Cmp(big.NewInt(int64(feedback.Degree()))) <= 0 {
		return ""
	}
	var r related.Relation
	for k := range feedback.Degree() + 1 {
		if feedback.Coeff(feedback.Degree()-k) == 1 {
			r = append(r, related.Term{Stream: k})
		}
	}
	return r.AsXOR("") + where
}
