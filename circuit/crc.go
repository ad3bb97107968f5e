package circuit

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"github.com/lfsrsim/lfsrsim/circuit/internal/logic"
	"github.com/lfsrsim/lfsrsim/internal/limit"
	"github.com/lfsrsim/lfsrsim/internal/number"
)

// A CRC is a cyclic redundancy check, with the usual parameters.
type CRC struct {
	Width                 int    // of the register, up to 64
	Poly, Init, XorOut    uint64 // Poly leaves out its top term
	ReflectIn, ReflectOut bool
}

// Core builds the core that takes dataWidth bits a clock. A reflected CRC takes bit 0 first,
// and any other the top bit.
func (p CRC) Core(dataWidth int, o Options) (*Netlist, error) {
	switch {
	case p.Width < 1 || p.Width > 64 || bits.Len64(p.Poly|p.Init|p.XorOut) > p.Width || dataWidth < 1:
		return nil, errors.New("a CRC needs a width of 1 to 64 bits, parameters that fit it, and some data")
	case o.ByteEnable && dataWidth%8 != 0:
		return nil, fmt.Errorf("byte enables need whole bytes, but the width is %d", dataWidth)
	}
	if err := limit.Width.Check(dataWidth); err != nil {
		return nil, err
	}
	c, err := newCore(crcCore, o, 0)
	if err != nil {
		return nil, err
	}
	// The register holds the finished CRC, so that the output needs no gates. Undoing that
	// costs nothing, since an XOR may as well be an XNOR.
	finish := func(remainder []sum) Net { // its top coefficient first
		remainder = logic.ReversedIf(!p.ReflectOut, remainder)
		for i := range remainder {
			remainder[i].Flip = remainder[i].Flip != (p.XorOut>>i&1 == 1)
		}
		return c.Linear(remainder)
	}
	init := c.Name(finish(logic.ReversedIf(true, c.BitsOf(c.Uint(p.Width, p.Init)))), "empty_crc", "the CRC of no data")
	register := c.Register("result", p.Width, init, "the finished CRC")
	remainder := c.BitsOf(register)
	for i := range remainder {
		remainder[i].Flip = p.XorOut>>i&1 == 1
	}
	dividend := p.dividend(c, logic.ReversedIf(!p.ReflectOut, remainder), dataWidth)
	if o.Clear {
		c.Update(register, c.input(portClear, 1), init)
		c.note("Clear", "A rising edge with clear high starts a new message, and takes no data.")
	}
	c.Update(register, c.en, c.Name(finish(p.reduce(dividend)), "result_d", ""))
	c.output(portCRC, register)
	c.note("Latency", "One clock: "+c.takes()+", and then crc is the finished CRC of all that it has taken since reset.")
	return c.finishPorts(0)
}

// dividend returns the old remainder plus the data, padded with the remainder's width of zeros.
// Bits are in time order, which is falling degree.
func (p CRC) dividend(c *core, remainder []sum, dataWidth int) []sum {
	data, keep := c.input(portDataIn, dataWidth), Net(0)
	if c.ByteEnable {
		keep = c.input(portByteEn, dataWidth/8)
		var mask []sum
		for _, bit := range c.BitsOf(keep) {
			mask = append(mask, slices.Repeat([]sum{bit}, 8)...)
		}
		data = c.Name(c.And(data, c.Name(c.Linear(mask), "byte_mask", "")), "enabled_data", "")
		c.note("Bytes", "Bit i of byte_en enables bits 8i+7 to 8i of data_in. The enabled bytes must be the earliest ones.")
	}
	rows := append(logic.ReversedIf(!p.ReflectIn, c.BitsOf(data)), make([]sum, p.Width)...)
	for i, bit := range remainder {
		rows[i] = rows[i].Plus(bit)
	}
	overlap := min(dataWidth, p.Width)
	copy(rows, c.Wire(rows[:overlap], !p.ReflectIn, "mixed", "the first data bits plus the remainder"))
	if keep == 0 {
		return rows
	}
	// Leading zeros do not change a remainder, so a short word is moved to the end of a whole one.
	// In a count of missing bytes, the bit of weight w is the parity of every w-th of them.
	missing := logic.InvertedIf(true, logic.ReversedIf(p.ReflectIn, c.BitsOf(keep)))
	word := c.Name(c.Linear(rows), "dividend", "the data plus the remainder, and then zeros; the earliest in bit 0")
	for weight := 1; weight <= len(missing); weight *= 2 {
		var odd sum
		for i := weight - 1; i < len(missing); i += weight {
			odd.Add(missing[i])
		}
		later := c.Linear(slices.Concat(make([]sum, 8*weight), c.BitsOf(word))[:len(rows)])
		if weight == 1 { // which is long, once the optimiser has written it out
			c.Name(later, "dividend_later", "moved 1 byte later")
		}
		short := c.Name(c.Linear([]sum{odd}), fmt.Sprint("short_by_", weight), fmt.Sprintf("bit %d of the number of missing bytes", bits.Len(uint(weight))-1))
		word = c.Name(c.Mux(short, later, word), fmt.Sprint("aligned", weight), "moved "+number.Counted(weight, "byte")+" later, if need be")
	}
	return c.BitsOf(word)
}

// reduce returns the remainder, top coefficient first. The bit of degree d adds x^d modulo the
// polynomial to it.
func (p CRC) reduce(dividend []sum) []sum {
	remainder, power := make([]sum, p.Width), uint64(1)
	for _, bit := range slices.Backward(dividend) {
		for i := range remainder {
			if power>>(p.Width-1-i)&1 == 1 {
				remainder[i].Add(bit)
			}
		}
		power = power<<1 ^ p.Poly&-(power>>(p.Width-1)&1)
	}
	return remainder
}
