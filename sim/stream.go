package sim

import (
	"context"
	"fmt"
	"slices"

	"github.com/lfsrsim/lfsrsim/circuit/netlist"
	"github.com/lfsrsim/lfsrsim/gf2"
	"github.com/lfsrsim/lfsrsim/internal/recurrence"
)

// A Stream gives the values that an output takes on successive clocks.
type Stream struct {
	m     *machine
	data  []slot
	valid slot
	idle  int // clocks since valid was last high

	char gf2.Poly             // the recurrence, or zero if the stream only clocks
	fill func([]uint64) error // by that recurrence, or by clocking
}

// termsPerField is about how many terms of a recurrence cost as much as one field of a machine.
const termsPerField = 16

// maxIdle is how long a Stream waits for valid, so that a dead core is an error and no hang.
const maxIdle = 1 << 22

// Stream returns the values of the signal data on the clocks when the signal valid is 1,
// from now on and with the inputs held. It runs on a copy, and leaves s as it is.
//
// With fast set, a linear design is clocked only until the recurrence of its words has been
// derived from the netlist. The words are the same either way.
func (s *Sim) Stream(ctx context.Context, data, valid string, fast bool) (*Stream, error) {
	d, err := s.Signal(data)
	if err != nil {
		return nil, err
	}
	v, err := s.Signal(valid)
	if err != nil {
		return nil, err
	}
	m, slots := s.holding(d.net, v.net)
	m.rams = cloneRAMs(m.rams)
	st := &Stream{m: m, data: slots[0], valid: slots[1][0]}
	st.fill = st.clock
	if !m.linear() {
		st.fill = (&startUp{st, s.n, s.order, s.inputs(), []netlist.Net{d.net, v.net}, startUpValues * len(st.data)}).fill
	} else if fast && m.isConst(st.valid) && m.mem[st.valid] == 1 {
		err = st.derive(ctx, d.Width())
	}
	return st, err
}

// isConst reports whether a slot of a machine with held inputs never changes.
func (m *machine) isConst(s slot) bool {
	return int(s) >= 2*m.regs && !slices.ContainsFunc(m.code, func(in instruction) bool { return in.dst == s })
}

// derive sets up the recurrence, if it would be faster than clocking and fit in memory.
func (st *Stream) derive(ctx context.Context, width int) error {
	if 64*st.m.regs*len(st.data) > recurrence.MaxHistory {
		return nil
	}
	o := newOrbit(st.m)
	p, err := o.annihilator(ctx)
	copy(st.m.state(), o.start)
	if err != nil {
		return err
	}
	// The words obey p, as any affine function of the state does. Its factor x+1 would double
	// the terms, and dropping it only adds a constant.
	p, _, _ = p.DivMod(gf2.NewPoly(1, 0))
	if p.Degree() < 1 || p.Terms()*len(st.data) >= termsPerField*st.m.cost() {
		return nil
	}
	if st.char = p; width <= 32 {
		st.fill = recurrence.NewHalves(p, st.clock).Fill
	} else {
		st.fill = recurrence.New(p, len(st.data), st.clock).Fill
	}
	return nil
}

// Recurrence returns the characteristic polynomial that a fast stream has derived from the
// netlist: the XOR of the values n+e, over its exponents e, is the same for every n. It reports
// false if the stream only clocks.
func (st *Stream) Recurrence() (char gf2.Poly, ok bool) { return st.char, !st.char.IsZero() }

// Fill writes the next values to dst, each as 64-bit words with the least significant first.
// It fails only if valid stays low for millions of clocks.
func (st *Stream) Fill(dst []uint64) error {
	return st.fill(dst[:len(dst)/len(st.data)*len(st.data)])
}

func (st *Stream) clock(dst []uint64) error {
	m := st.m
	for i := 0; i < len(dst); {
		m.settle()
		if m.mem[st.valid] != 0 {
			for _, s := range st.data {
				dst[i] = m.mem[s]
				i++
			}
			st.idle = 0
		} else if st.idle++; st.idle > maxIdle {
			return fmt.Errorf("valid has been low for %d clocks", maxIdle)
		}
		m.edge()
	}
	return nil
}
