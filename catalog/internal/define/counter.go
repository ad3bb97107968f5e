package define

import (
	"fmt"
	"math/big"

	"github.com/lfsrsim/lfsrsim/circuit/netlist"
	"github.com/lfsrsim/lfsrsim/internal/claim"
)

// Counter defines a register that ticks in the last of its n states, and then starts again. Its
// period must be n or more, so that it does not meet that state sooner.
func Counter(s Subject, steps Sequence, n *big.Int) []*claim.Claim {
	d := s.define(fmt.Sprintf("ticks once in every %v enabled clocks, on the last", n))
	d.Assumes = append(d.Assumes, "the register's period is the one that its polynomial gives")
	d.split(d.reset, d.load, d.enable)
	r := d.register(steps.start)
	_, next := steps.step(d.Graph, r.now)
	last := steps.after(new(big.Int).Sub(n, big.NewInt(1)))
	tick := d.Equal(r.now, last)
	if d.Modes = append(d.Modes, d.Equal(r.held, last)); d.Foreign {
		d.watchLockUp(steps, r)
	}
	d.drive(r, update{d.load, d.port(portSeed)}, update{d.enable, d.Choose(tick, r.init, next)})
	d.expect(netlist.Last.Of(netlist.Out), claim.One, word{tick})
	d.expect(portState, claim.One, r.now)
	return d.done()
}

// after returns the state some words on. It squares the matrix of the step itself, and so owes
// nothing to the jump that gave the core its constants.
func (s Sequence) after(words *big.Int) word {
	g, size := claim.NewGraph(), len(s.start)
	state := g.Inputs(size)
	_, next := s.step(g, state)
	cone, values := g.Cone(false, next...), make([]uint64, len(g.Nodes))
	// An affine map is the images of the unit vectors, and then of zero.
	images := make([]*big.Int, size+1)
	for i := range images {
		for j, b := range state {
			values[b.Node()] = uint64(claim.Level(i == j))
		}
		g.Evaluate(cone, values)
		images[i] = next.Lane(values, 0)
	}
	apply := func(x *big.Int) *big.Int {
		y := new(big.Int).Set(images[size])
		for i := range size {
			if x.Bit(i) == 1 {
				y.Xor(y, images[i]).Xor(y, images[size])
			}
		}
		return y
	}
	x := s.start.Lane(values, 0)
	for i := range words.BitLen() {
		if words.Bit(i) == 1 {
			x = apply(x)
		}
		squared := make([]*big.Int, len(images))
		for j, image := range images {
			squared[j] = apply(image)
		}
		images = squared
	}
	return claim.Int(size, x)
}
