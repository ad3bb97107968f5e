// Package number reads and writes integers as engineers do.
package number

import (
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
)

var (
	plain      = regexp.MustCompile(`^(?:0x([0-9a-f]+)|0b([01]+)|0o([0-7]+)|([0-9]+))$`)
	suffixed   = regexp.MustCompile(`^(0x[0-9a-f]+|0|[1-9][0-9]*)(?:ul{0,2}|l{1,2}u?)$`) // as in C and R
	bareHex    = regexp.MustCompile(`^([0-9a-f]+)h?$`)
	scientific = regexp.MustCompile(`^([0-9]+)(?:\.([0-9]+))?e\+?([0-9]+)$`)
	power      = regexp.MustCompile(`^([0-9]+)(?:\^|\*\*)([0-9]+)([+-][0-9]+)?$`)
)

// Parse reads a whole number written as 1000, 1_000, 0x3E8, 0b11, 1e6, 2^20 or 2^32-209, or as a
// literal of Verilog or VHDL. It refuses one above 2^maxBits before computing it.
func Parse(text string, maxBits int) (*big.Int, error) {
	s := strings.ToLower(strings.ReplaceAll(strings.TrimSpace(text), "_", ""))
	tooBig := fmt.Errorf("%s is past the limit of 2^%d", Quote(text), maxBits)
	if len(s) > maxBits+64 {
		return nil, tooBig
	}
	x := new(big.Int)
	if literal, err := parseLiteral(s); err != nil {
		return nil, fmt.Errorf("%s %w", Quote(text), err)
	} else if literal != nil {
		x = literal
	} else if m := plain.FindStringSubmatch(suffixed.ReplaceAllString(s, "$1")); m != nil {
		for i, base := range []int{16, 2, 8, 10} {
			if m[i+1] != "" {
				x.SetString(m[i+1], base)
			}
		}
	} else if m := scientific.FindStringSubmatch(s); m != nil {
		if x = raise("10", m[3], maxBits); x == nil {
			return nil, tooBig
		}
		x.Mul(x, decimal(m[1]+m[2]))
		if _, rest := x.QuoRem(x, decimal("1"+strings.Repeat("0", len(m[2]))), new(big.Int)); rest.Sign() != 0 {
			return nil, fmt.Errorf("%s is not a whole number", Quote(text))
		}
	} else if m := power.FindStringSubmatch(s); m != nil {
		if x = raise(m[1], m[2], maxBits); x == nil {
			return nil, tooBig
		}
		if m[3] != "" {
			x.Add(x, decimal(m[3]))
		}
	} else if m := bareHex.FindStringSubmatch(s); m != nil && len(s) <= 32 {
		return nil, fmt.Errorf("%s is not a whole number; if it is hex, write 0x%s, and if it is an HDL literal, keep its quotes from the shell", Quote(text), strings.ToUpper(m[1]))
	} else if !strings.HasPrefix(s, "-") {
		return nil, fmt.Errorf("%s is not a whole number; write it as 1000, 0x3E8, 0b101, 1e6 or 2^20", Quote(text))
	}
	if x.Sign() < 0 || strings.HasPrefix(s, "-") {
		return nil, fmt.Errorf("%s is negative; give 0 or more", Quote(text))
	}
	if x.BitLen() > maxBits && (x.BitLen() > maxBits+1 || int(x.TrailingZeroBits()) != maxBits) {
		return nil, tooBig
	}
	return x, nil
}

func decimal(digits string) *big.Int {
	x, _ := new(big.Int).SetString(digits, 10)
	return x
}

// raise returns base^exponent, or nil if that is clearly above 2^maxBits.
func raise(base, exponent string, maxBits int) *big.Int {
	b, _ := strconv.ParseFloat(base, 64) // overflow gives infinity, which is refused below
	e, _ := strconv.ParseFloat(exponent, 64)
	if b > 1 && e*math.Log2(b) > float64(maxBits)+64 {
		return nil
	}
	return new(big.Int).Exp(decimal(base), decimal(exponent), nil)
}

// ParseList reads numbers with commas between them.
func ParseList(text string, maxBits int) ([]*big.Int, error) {
	var xs []*big.Int
	for field := range strings.SplitSeq(text, ",") {
		x, err := Parse(field, maxBits)
		if err != nil {
			return nil, err
		}
		xs = append(xs, x)
	}
	return xs, nil
}

// Quote returns a user's text in quotes, shortened if it is long.
func Quote(text string) string {
	if runes := []rune(text); len(runes) > 60 {
		text = string(runes[:40]) + "..." + string(runes[len(runes)-12:])
	}
	return strconv.Quote(text)
}

// Hex writes x as 0x1FF.
func Hex(x *big.Int) string { return fmt.Sprintf("0x%X", x) }

// Describe writes a count for people: in full if it is short, and as a power of two where
// that helps.
func Describe(x *big.Int) string {
	n := x.BitLen()
	name := ""
	switch {
	case n > 4 && int(new(big.Int).Add(x, big.NewInt(1)).TrailingZeroBits()) == n:
		name = fmt.Sprintf("2^%d - 1", n)
	case n > 12 && int(x.TrailingZeroBits()) == n-1:
		name = fmt.Sprintf("2^%d", n-1)
	case n > 64:
		top, _ := new(big.Int).Rsh(x, uint(n-53)).Float64()
		name = fmt.Sprintf("about 2^%.1f", math.Log2(top)+float64(n-53))
	default:
		return x.String()
	}
	if n > 128 {
		return name
	}
	return fmt.Sprintf("%v (%s)", x, name)
}

// Join writes integers with a separator between them.
func Join(xs []int, separator string) string {
	texts := make([]string, len(xs))
	for i, x := range xs {
		texts[i] = strconv.Itoa(x)
	}
	return strings.Join(texts, separator)
}

// Counted writes a number with its noun, as in "1 bit" and "2 bits".
func Counted[T int | int64](n T, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
