package audit

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"github.com/lfsrsim/lfsrsim/gf2"
	"github.com/lfsrsim/lfsrsim/internal/setting"
	"github.com/lfsrsim/lfsrsim/verify/internal/yosys"
)

// ErrCannotProve reports logic that the algebra does not cover.
var ErrCannotProve = errors.New("cannot prove")

func cannotProve(format string, args ...any) error {
	return fmt.Errorf("%w: %w", ErrCannotProve, setting.Errorf(format, args...))
}

// A value is a wire as a function of a few sums of flip-flops. A sum is held as a polynomial
// whose term x^i stands for flip-flop i.
//
// One XOR may be written as ANDs and ORs, or as a case statement, so a function that is not
// linear is kept as a truth table, in case it becomes linear again.
type value struct {
	sums  []gf2.Poly
	table uint64 // bit i is the result when the sums have the bits of i
	cause error  // why it is not linear; with no sums, it never will be
}

// maxSums fills a 64-bit table.
const maxSums = 6

func constant(bit bool) value {
	if bit {
		return value{table: 1}
	}
	return value{}
}

func (v value) isConstant() bool { return v.cause == nil && v.sums == nil }

// linear returns the value as one sum and a constant.
func (v value) linear() (sum gf2.Poly, flip bool, err error) {
	if v.sums != nil {
		sum = v.sums[0]
	}
	return sum, v.table&1 == 1, v.cause
}

func linearValue(sum gf2.Poly, flip bool) value {
	if sum.IsZero() {
		return constant(flip)
	}
	return value{sums: []gf2.Poly{sum}, table: 0b10 ^ 0b11*constant(flip).table}
}

// gates gives each cell's pins, and its function of their bits.
var gates = map[string]struct {
	pins []string
	of   func(x uint) uint
}{
	"$_BUF_":  {[]string{"A"}, func(x uint) uint { return x }},
	"$_NOT_":  {[]string{"A"}, func(x uint) uint { return ^x }},
	"$_AND_":  {[]string{"A", "B"}, func(x uint) uint { return x & (x >> 1) }},
	"$_OR_":   {[]string{"A", "B"}, func(x uint) uint { return x | x>>1 }},
	"$_XOR_":  {[]string{"A", "B"}, func(x uint) uint { return x ^ x>>1 }},
	"$_XNOR_": {[]string{"A", "B"}, func(x uint) uint { return ^(x ^ x>>1) }},
	"$_MUX_":  {[]string{"A", "B", "S"}, func(x uint) uint { return x >> (x >> 2 & 1) }},
}

// matters reports whether a gate's input can change its output, given the inputs that are constant.
func matters(of func(uint) uint, inputs []value, i int) bool {
	for x := range uint(1) << len(inputs) {
		possible := true
		for j, in := range inputs {
			possible = possible && (j == i || !in.isConstant() || uint64(x>>j&1) == in.table)
		}
		if possible && (of(x)^of(x^1<<i))&1 == 1 {
			return true
		}
	}
	return false
}

// apply returns a gate's output. The cell is blamed if it is where linearity was lost.
func apply(c *cell, of func(uint) uint, inputs []value) value {
	out := value{}
	for _, in := range inputs {
		if in.cause != nil && in.sums == nil {
			return in
		} else if out.cause == nil {
			out.cause = in.cause
		}
		for _, sum := range in.sums {
			if !slices.ContainsFunc(out.sums, sum.Equal) {
				out.sums = append(out.sums, sum)
			}
		}
	}
	if out.cause == nil {
		out.cause = cannotProve("%v is not linear over GF(2)", c)
	}
	if len(out.sums) > maxSums {
		return value{cause: out.cause}
	}
	for row := range 1 << len(out.sums) {
		var x uint
		for i, in := range inputs {
			own := 0
			for j, sum := range in.sums {
				own |= row >> slices.IndexFunc(out.sums, sum.Equal) & 1 << j
			}
			x |= uint(in.table>>own&1) << i
		}
		out.table |= uint64(of(x)&1) << row
	}
	return out.simplified()
}

// simplified returns v as one sum, if its table is that of an XOR.
func (v value) simplified() value {
	var sum gf2.Poly
	mask := 0
	for i, s := range v.sums {
		if (v.table>>(1<<i)^v.table)&1 == 1 {
			sum, mask = sum.Add(s), mask|1<<i
		}
	}
	for row := range 1 << len(v.sums) {
		if int(v.table>>row^v.table)&1 != bits.OnesCount(uint(row&mask))&1 {
			return v
		}
	}
	return linearValue(sum, v.table&1 == 1)
}

// An evaluation gives wires' values in one cycle.
type evaluation struct {
	*netlist
	known    map[wire]value
	flipFlop func(w wire, c *cell) value
}

func (n *netlist) evaluate(inputs map[wire]bool, flipFlop func(wire, *cell) value) *evaluation {
	e := &evaluation{n, map[wire]value{yosys.Low: constant(false), yosys.High: constant(true)}, flipFlop}
	for w, bit := range inputs {
		e.known[w] = constant(bit)
	}
	return e
}

func (e *evaluation) value(w wire) value {
	if v, ok := e.known[w]; ok && !e.Shorted[w] {
		return v
	}
	c := e.Drivers[w]
	switch {
	case e.Shorted[w]:
		return value{cause: cannotProve("the output of %v has a second driver", c)}
	case e.Inputs[w] != "":
		return value{cause: cannotProve("the output depends on the input %s; hold it with {tie} %[1]s=0, or name it with {port} en=%[1]s, rst=%[1]s or rst_n=%[1]s", e.Inputs[w])}
	case c == nil:
		return value{cause: cannotProve("the output depends on a wire that is undriven, or X")}
	case c.IsFlipFlop():
		e.known[w] = e.flipFlop(w, c)
	default:
		e.known[w] = value{cause: cannotProve("%v is in a combinational loop", c)}
		e.known[w] = e.gate(c)
	}
	return e.known[w]
}

// gate leaves out any input that the others make irrelevant, so that logic which is switched
// off is never looked at. A select is the last pin, and is taken first.
func (e *evaluation) gate(c *cell) value {
	g, ok := gates[c.Type]
	if c.Type == "$_FF_" {
		return value{cause: cannotProve("%v is a latch", c)}
	} else if !ok {
		return value{cause: cannotProve("%v is not a plain gate or flip-flop", c)}
	}
	inputs := slices.Repeat([]value{{cause: ErrCannotProve}}, len(g.pins))
	for i, pin := range slices.Backward(g.pins) {
		if matters(g.of, inputs, i) {
			inputs[i] = e.value(c.Pin(pin))
		}
	}
	for i := range inputs {
		if !matters(g.of, inputs, i) {
			inputs[i] = constant(inputs[i].isConstant() && inputs[i].table == 1)
		}
	}
	return apply(c, g.of, inputs)
}
