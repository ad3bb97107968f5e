package locate

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/lfsrsim/lfsrsim/gf2"
	"github.com/lfsrsim/lfsrsim/internal/limbs"
	"github.com/lfsrsim/lfsrsim/software"
)

// maxDegree keeps the factoring that comes before any other refusal short.
const maxDegree = 2048

func inRegister(ctx context.Context, config software.LFSRConfig, start, state *big.Int) (Position, error) {
	if n := config.Feedback.Degree(); n > maxDegree {
		return Position{}, fmt.Errorf("%w: degree %d is past the limit of %d; %s", errTooHard, n, maxDegree, searchInstead)
	}
	if state == nil {
		return Position{}, errors.New("give the state to locate")
	}
	g, err := software.NewLFSR(config, start)
	if err != nil {
		return Position{}, err
	}
	o, err := registerOrbit(g.Config(), g.Register(), state)
	if err != nil {
		return Position{}, err
	}
	return o.position(ctx, g, state)
}

// registerOrbit works on the bits that leave the register, which fix its state whatever its
// form. They are the digits of a fraction, and a shift multiplies its numerator by x.
func registerOrbit(config software.LFSRConfig, start, state *big.Int) (orbit, error) {
	// The extra factor x+1 absorbs the constant that XNOR gates add. It cancels if there is none.
	denominator := config.Feedback.Reciprocal().Mul(gf2.NewPoly(1, 0))
	from, err := numerator(config, start, denominator)
	if err != nil {
		return orbit{}, err
	}
	to, err := numerator(config, state, denominator)
	if errors.Is(err, software.ErrStuck) {
		return orbit{}, fmt.Errorf("%w: it is a lock-up state, which no other state leads to", ErrNever)
	} else if err != nil {
		return orbit{}, err
	}
	common, err := gf2.NewModulus(denominator.GCD(from))
	if err != nil {
		return orbit{}, err
	}
	minimal, _ := common.DivMod(denominator)
	from, _ = common.DivMod(from)
	to, rest := common.DivMod(to)
	if !rest.IsZero() {
		return orbit{}, errOtherCycle
	}
	ring, err := gf2.NewModulus(minimal)
	if err != nil {
		return orbit{}, err
	}
	inverse, err := ring.Inverse(from)
	if err != nil {
		return orbit{}, err
	}
	return orbit{minimal: minimal, target: ring.Mul(to, inverse), stride: config.Step}, nil
}

// numerator returns what gives the bits that leave the register, when divided by denominator.
func numerator(c software.LFSRConfig, state *big.Int, denominator gf2.Poly) (gf2.Poly, error) {
	g, err := software.NewLFSR(software.LFSRConfig{Feedback: c.Feedback, Galois: c.Galois, Mirror: c.Mirror, XNOR: c.XNOR, Width: 64}, state)
	if err != nil {
		return gf2.Poly{}, err
	}
	words := make([]uint64, limbs.Count(denominator.Degree()))
	g.Fill(words)
	slices.Reverse(words)
	n := denominator.Degree()
	head := gf2.PolyFromInt(limbs.Int(words)).Rsh(64*len(words) - n)
	return head.Mul(denominator).Rsh(n), nil
}
