package claim

import (
	"math/big"
	"slices"
)

// A Word is some bits, the least significant first.
type Word []Bit

// Int returns a constant.
func Int(width int, value *big.Int) Word {
	w := make(Word, width)
	for i := range w {
		w[i] = Bit(value.Bit(i))
	}
	return w
}

// Uint returns a constant that fits a uint64.
func Uint(width int, value uint64) Word { return Int(width, new(big.Int).SetUint64(value)) }

// At returns bit i, which is 0 outside the word.
func (w Word) At(i int) Bit {
	if i < 0 || i >= len(w) {
		return Zero
	}
	return w[i]
}

// ReversedIf returns a copy, in the other order if asked.
func (w Word) ReversedIf(reverse bool) Word {
	if w = slices.Clone(w); reverse {
		slices.Reverse(w)
	}
	return w
}

// Lane returns the word's value in one lane.
func (w Word) Lane(values []uint64, lane int) *big.Int {
	x := new(big.Int)
	for i, b := range w {
		x.SetBit(x, i, uint(b.In(values)>>lane&1))
	}
	return x
}

// Each returns the word whose bit i is bit(i).
func Each(width int, bit func(i int) Bit) Word {
	w := make(Word, width)
	for i := range w {
		w[i] = bit(i)
	}
	return w
}

// Inputs adds a word of inputs.
func (g *Graph) Inputs(width int) Word { return Each(width, func(int) Bit { return g.Source(Input) }) }

// All returns the AND of any number of bits.
func (g *Graph) All(bits ...Bit) Bit {
	switch len(bits) {
	case 0:
		return One
	case 1:
		return bits[0]
	}
	return g.And(g.All(bits[:len(bits)/2]...), g.All(bits[len(bits)/2:]...))
}

// Sum returns a XOR b, in the width of a.
func (g *Graph) Sum(a, b Word) Word {
	return Each(len(a), func(i int) Bit { return g.Xor(a[i], b.At(i)) })
}

// Equal reports whether a is b, cut or padded to its width.
func (g *Graph) Equal(a, b Word) Bit {
	return g.All(Each(len(a), func(i int) Bit { return g.Xor(a[i], b.At(i)).Not() })...)
}

// Choose returns a when sel is 1, and b otherwise, in the width of the wider.
func (g *Graph) Choose(sel Bit, a, b Word) Word {
	return Each(max(len(a), len(b)), func(i int) Bit { return g.Mux(sel, a.At(i), b.At(i)) })
}

// Add returns a + b, one bit wider than the wider.
func (g *Graph) Add(a, b Word) Word {
	carry := Zero
	return Each(max(len(a), len(b))+1, func(i int) Bit {
		sum := g.Gate(0b10010110, a.At(i), b.At(i), carry)
		carry = g.Majority(a.At(i), b.At(i), carry)
		return sum
	})
}

// Majority returns the level that at least two of the bits have.
func (g *Graph) Majority(a, b, c Bit) Bit { return g.Gate(0b11101000, a, b, c) }

// Less reports whether a < b.
func (g *Graph) Less(a, b Word) Bit {
	less := Zero
	for i := range max(len(a), len(b)) {
		less = g.Majority(a.At(i).Not(), b.At(i), less)
	}
	return less
}
