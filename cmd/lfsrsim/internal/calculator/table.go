package calculator

import (
	"fmt"
	"math/big"

	"github.com/lfsrsim/lfsrsim/gf2"
)

// A square table has 4^n entries and a power table 2^n.
const maxSquareDegree, maxPowerDegree = 8, 16

func element(bits int) gf2.Poly { return gf2.PolyFromInt(big.NewInt(int64(bits))) }

func bitsOf(p gf2.Poly) int { return int(p.Int().Int64()) }

func table(c *call) (err error) {
	kind, p := c.args[0], c.polys[0]
	most, ok := map[string]int{"add": maxSquareDegree, "mul": maxSquareDegree, "pow": maxPowerDegree}[kind]
	if !ok {
		return fmt.Errorf("there is no %q table; choose add, mul or pow", kind)
	}
	if p.Degree() > most {
		return fmt.Errorf("degree %d is past the limit of %d for this table; use poly mul or poly pow with --mod for single entries", p.Degree(), most)
	}
	if field, err := p.Irreducible(c.ctx); err != nil || !field {
		return fmt.Errorf("%v is not irreducible, so it does not make a field; lfsrsim find %d lists some that do", p, max(1, p.Degree()))
	}
	if c.modulus, err = gf2.NewModulus(p); err != nil {
		return err
	}
	switch kind {
	case "add":
		c.squareTable("+", p.Degree(), gf2.Poly.Add)
	case "mul":
		c.squareTable("*", p.Degree(), c.modulus.Mul)
	default:
		c.powerTable(p.Degree())
	}
	return nil
}

func (c *call) squareTable(symbol string, degree int, op func(a, b gf2.Poly) gf2.Poly) {
	hex := func(x int) string { return fmt.Sprintf("%0*x", (degree+3)/4, x) }
	c.Rows = [][]string{{symbol, "|"}}
	for a := range 1 << degree {
		c.Rows[0] = append(c.Rows[0], hex(a))
		values, row := []int(nil), []string{hex(a), "|"}
		for b := range 1 << degree {
			value := bitsOf(op(element(a), element(b)))
			values, row = append(values, value), append(row, hex(value))
		}
		c.Table, c.Rows = append(c.Table, values), append(c.Rows, row)
	}
}

// powerTable uses the least element that generates the field, which is x if the polynomial
// is primitive.
func (c *call) powerTable(degree int) {
	for g := 1; len(c.Powers) != 1<<degree-1; g++ {
		c.Generator, c.Powers = element(g).String(), []int{1}
		for x := element(g); bitsOf(x) != 1; x = c.modulus.Mul(x, element(g)) {
			c.Powers = append(c.Powers, bitsOf(x))
		}
	}
	c.Rows = [][]string{{"i", "hex", "binary", "(" + c.Generator + ")^i"}}
	for i, x := range c.Powers {
		c.Rows = append(c.Rows, []string{fmt.Sprint(i), fmt.Sprintf("%0*x", (degree+3)/4, x), fmt.Sprintf("%0*b", degree, x), element(x).String()})
	}
}
