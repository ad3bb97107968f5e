package catalog

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/lfsrsim/lfsrsim/catalog/internal/spacing"
	"github.com/lfsrsim/lfsrsim/circuit"
	"github.com/lfsrsim/lfsrsim/internal/modular"
	"github.com/lfsrsim/lfsrsim/internal/number"
	"github.com/lfsrsim/lfsrsim/software"
	"github.com/lfsrsim/lfsrsim/software/theory"
)

const arithmeticGenerators = "Arithmetic generators"

func lcgRows() []row {
	preset := func(name, summary string, p software.LCG) row {
		return row{
			Entry: Entry{Name: name, Group: arithmeticGenerators, Summary: summary, Circuit: modular.Modulus(p.M).PowerOfTwo()},
			build: func(r *request) (model, error) { return newLCG(r, p) },
		}
	}
	return []row{
		{
			Entry: Entry{
				Name: "lcg", Group: arithmeticGenerators, Circuit: true, Example: "lcg:a=1664525,c=1013904223,m=2^32",
				Summary: "x = (a x + c) mod m; has HDL if m is a power of two",
			},
			keys: "a c m",
			build: func(r *request) (model, error) {
				r.params.need("a", "m")
				return newLCG(r, software.LCG{A: r.params.uint64("a", 1), C: r.params.uint64("c", 0), M: r.params.modulus("m")})
			},
		},
		preset("randu", "IBM's notorious LCG, a=65539, m=2^31", software.LCG{A: 65539, M: 1 << 31}),
		preset("minstd", "Park and Miller's LCG, a=16807, m=2^31-1", software.LCG{A: 16807, M: 1<<31 - 1}),
		preset("lcg64", "An LCG with a full period of 2^64", software.LCG{A: 2862933555777941757, C: 1}),
	}
}

func newLCG(r *request, p software.LCG) (model, error) {
	modulus := modular.Modulus(p.M)
	m := &wordModel{family: p, seed: 1, seedWidth: modulus.Bits(), quick: true}
	m.theory = func(ctx context.Context, state []uint64, info *Info, o InfoOptions) error {
		return describeLCG(ctx, p, state[0], info, o)
	}
	if err := m.start(r); err != nil || !modulus.PowerOfTwo() {
		return m, err
	}
	build := func(state []uint64, o circuit.Options) (*circuit.Netlist, error) {
		if p.A%2 == 0 {
			return nil, errors.New("with an even multiplier every state soon locks up, so there is no core; choose an odd one")
		}
		return circuit.LCG{Width: modulus.Bits(), A: p.A, C: p.C}.Generator(state[0], o)
	}
	width := modulus.Bits()
	c := &wordCore{wordModel: m, widths: []int{width}, build: build, stuck: lcgStatesMovedBy(p, width, new(big.Int))}
	for bit := range uint(width) { // the guard compares a state with the next
		by := new(big.Int).Lsh(big.NewInt(1), bit)
		c.nearlyStuck = slices.Concat(c.nearlyStuck, lcgStatesMovedBy(p, width, by), lcgStatesMovedBy(p, width, by.Neg(by)))
	}
	return c, nil
}

// lcgStatesMovedBy returns the least and the greatest x for which (a-1)x + c = by, modulo 2^width.
func lcgStatesMovedBy(p software.LCG, width int, by *big.Int) [][]uint64 {
	m, slope := new(big.Int).Lsh(big.NewInt(1), uint(width)), new(big.Int).SetUint64(p.A-1)
	inverse, rest := new(big.Int), new(big.Int)
	gcd := new(big.Int).GCD(inverse, nil, slope, m)
	x, _ := new(big.Int).DivMod(new(big.Int).Sub(by, new(big.Int).SetUint64(p.C)), gcd, rest)
	if rest.Sign() != 0 {
		return nil
	}
	apart := new(big.Int).Div(m, gcd)
	least := x.Mul(x, inverse).Mod(x, apart).Uint64()
	return [][]uint64{{least}, {least + m.Sub(m, apart).Uint64()}}
}

