package catalog

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/bits"

	"github.com/lfsrsim/lfsrsim/internal/limbs"
	"github.com/lfsrsim/lfsrsim/internal/modular"
	"github.com/lfsrsim/lfsrsim/software"
	"github.com/lfsrsim/lfsrsim/software/theory"
)

func laggedRows() []row {
	return []row{
		{
			Entry: Entry{
				Name: "lagged-fibonacci", Aliases: []string{"lfg"}, Group: arithmeticGenerators,
				Summary: "x[n] = x[n-j] op x[n-k] mod m, with op +, -, * or xor", Example: "lagged-fibonacci:j=7,k=10,op=+,m=2^31",
			},
			keys: "j k op m", build: buildLagged,
		},
		{
			Entry: Entry{Name: "ran3", Group: arithmeticGenerators, Summary: "Knuth's subtractive generator, seeded as in GSL"},
			build: func(r *request) (model, error) { return newLagged(r, software.Ran3{}, software.Ran3{}.Lags()) },
		},
		{
			Entry: Entry{Name: "middle-square", Group: arithmeticGenerators, Summary: "Von Neumann's method on 2d digits", Example: "middle-square:d=2"},
			keys:  "d", build: buildMiddleSquare,
		},
	}
}

func buildLagged(r *request) (model, error) {
	r.params.need("j", "k", "m")
	op := software.Operation(cmp.Or(r.params.values["op"], "+"))
	op = cmp.Or(map[software.Operation]software.Operation{"add": software.Add, "sub": software.Subtract, "mul": software.Multiply, "^": software.Xor}[op], op)
	p := software.LaggedFibonacci{J: r.params.int("j", 0), K: r.params.int("k", 0), Op: op, M: r.params.modulus("m")}
	return newLagged(r, p, p)
}

func newLagged(r *request, family software.Family, p software.LaggedFibonacci) (model, error) {
	m := &wordModel{family: family, seed: 1, seedWidth: 32}
	m.theory = func(ctx context.Context, state []uint64, info *Info, o InfoOptions) error {
		info.setRecurrence(fmt.Sprintf("x[n] = x[n-%d] %s x[n-%d] mod %s", p.J, p.Op, p.K, describeModulus(modular.Modulus(p.M))))
		if p.Op == software.Xor {
			return linearTheory{must(m.family.New(state)), max(p.J, p.K), 1, 1, nil, nil}.describe(ctx, info, o)
		}
		return describeLagged(ctx, p, state, info)
	}
	return m, m.start(r)
}

func describeLagged(ctx context.Context, p software.LaggedFibonacci, state []uint64, info *Info) error {
	k, m := max(p.J, p.K), modular.Modulus(p.M)
	mrg, additive := p.MRG()
	if additive {
		info.addOrbit(mrg, state)
	}
	if m.PowerOfTwo() && k > 2 {
		a, err := theory.Analyze(ctx, taps(p.J, p.K))
		if err != nil {
			return err
		}
		if a.Primitive != nil && !*a.Primitive {
			info.Warnings = append(info.Warnings, fmt.Sprintf("this design is not maximal, as %v is not primitive", a.Poly))
		}
		if a.Primitive != nil && *a.Primitive && additive {
			var anyWord uint64
			for _, word := range state {
				anyWord |= word
			}
			spare := m.Bits() - 1 - bits.TrailingZeros64(anyWord)
			info.setPeriod(new(big.Int).Lsh(limbs.Ones(k), uint(spare)), 1, fmt.Sprintf("2^%d (2^%d - 1) by Brent's theorem, as %v is primitive", spare, k, a.Poly))
			return nil
		}
	}
	if !additive {
		info.setPeriod(nil, 1, "lfsrsim has no theory for a multiplicative generator")
		return nil
	}
	period, err := theory.MRGPeriod(ctx, mrg, state)
	return info.setDerivedPeriod(ctx, period, err, "the order of the step from this seed")
}

// setDerivedPeriod records a period that may have been out of reach.
func (info *Info) setDerivedPeriod(ctx context.Context, period *big.Int, err error, proof string) error {
	if errors.Is(err, theory.ErrUnproven) {
		period, proof, err = nil, "unproven, as deriving it would take too long", ctx.Err()
	}
	info.setPeriod(period, 1, proof)
	return err
}

func buildMiddleSquare(r *request) (model, error) {
	p := software.MiddleSquare{D: r.params.int("d", 2)}
	// Seed 1 would stick at 0 at once, so the default is the first 2d digits of pi.
	m := &wordModel{family: p, seed: 314159265358979323, seedWidth: min(p.D, 9) * 20 / 3, quick: p.D <= 5}
	for range 9 - min(p.D, 9) {
		m.seed /= 100
	}
	m.theory = func(ctx context.Context, state []uint64, info *Info, _ InfoOptions) error {
		info.setRecurrence(fmt.Sprintf("x = the middle %d of the %d digits of x^2", 2*p.D, 4*p.D))
		tail, length, err := theory.Rho(ctx, p, state[0])
		if err == nil {
			info.Tail = &Number{big.NewInt(tail)}
			info.Warnings = append(info.Warnings, fmt.Sprintf("after %d steps this seed falls into a loop of length %d", tail, length))
		}
		return info.setDerivedPeriod(ctx, big.NewInt(length), err, fmt.Sprintf("found by stepping, after a tail of %d", tail))
	}
	return m, m.start(r)
}
