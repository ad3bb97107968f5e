package logic

import (
	"math/big"
	"slices"

	"github.com/lfsrsim/lfsrsim/circuit/netlist"
)

// Linear logic is easiest to derive a bit at a time, but reads and simulates best as
// vectors. Builders therefore describe each bit as a sum, and Builder.Linear finds the slices.

// A Bit is one wire of a net.
type Bit struct {
	Net   netlist.Net
	Index int32
}

// A Sum is the XOR of some bits, inverted if Flip is set.
type Sum struct {
	Terms []Bit
	Flip  bool
}

// Plus returns the XOR of two sums.
func (s Sum) Plus(t Sum) Sum { return Sum{slices.Concat(s.Terms, t.Terms), s.Flip != t.Flip} }

// Add XORs t into s.
func (s *Sum) Add(t Sum) { s.Terms, s.Flip = append(s.Terms, t.Terms...), s.Flip != t.Flip }

// BitsOf returns a sum for each bit of a net, bit 0 first. Those of a constant have no
// terms, so logic on constants folds away.
func (b *Builder) BitsOf(net netlist.Net) []Sum { return bitsOfNode(net, b.Node(net)) }

func bitsOfNode(net netlist.Net, node netlist.Node) []Sum {
	sums, bits := make([]Sum, node.Width), make([]Bit, node.Width)
	for i := range sums {
		if node.Op == netlist.OpConst {
			sums[i].Flip = node.Value.Bit(i) == 1
		} else {
			bits[i] = Bit{net, int32(i)}
			sums[i].Terms = bits[i : i+1 : i+1]
		}
	}
	return sums
}

// ReversedIf returns a copy of sums, in reverse order if the condition holds.
func ReversedIf(reverse bool, sums []Sum) []Sum {
	sums = slices.Clone(sums)
	if reverse {
		slices.Reverse(sums)
	}
	return sums
}

// InvertedIf returns a copy of sums, inverted if the condition holds.
func InvertedIf(invert bool, sums []Sum) []Sum {
	sums = slices.Clone(sums)
	for i := range sums {
		sums[i].Flip = sums[i].Flip != invert
	}
	return sums
}

// follows reports whether s is prev moved up one bit, so that the two share a vector gate.
func (s Sum) follows(prev Sum) bool {
	if len(s.Terms) != len(prev.Terms) || len(s.Terms) > 0 && s.Flip != prev.Flip {
		return false
	}
	for i, t := range s.Terms {
		if t != (Bit{prev.Terms[i].Net, prev.Terms[i].Index + 1}) {
			return false
		}
	}
	return true
}

// Linear returns a net whose bit i is rows[i].
func (b *Builder) Linear(rows []Sum) netlist.Net {
	var parts []netlist.Net
	repeats := func(i int) bool { // then it stays with its copies, which HDL writes once
		return i > 0 && i < len(rows) && len(rows[i].Terms) == 1 && slices.Equal(rows[i].Terms, rows[i-1].Terms)
	}
	for start := 0; start < len(rows); {
		end := start + 1
		for end < len(rows) && rows[end].follows(rows[end-1]) && !(repeats(end-1) && repeats(end+1)) {
			end++
		}
		parts = append(parts, b.vectorGate(rows[start:end]))
		start = end
	}
	slices.Reverse(parts)
	return b.Concat(parts...)
}

func (b *Builder) vectorGate(run []Sum) netlist.Net {
	if len(run[0].Terms) == 0 {
		value := new(big.Int)
		for i, s := range slices.Backward(run) {
			if s.Flip {
				value.SetBit(value, i, 1)
			}
		}
		return b.Const(len(run), value)
	}
	args := make([]netlist.Net, len(run[0].Terms))
	for i, t := range run[0].Terms {
		args[i] = b.Slice(t.Net, int(t.Index), len(run))
	}
	net := b.Xor(args[0], args[1:]...)
	if run[0].Flip {
		return b.Not(net)
	}
	return net
}

// Wire builds rows as a named net, and returns its bits for later rows to share. Rows that
// need no gate are returned as they are. With descending set, rows[0] is the top bit.
func (b *Builder) Wire(rows []Sum, descending bool, name, comment string) []Sum {
	if !slices.ContainsFunc(rows, func(s Sum) bool { return len(s.Terms) > 1 }) {
		return rows
	}
	return ReversedIf(descending, b.BitsOf(b.Name(b.Linear(ReversedIf(descending, rows)), name, comment)))
}