func describeLCG(ctx context.Context, p software.LCG, x uint64, info *Info, o InfoOptions) error {
	m := modular.Modulus(p.M)
	info.setRecurrence(fmt.Sprintf("x = (%d x + %d) mod %s", p.A, p.C, describeModulus(m)))
	period, err := theory.LCGPeriod(ctx, p, x)
	if err != nil {
		return err
	}
	recurrence, state := modular.Affine(m, p.A, p.C, x)
	info.sequence.Orbits = []spacing.Orbit{{Recurrence: recurrence, State: state}}
	h := theory.CheckHullDobell(p)
	best, proof := m.Int(), "the order of the step from this seed"
	switch {
	case h == theory.HullDobell{Coprime: true, EveryPrime: true, Four: true}:
		proof = "full, as the Hull-Dobell conditions hold"
	case p.C == 0 && m.PowerOfTwo():
		best.Rsh(best, 2)
	case p.C == 0 && best.ProbablyPrime(8):
		if best.Sub(best, bigOne); period.Cmp(best) == 0 {
			proof = "maximal, as a is a primitive root of the prime m"
		}
	}
	if info.setPeriod(period, 1, proof); period.Cmp(best) < 0 {
		info.Warnings = append(info.Warnings, fmt.Sprintf("this design is not maximal: its period from this seed is %s, not %s", number.Describe(period), number.Describe(best)))
	}
	if o.Brief {
		return nil
	}
	yes := map[bool]string{true: "yes", false: "no"}
	info.HullDobell = &h
	info.fact("Hull-Dobell", "c is coprime to m: "+yes[h.Coprime])
	info.fact("", "every prime factor of m divides a-1: "+yes[h.EveryPrime])
	info.fact("", "4 divides a-1 if it divides m: "+yes[h.Four])
	if m.PowerOfTwo() {
		info.fact("Low bits", "the low i bits repeat within 2^i steps, since m is a power of two")
	}
	results, err := theory.LCGSpectral(ctx, p, o.spectral())
	if info.setSpectral(results, nil); len(results) > 1 {
		info.setPlanes(results[1].Vector, p.C == 0)
	}
	return err
}

// setPlanes counts the planes h . u = constant that cut the open unit cube. With no increment
// the constants are whole numbers, and the two extreme ones only touch it.
func (info *Info) setPlanes(h []*big.Int, throughOrigin bool) {
	planes := new(big.Int)
	for _, entry := range h {
		planes.Add(planes, new(big.Int).Abs(entry))
	}
	if throughOrigin {
		planes.Sub(planes, bigOne)
	}
	info.Planes = &Number{planes}
	info.fact("Planes", fmt.Sprintf("successive triples lie on at most %v planes, with normal (%v, %v, %v)", planes, h[0], h[1], h[2]))
}

func describeModulus(m modular.Modulus) string {
	short := new(big.Int).Sub(new(big.Int).Lsh(bigOne, uint(m.Bits())), m.Int())
	switch {
	case m.Bits() < 16 || short.BitLen() > 20 || 3*short.BitLen() > 2*m.Bits():
		return m.Int().String()
	case short.Sign() == 0:
		return fmt.Sprint("2^", m.Bits())
	}
	return fmt.Sprintf("(2^%d - %v)", m.Bits(), short)
}

// SpectralInfo is the spectral test in one dimension.
type SpectralInfo struct {
	Dimension int      `json:"dimension"`
	Merit     float64  `json:"merit"` // S(t), from 0 to 1
	Vector    []Number `json:"vector"`
}

// setSpectral records the figures of merit, and compares them with any published M8, M16 and M32.
func (info *Info) setSpectral(results []theory.Spectral, published []float64) {
	label, line, worst := "Spectral test", "", 1.0
	var summary []string
	for i, r := range results {
		s := SpectralInfo{Dimension: r.Dimension, Merit: r.Merit}
		for _, entry := range r.Vector {
			s.Vector = append(s.Vector, Number{entry})
		}
		info.Spectral, worst = append(info.Spectral, s), min(worst, r.Merit)
		if line += fmt.Sprintf("S(%d)=%.5f ", r.Dimension, r.Merit); i%7 == 6 || i == len(results)-1 {
			info.fact(label, line)
			label, line = "", ""
		}
		column := slices.Index([]int{8, 16, 32}, r.Dimension)
		if column < 0 && i < len(results)-1 {
			continue
		}
		name := fmt.Sprint("M", r.Dimension)
		if info.Merit == nil {
			info.Merit = map[string]float64{}
		}
		info.Merit[name], summary = worst, append(summary, fmt.Sprintf("%s=%.5f", name, worst))
		if column >= 0 && published != nil && max(worst-published[column], published[column]-worst) > 1.5e-5 {
			info.Warnings = append(info.Warnings, fmt.Sprintf("%s is %.5f, which does not reproduce the published %.5f", name, worst, published[column]))
		}
	}
	if summary != nil {
		info.fact("Figure of merit", fmt.Sprint(strings.Join(summary, " "), " (the least S(t) so far; 1 is ideal)"))
	}
}
