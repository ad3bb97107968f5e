package calculator

import (
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/lfsrsim/lfsrsim/gf2"
	"github.com/lfsrsim/lfsrsim/internal/limit"
	"github.com/lfsrsim/lfsrsim/internal/number"
	"github.com/lfsrsim/lfsrsim/software/theory"
)

func (c *call) fold(combine func(p, q gf2.Poly) gf2.Poly) error {
	result := c.polys[0]
	for _, p := range c.polys[1:] {
		result = combine(result, p)
	}
	return c.answer(result)
}

func add(c *call) error { return c.fold(gf2.Poly.Add) }

func gcd(c *call) error { return c.fold(gf2.Poly.GCD) }

func multiply(c *call) error {
	if c.modulus != nil {
		return c.fold(c.modulus.Mul)
	}
	degree := 0
	for _, p := range c.polys {
		degree += p.Degree()
	}
	if err := limit.Degree.Check(degree); err != nil {
		return fmt.Errorf("the product's %w", err)
	}
	return c.fold(gf2.Poly.Mul)
}

func divide(c *call) error {
	q, r, err := c.polys[0].DivMod(c.polys[1])
	if err = errors.Join(err, c.answer(q)); err == nil {
		c.Remainder, c.Rows = r.String(), [][]string{{"quotient", q.String()}, {"remainder", r.String()}}
	}
	return err
}

func remainder(c *call) error {
	_, r, err := c.polys[0].DivMod(c.polys[1])
	return errors.Join(err, c.answer(r))
}

func reciprocal(c *call) error { return c.answer(c.polys[0].Reciprocal()) }

func power(c *call) error {
	e, err := number.Parse(c.args[1], limit.JumpBits)
	if err != nil {
		return fmt.Errorf("the exponent: %w", err)
	}
	p, m := c.polys[0], c.modulus
	if m == nil {
		degree := new(big.Int).Mul(e, big.NewInt(int64(max(0, p.Degree()))))
		if degree.Cmp(big.NewInt(int64(limit.Degree.Max))) > 0 {
			return fmt.Errorf("the power's %w, or --mod", limit.Degree.Exceeded(number.Describe(degree)))
		}
		if m, err = gf2.NewModulus(gf2.NewPoly(int(degree.Int64()) + 1)); err != nil {
			return err
		}
	}
	p, err = m.Pow(c.ctx, p, e)
	return errors.Join(err, c.answer(p))
}

func inverse(c *call) error {
	if c.modulus == nil {
		return errors.New("an inverse needs a modulus; add --mod, as in --mod x^8+x^4+x^3+x+1")
	}
	p, err := c.modulus.Inverse(c.polys[0])
	if err != nil {
		return fmt.Errorf("%w: it shares the factor %v with the modulus", err, c.mod.GCD(c.polys[0]))
	}
	return c.answer(p)
}

// analyze studies the argument with its power of x taken out, and returns that power.
func (c *call) analyze() (*theory.Polynomial, int, error) {
	p := c.polys[0]
	if p.Degree() < 1 {
		return nil, 0, fmt.Errorf("%s needs a polynomial of degree 1 or more", c.Operation)
	}
	low := int(p.Int().TrailingZeroBits())
	if low == p.Degree() {
		return &theory.Polynomial{Factors: []gf2.Factor{}}, low, nil
	}
	a, err := theory.Analyze(c.ctx, p.Rsh(low))
	return a, low, err
}

func factor(c *call) error {
	a, low, err := c.analyze()
	if err != nil {
		return err
	}
	if a.Factors == nil {
		return errors.New("factoring is limited to degree 32768, since it can take hours beyond; try poly irreducible")
	}
	if low > 0 {
		c.Factors = append(c.Factors, catalog.FactorInfo{Polynomial: "x", Degree: 1, Power: low})
	}
	for i, f := range a.Factors {
		c.Factors = append(c.Factors, catalog.FactorInfo{
			Polynomial: f.Poly.String(), Degree: f.Poly.Degree(), Power: f.Power, Order: catalog.Number{Int: a.Orders[i]},
		})
	}
	var text strings.Builder
	for _, f := range c.Factors {
		if text.WriteString("(" + f.Polynomial + ")"); f.Power > 1 {
			fmt.Fprint(&text, "^", f.Power)
		}
	}
	return c.say(text.String())
}

func order(c *call) error {
	a, low, err := c.analyze()
	if err != nil {
		return err
	}
	if low > 0 {
		return gf2.ErrNoConstant
	}
	if c.Order = (&catalog.Number{Int: a.Order(a.Poly)}); c.Order.Int == nil {
		return c.say("unproven")
	}
	return c.say(c.Order.String())
}

func (c *call) verdict(pick func(*theory.Polynomial) *bool, ofX bool) error {
	a, low, err := c.analyze()
	if err != nil {
		return err
	}
	answer := pick(a)
	if low > 0 {
		answer = new(ofX && c.polys[0].Degree() == 1)
	}
	switch {
	case answer == nil:
		return c.say("unproven")
	case *answer:
		return c.say("yes")
	}
	return c.say("no")
}

func irreducible(c *call) error {
	return c.verdict(func(a *theory.Polynomial) *bool { return a.Irreducible }, true)
}

func primitive(c *call) error {
	return c.verdict(func(a *theory.Polynomial) *bool { return a.Primitive }, false)
}

func massey(c *call) error {
	text := strings.NewReplacer(" ", "", ",", "", "_", "").Replace(c.args[0])
	if text == "" || strings.Trim(text, "01") != "" || strings.Count(text, "0")+strings.Count(text, "1") != len(text) {
		return errors.New("write the bits as 0 and 1, earliest first, as in 1011100")
	}
	bits := gf2.NewVector(len(text))
	for i := range text {
		bits.SetBit(i, uint(text[i]-'0'))
	}
	p, length := gf2.BerlekampMassey(bits)
	if 2*length > len(text) {
		c.Warnings = append(c.Warnings, fmt.Sprintf("%d bits are too short to fix the taps of a register of length %d, which takes %d", len(text), length, 2*length))
	}
	err := c.answer(p)
	c.Length, c.Rows = &length, [][]string{{"length", fmt.Sprint(length)}, {"feedback polynomial", p.String()}}
	return err
}
