package number

import (
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"
)

// The literals of Verilog and VHDL, each as a size, a base and digits. A shell takes the quotes
// out of one that is not itself quoted, and only in hex is what is left unmistakable.
var literals = []*regexp.Regexp{
	regexp.MustCompile(`^(\d*)\s*'s?([bodh])\s*([0-9a-z?]+)$`), // 16'hACE1
	regexp.MustCompile(`^(\d*)u?([bodx])"([0-9a-z-]+)"$`),      // x"ACE1"
	regexp.MustCompile(`^()(\d{1,2})#([0-9a-z]+)#$`),           // 16#ACE1#
	regexp.MustCompile(`^(\d+)(h)([0-9a-f]+)$`),                // 16hACE1
	regexp.MustCompile(`^()(x)([0-9a-f]+)$`),                   // xACE1
}

var bases = map[string]int{"b": 2, "o": 8, "d": 10, "h": 16, "x": 16}

// parseLiteral reads text in lower case, with no underscores. It returns nil and no error if
// that is not a literal.
func parseLiteral(s string) (*big.Int, error) {
	for _, syntax := range literals {
		m := syntax.FindStringSubmatch(s)
		if m == nil {
			continue
		}
		base, named := bases[m[2]]
		if !named {
			if base, _ = strconv.Atoi(m[2]); base < 2 || base > 16 {
				return nil, fmt.Errorf("has base %d; give a base from 2 to 16", base)
			}
		}
		x, ok := new(big.Int).SetString(m[3], base)
		if !ok || m[3][0] == '-' {
			return nil, fmt.Errorf("has a digit that is unknown or is not of base %d; give every bit a value", base)
		}
		// Verilog would drop the top bits without a word.
		if size, err := strconv.Atoi(m[1]); err == nil && x.BitLen() > size {
			return nil, fmt.Errorf("needs %s, but its size is %d; correct the size or the digits", Counted(x.BitLen(), "bit"), size)
		}
		return x, nil
	}
	return nil, nil
}

// IsLiteral reports whether text has the marks of a Verilog or VHDL literal.
func IsLiteral(text string) bool { return strings.ContainsAny(text, `'"#`) }

// Plain rewrites a Verilog or VHDL literal as 0xace1, which needs no quotes in a shell. It
// returns any other text as it is.
func Plain(text string) string {
	if !IsLiteral(text) {
		return text
	}
	x, err := Parse(text, 1<<20)
	if err != nil {
		return text
	}
	return fmt.Sprintf("%#x", x)
}

var (
	rVector = regexp.MustCompile(`^\s*c\((?s:(.*))\)\s*$`)
	rIndex  = regexp.MustCompile(`(?m)^\s*\[\d+\]\s`)
)

// ParseSigned is [ParseList] for numbers that may be negative. It also reads them as R prints
// them: c(1L, -2L), or with spaces between them.
func ParseSigned(text string, maxBits int) ([]*big.Int, error) {
	text = rIndex.ReplaceAllString(rVector.ReplaceAllString(text, "$1"), " ")
	fields := strings.Split(text, ",")
	if words := strings.Fields(text); len(fields) == 1 && len(words) > 1 && !IsLiteral(text) {
		fields = words
	}
	xs := make([]*big.Int, len(fields))
	for i, field := range fields {
		digits, negative := strings.CutPrefix(strings.TrimSpace(field), "-")
		x, err := Parse(digits, maxBits)
		if err != nil {
			return nil, err
		}
		if xs[i] = x; negative {
			x.Neg(x)
		}
	}
	return xs, nil
}
