package catalog

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/lfsrsim/lfsrsim/gf2"
	"github.com/lfsrsim/lfsrsim/internal/limit"
	"github.com/lfsrsim/lfsrsim/internal/number"
)

var (
	// Papers and data sheets are pasted from, with their superscripts and LaTeX.
	polynomialSpelling = strings.NewReplacer(
		"⁰", "0", "¹", "1", "²", "2", "³", "3", "⁴", "4", "⁵", "5", "⁶", "6", "⁷", "7", "⁸", "8", "⁹", "9",
		"**", "^", "⊕", "+", "$", "", "𝑥", "x",
	)
	polynomialTerm = regexp.MustCompile(`^(?:1|([xdz])(?:\s*\^?\s*(?:(\d+)|\{\s*(\d+)\s*\}|\(\s*(\d+)\s*\)))?)$`)
	bareNumber     = regexp.MustCompile(`^(0x[0-9a-f_]+|0b[01_]+|[0-9]+)$`)
)

// ParsePolynomial reads any polynomial, with no meaning as taps: a sum of powers of x, or a
// number whose bit i is the coefficient of x^i.
func ParsePolynomial(text string) (gf2.Poly, error) {
	text = strings.ToLower(strings.TrimSpace(text))
	if !bareNumber.MatchString(text) && (isSum(text) || !number.IsLiteral(text)) {
		return parseSum(text)
	}
	x, err := number.Parse(text, limit.Degree.Max+1)
	if err != nil {
		return gf2.Poly{}, err
	}
	return gf2.PolyFromInt(x), limit.Degree.Check(x.BitLen() - 1)
}

func parseSum(text string) (gf2.Poly, error) {
	var exponents []int
	variable := ""
	for term := range strings.SplitSeq(polynomialSpelling.Replace(text), "+") {
		m := polynomialTerm.FindStringSubmatch(strings.TrimSpace(term))
		if m == nil || m[1] != "" && variable != "" && m[1] != variable {
			return gf2.Poly{}, fmt.Errorf("cannot read the term %s; write a polynomial as x^5+x^3+1", number.Quote(strings.TrimSpace(term)))
		}
		digits := m[2] + m[3] + m[4]
		if m[1] == "" {
			digits = "0"
		} else if variable = m[1]; digits == "" {
			digits = "1"
		}
		e, err := parseExponent(digits)
		if err != nil {
			return gf2.Poly{}, err
		}
		exponents = append(exponents, e)
	}
	return distinct(exponents)
}

func parseExponent(text string) (int, error) {
	e, err := strconv.ParseUint(strings.TrimSpace(text), 10, 31)
	switch {
	case errors.Is(err, strconv.ErrRange):
		return 0, limit.Degree.Exceeded(fmt.Sprintf("%.40s", text))
	case err != nil:
		return 0, fmt.Errorf("%s is not a tap or exponent; give a whole number in decimal", number.Quote(text))
	}
	return int(e), limit.Degree.Check(int(e))
}

// distinct refuses a repeated exponent, which would cancel and is surely a slip.
func distinct(exponents []int) (gf2.Poly, error) {
	seen := make(map[int]bool, len(exponents))
	for _, e := range exponents {
		if seen[e] {
			return gf2.Poly{}, fmt.Errorf("exponent or tap %d is given twice, and would cancel; give each once", e)
		}
		seen[e] = true
	}
	return gf2.NewPoly(exponents...), nil
}

// parseExponents reads a list such as 5,3 or [5 3].
func parseExponents(text string) ([]int, error) {
	text = strings.TrimSpace(text)
	if strings.HasPrefix(text, "[") && strings.HasSuffix(text, "]") {
		text = text[1 : len(text)-1]
	}
	var list []int
	for field := range strings.FieldsSeq(strings.ReplaceAll(text, ",", " ")) {
		e, err := parseExponent(field)
		if err != nil {
			return nil, err
		}
		list = append(list, e)
	}
	if list == nil {
		return nil, errors.New("the list is empty; give numbers, as in taps:5,3")
	}
	return list, nil
}
