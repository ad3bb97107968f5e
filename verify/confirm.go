package verify

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/lfsrsim/lfsrsim/hdlgen"
	"github.com/lfsrsim/lfsrsim/internal/limbs"
	"github.com/lfsrsim/lfsrsim/testbench"
	"github.com/lfsrsim/lfsrsim/verify/internal/prove"
)

// confirm runs a trace on the text itself, and returns an error if only its gates are at fault.
// GHDL's translation must give the very same wrong output. Yosys is taken at its word unless
// Icarus gives the right one.
func (s *session) confirm(ctx context.Context, w *testbench.Wiring, t *prove.Trace) error {
	o := testbench.RunOptions{Timeout: s.Timeout}
	if w.Module.Language == hdlgen.VHDL {
		mismatches, err := testbench.GHDL.Run(ctx, s.traceBench(w, t, t.Got), o)
		if mismatches != nil {
			return errors.New("GHDL's gates differ from its own simulation of the VHDL")
		}
		return err
	}
	if mismatches, err := testbench.Icarus.Run(ctx, s.traceBench(w, t, t.Want), o); mismatches == nil && err == nil {
		return fmt.Errorf("%s is wrong at cycle %d in Yosys's gates but right in Icarus, so synthesis may not build what is simulated", t.Port, t.Cycle)
	}
	return nil
}

// traceBench applies a trace's inputs, and expects a value at its end.
func (s *session) traceBench(w *testbench.Wiring, t *prove.Trace, value *big.Int) *testbench.Bench {
	b := &testbench.Bench{Name: w.Module.Name, Wiring: w}
	b.Inputs, b.Outputs = testbench.Ports(s.netlist)
	b.Outputs = slices.DeleteFunc(b.Outputs, func(p testbench.Port) bool { return p.Name != t.Port && w.Ports[p.Name] == "" })
	checked := slices.IndexFunc(b.Outputs, func(p testbench.Port) bool { return p.Name == t.Port })
	b.Cycles = func(yield func(*testbench.Cycle) bool) {
		cycle := 0
		for _, step := range t.Steps {
			c := &testbench.Cycle{Outputs: make([][]uint64, len(b.Outputs))}
			for i, value := range step.Values {
				c.Inputs = append(c.Inputs, limbs.FromInt(value, b.Inputs[i].Width))
			}
			for range step.Cycles {
				if cycle++; cycle > t.Cycle {
					c.Outputs[checked] = limbs.FromInt(value, t.Width)
				}
				if !yield(c) {
					return
				}
			}
		}
	}
	return b
}
