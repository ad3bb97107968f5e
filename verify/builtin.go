package verify

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"

	"github.com/lfsrsim/lfsrsim/internal/limbs"
	"github.com/lfsrsim/lfsrsim/sim"
	"github.com/lfsrsim/lfsrsim/testbench"
)

// replay runs a bench on the built-in simulator, and reports as an HDL simulator would.
func replay(ctx context.Context, b *bench, o testbench.RunOptions) ([]testbench.Mismatch, error) {
	n := b.netlist
	s, err := sim.New(n)
	if err != nil {
		return nil, err
	}
	var signals []*sim.Signal
	for _, p := range slices.Concat(b.Inputs, b.Outputs) {
		signal, err := s.Signal(p.Name)
		if err != nil {
			return nil, err
		}
		signals = append(signals, signal)
	}
	inputs, outputs := signals[:len(b.Inputs)], signals[len(b.Inputs):]
	trace, err := startWaves(o.Waves, s, b.Name, signals)
	if err != nil {
		return nil, err
	}
	var mismatches []testbench.Mismatch
	var got []uint64
	cycle := 0
rows:
	for r := range b.rows {
		for net, value := range b.values(r.Upset) {
			err = errors.Join(err, s.Set(n.Nodes[net].Name, value))
		}
		for i, value := range r.Inputs {
			err = cmp.Or(err, inputs[i].SetWords(value))
		}
		for range 1 + r.Repeat {
			for i, want := range r.Outputs {
				if got = outputs[i].AppendWords(got[:0]); want != nil && !slices.Equal(got, want) {
					p := b.Outputs[i]
					mismatches = append(mismatches, testbench.Mismatch{
						Cycle: cycle, Port: p.Name,
						Expected: string(limbs.AppendHex(nil, want, p.Width)), Actual: string(limbs.AppendHex(nil, got, p.Width)),
					})
				}
			}
			if trace != nil && err == nil {
				err = trace.Sample()
			}
			if err != nil || cycle%1024 == 0 && ctx.Err() != nil || mismatches != nil && cycle >= mismatches[0].Cycle+o.Linger {
				break rows
			}
			if cycle++; !r.NoEdge {
				s.Clock()
			}
		}
	}
	if trace != nil && err == nil {
		err = trace.Close()
	}
	if err == nil {
		err = ctx.Err()
	}
	return mismatches, err
}

func startWaves(w io.Writer, s *sim.Sim, name string, ports []*sim.Signal) (*sim.Trace, error) {
	if w == nil {
		return nil, nil
	}
	signals := slices.Clone(ports)
	for _, r := range s.Registers() {
		if !slices.Contains(signals, r) {
			signals = append(signals, r)
		}
	}
	return sim.NewTrace(w, sim.TraceOptions{Format: sim.TraceVCD, Name: name, Signals: signals})
}
