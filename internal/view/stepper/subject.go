package stepper

import (
	"math/big"
	"slices"

	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/lfsrsim/lfsrsim/circuit"
	"github.com/lfsrsim/lfsrsim/circuit/netlist"
	"github.com/lfsrsim/lfsrsim/software"
)

// A subject is what never changes about the core being inspected.
type subject struct {
	design   *catalog.Design
	hardware catalog.Hardware
	options  circuit.Options
	netlist  *circuit.Netlist

	data, valid, enable, reset, load, seed string // port names; "" for one that it lacks

	lfsr    *software.LFSRConfig // nil unless the core is a single register
	lockUps []*big.Int           // of that register
}

func newSubject(d *catalog.Design, o circuit.Options, n *circuit.Netlist) (*subject, error) {
	hardware, err := d.Hardware()
	if err != nil {
		return nil, err
	}
	s := &subject{design: d, hardware: hardware, options: o, netlist: n}
	enable, _ := n.Advance()
	s.enable, s.reset = enable.Name, n.NameOf(netlist.Use{Kind: netlist.Reset})
	s.data, s.valid = n.NameOf(netlist.Payload.Of(netlist.Out)), n.NameOf(netlist.Valid.Of(netlist.Out))
	s.load, s.seed = n.NameOf(netlist.Load.Of(netlist.Seed)), n.NameOf(netlist.Payload.Of(netlist.Seed))
	if config, _, ok := d.LFSR(); ok {
		s.lfsr, s.lockUps = &config, hardware.StuckSeeds()
	}
	return s, nil
}

func (s *subject) portWidth(name string) int {
	p, _ := s.netlist.Port(name)
	return s.netlist.Width(p.Net)
}

// shiftsLeft reports whether an LFSR's top bit leaves first.
func (s *subject) shiftsLeft() bool { return s.lfsr.Galois == s.lfsr.Mirror }

// bitAt returns the bit of an LFSR's state that is this many stages from the end where bits leave.
func (s *subject) bitAt(position int) int {
	if s.shiftsLeft() {
		return s.lfsr.Feedback.Degree() - 1 - position
	}
	return position
}

// tapAt returns the tap at a position, or 0. A Fibonacci tap reads the stage there, and a
// Galois tap feeds it.
func (s *subject) tapAt(position int) int {
	tap := s.lfsr.Feedback.Degree() - position
	if s.lfsr.Galois {
		tap = position + 1
	}
	return tap * int(s.lfsr.Feedback.Coeff(tap))
}

// feedbackBits returns the bits of the state whose sum is the feedback.
func (s *subject) feedbackBits() []int {
	if s.lfsr.Galois {
		return []int{s.bitAt(0)}
	}
	var bits []int
	for position := range s.lfsr.Feedback.Degree() {
		if s.tapAt(position) != 0 {
			bits = append(bits, s.bitAt(position))
		}
	}
	return bits
}

// feedback returns the bit that enters at the next shift. The netlist has no such wire, since
// it makes all of a clock's shifts at once.
func (s *subject) feedback(state *big.Int) uint {
	var sum uint
	for _, bit := range s.feedbackBits() {
		sum ^= state.Bit(bit)
	}
	if s.lfsr.XNOR && !s.lfsr.Galois {
		sum ^= 1
	}
	return sum
}

func (s *subject) lockedUp(state *big.Int) bool {
	return slices.ContainsFunc(s.lockUps, func(x *big.Int) bool { return x.Cmp(state) == 0 })
}
