// Package calculator is lfsrsim poly: named operations on polynomials given as text.
package calculator

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/lfsrsim/lfsrsim/gf2"
	"github.com/lfsrsim/lfsrsim/internal/number"
	"github.com/lfsrsim/lfsrsim/internal/suggest"
)

// A Result is an answer, as JSON and as rows of text. Each operation sets its own fields.
type Result struct {
	Operation string               `json:"operation"`
	Result    string               `json:"result,omitempty"`
	Hex       string               `json:"hex,omitempty"`
	Remainder string               `json:"remainder,omitempty"`
	Factors   []catalog.FactorInfo `json:"factors,omitempty"`
	Order     *catalog.Number      `json:"order,omitempty"`
	Length    *int                 `json:"length,omitempty"`
	Table     [][]int              `json:"table,omitempty"`
	Generator string               `json:"generator,omitempty"`
	Powers    []int                `json:"powers,omitempty"`
	Warnings  []string             `json:"warnings,omitempty"`
	Rows      [][]string           `json:"-"`
}

// A call is one operation's input and output.
type call struct {
	Result
	ctx     context.Context
	args    []string
	polys   []gf2.Poly // the arguments that the usage calls P or Q
	modulus *gf2.Modulus
	mod     gf2.Poly
}

type operation struct {
	name, usage, help string
	modular           bool // takes --mod
	run               func(*call) error
}

var operations = []operation{
	{"add", "P Q...", "sum", true, add},
	{"mul", "P Q...", "product", true, multiply},
	{"div", "P Q", "quotient and remainder", false, divide},
	{"mod", "P Q", "remainder", false, remainder},
	{"gcd", "P Q...", "greatest common divisor", false, gcd},
	{"pow", "P N", "power", true, power},
	{"inverse", "P", "inverse, with --mod", true, inverse},
	{"reciprocal", "P", "the coefficients reversed", false, reciprocal},
	{"factor", "P", "irreducible factors", false, factor},
	{"order", "P", "the least e for which P divides x^e+1", false, order},
	{"irreducible", "P", "yes, no or unproven", false, irreducible},
	{"primitive", "P", "yes, no or unproven", false, primitive},
	{"bm", "BITS", "the shortest LFSR that gives these bits (Berlekamp-Massey)", false, massey},
	{"table", "KIND P", "add, mul or pow table of the field GF(2)[x]/P", false, table},
}

// Operations returns the names of the operations.
func Operations() []string {
	var names []string
	for _, op := range operations {
		names = append(names, op.name)
	}
	return names
}

// Help lists the operations.
func Help() string {
	text := "Operations:"
	for _, op := range operations {
		text += fmt.Sprintf("\n  %-15s %s", op.name+" "+op.usage, op.help)
	}
	return text
}

// Run does one operation. The modulus may be "".
func Run(ctx context.Context, name string, args []string, modulus string) (*Result, error) {
	i := slices.Index(Operations(), name)
	if i < 0 {
		return nil, fmt.Errorf("unknown operation %s; %schoose %s", number.Quote(name), suggest.Hint(name, Operations()), suggest.List(Operations(), "or"))
	}
	op, c := operations[i], &call{Result: Result{Operation: name}, ctx: ctx, args: args}
	kinds := strings.Fields(op.usage)
	if len(args) < len(kinds) || len(args) > len(kinds) && !strings.HasSuffix(op.usage, "...") {
		return nil, fmt.Errorf("write lfsrsim poly %s %s, with quotes around anything that has spaces", name, op.usage)
	}
	for i, arg := range args {
		if kind := kinds[min(i, len(kinds)-1)]; kind[0] == 'P' || kind[0] == 'Q' {
			p, err := catalog.ParsePolynomial(arg)
			if err != nil {
				return nil, err
			}
			c.polys = append(c.polys, p)
		}
	}
	if err := c.setModulus(op, modulus); err != nil {
		return nil, err
	}
	return &c.Result, op.run(c)
}

func (c *call) setModulus(op operation, text string) (err error) {
	if text == "" {
		return nil
	}
	if !op.modular {
		return errors.New("--mod applies only to add, mul, pow and inverse")
	}
	if c.mod, err = catalog.ParsePolynomial(text); err == nil {
		c.modulus, err = gf2.NewModulus(c.mod)
	}
	return err
}

// answer makes p, reduced by any modulus, the result.
func (c *call) answer(p gf2.Poly) error {
	if c.modulus != nil {
		_, p = c.modulus.DivMod(p)
	}
	c.Hex = number.Hex(p.Int())
	return c.say(p.String())
}

func (c *call) say(text string) error {
	c.Result.Result, c.Rows = text, [][]string{{text}}
	return nil
}
