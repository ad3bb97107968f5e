package textbook

import (
	"fmt"
	"math/big"
	"math/rand/v2"

	"github.com/lfsrsim/lfsrsim/circuit"
	"github.com/lfsrsim/lfsrsim/internal/limbs"
)

// RandomBits returns a number of the given width, often at a corner of its range.
func RandomBits(rng *rand.Rand, width int) *big.Int {
	x := new(big.Int)
	switch rng.IntN(8) {
	case 0:
	case 1:
		x = limbs.Ones(width)
	default:
		for i := range width {
			x.SetBit(x, i, rng.UintN(2))
		}
	}
	return x
}

// RandomNetlist returns a design that uses every kind of node, at awkward widths. With linear
// set it uses only those that are affine over GF(2). Every register is reset, and the RAM is
// read only where it has been written, so a four-state simulator shows no X.
func RandomNetlist(rng *rand.Rand, linear bool) (*circuit.Netlist, error) {
	b := circuit.NewBuilder(circuit.ResetStyle(rng.IntN(5)))
	widths := []int{1, 1, 2, 7, 32, 63, 64, 65, 130}
	width := func() int { return widths[rng.IntN(len(widths))] }
	nets := []circuit.Net{b.ControlInput("go"), b.Input("one", 1), b.Input("wide", width())}
	pick := func(width int) circuit.Net {
		net := nets[len(nets)-1-rng.IntN(min(len(nets), 1+rng.IntN(30)))]
		for b.Width(net) < width {
			net = b.Concat(net, nets[rng.IntN(len(nets))])
		}
		return b.Slice(net, rng.IntN(b.Width(net)-width+1), width)
	}
	var registers []circuit.Net
	for i := range 4 {
		w := width()
		registers = append(registers, b.Register(fmt.Sprint("r", i), w, b.Const(w, RandomBits(rng, w)), "a register"))
	}
	nets = append(nets, registers...)
	for i := range 40 {
		w, kinds := width(), 12
		narrow := min(w, 64)
		if linear {
			kinds = 5
		}
		net := []func() circuit.Net{
			func() circuit.Net { return b.Xor(pick(w), pick(w), pick(w)) },
			func() circuit.Net { return b.Not(pick(w)) },
			func() circuit.Net { return b.Xor(pick(w), b.And(b.Const(w, RandomBits(rng, w)), pick(w))) },
			func() circuit.Net { return b.Xor(pick(w), b.Or(pick(w), b.Const(w, RandomBits(rng, w)))) },
			func() circuit.Net { return b.Mux(nets[0], pick(w), pick(w)) },
			func() circuit.Net { return b.And(pick(w), pick(w)) },
			func() circuit.Net { return b.Or(pick(w), pick(w), pick(w)) },
			func() circuit.Net { return b.Mux(pick(1), pick(w), b.Const(w, RandomBits(rng, w))) },
			func() circuit.Net { x := pick(w); return b.Equal(x, b.Mux(pick(1), x, pick(w))) },
			func() circuit.Net { return b.Add(pick(narrow), pick(narrow)) },
			func() circuit.Net { return b.Sub(pick(narrow), b.Const(narrow, RandomBits(rng, narrow))) },
			func() circuit.Net { return b.Mul(pick(narrow), pick(narrow)) },
		}[rng.IntN(kinds)]()
		if nets = append(nets, net); i%7 == 0 {
			b.Name(net, []string{"next", "signal", "r0_q", "n1", "logic", "unused"}[i/7], "")
		}
	}
	if !linear {
		nets = append(nets, randomMemory(b, pick(70)))
		b.Update(registers[0], pick(1), pick(b.Width(registers[0])))
	}
	for i, r := range registers {
		when := []circuit.Net{0, nets[0]}[rng.IntN(2)]
		b.Update(r, when, pick(b.Width(r)))
		b.Output(fmt.Sprint("y", i), b.Xor(r, pick(b.Width(r))))
	}
	b.Output("z", nets[len(nets)-1])
	b.ControlOutput("flag", pick(1))
	return b.Build()
}

// randomMemory delays a value through a RAM, and hides it until it has come round.
func randomMemory(b *circuit.Builder, data circuit.Net) circuit.Net {
	count := b.Register("count", 3, b.Uint(3, 0), "")
	full := b.Register("full", 1, b.Uint(1, 0), "")
	b.Update(count, 0, b.Add(count, b.Uint(3, 1)))
	b.Update(full, b.Equal(count, b.Uint(3, 7)), b.Uint(1, 1))
	address := b.Slice(count, 0, 2)
	read := b.Memory(circuit.Memory{
		Name: "ram", Depth: 4, ReadAddr: b.Not(address), ReadEnable: b.Slice(count, 2, 1),
		WriteAddr: address, WriteEnable: b.Not(b.Slice(count, 2, 1)), WriteData: data,
	}, "")
	return b.Mux(full, read, b.Uint(b.Width(data), 0))
}
