package sim

import (
	"fmt"
	"math/big"

	"github.com/lfsrsim/lfsrsim/circuit/netlist"
	"github.com/lfsrsim/lfsrsim/internal/limbs"
)

// A Signal is a port, register or named wire of a [Sim].
type Signal struct {
	sim   *Sim
	name  string
	net   netlist.Net
	slots []slot
}

// Name returns the name that the signal was found by.
func (s *Signal) Name() string { return s.name }

// Width returns the number of bits.
func (s *Signal) Width() int { return s.sim.n.Width(s.net) }

// Uint64 returns the value, or its low 64 bits.
func (s *Signal) Uint64() uint64 {
	s.sim.settle()
	return s.sim.m.mem[s.slots[0]]
}

// AppendWords appends the value 64 bits at a time, least significant first.
func (s *Signal) AppendWords(dst []uint64) []uint64 {
	s.sim.settle()
	for _, slot := range s.slots {
		dst = append(dst, s.sim.m.mem[slot])
	}
	return dst
}

// Int returns the value.
func (s *Signal) Int() *big.Int { return limbs.Int(s.AppendWords(nil)) }

// Set drives an input, or overwrites a register as an upset would.
func (s *Signal) Set(value *big.Int) error {
	if value.Sign() < 0 || value.BitLen() > s.Width() {
		return fmt.Errorf("%#x does not fit the %d bits of %s", value, s.Width(), s.name)
	}
	return s.SetWords(limbs.FromInt(value, s.Width()))
}

// SetWords is [Signal.Set] for a value laid out as by [Signal.AppendWords].
func (s *Signal) SetWords(words []uint64) error {
	if !s.settable() {
		return fmt.Errorf("%s is driven by logic; only inputs and registers can be set", s.name)
	}
	top := len(s.slots) - 1
	if len(words) != len(s.slots) || words[top]&^limbMask(s.Width(), top) != 0 {
		return fmt.Errorf("the value does not fit the %d bits of %s", s.Width(), s.name)
	}
	for i, slot := range s.slots {
		s.sim.m.mem[slot] = words[i]
	}
	s.sim.changed()
	return nil
}

// SetBool sets the signal to 1 or 0. It panics if the signal is driven by logic.
func (s *Signal) SetBool(on bool) {
	if !s.settable() {
		panic("sim: " + s.name + " is neither an input nor a register")
	}
	for _, slot := range s.slots {
		s.sim.m.mem[slot] = 0
	}
	if on {
		s.sim.m.mem[s.slots[0]] = 1
	}
	s.sim.changed()
}

func (s *Signal) settable() bool {
	op := s.sim.n.Nodes[s.net].Op
	return op == netlist.OpInput || op == netlist.OpRegister || op == netlist.OpRead
}
