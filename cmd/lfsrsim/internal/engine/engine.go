// Package engine computes a design's words in software, or from its netlist.
package engine

import (
	"context"
	"fmt"
	"math/big"

	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/lfsrsim/lfsrsim/circuit"
	"github.com/lfsrsim/lfsrsim/circuit/netlist"
	"github.com/lfsrsim/lfsrsim/internal/stream"
	"github.com/lfsrsim/lfsrsim/sim"
	"github.com/lfsrsim/lfsrsim/verify/battery"
)

// An Engine is a way to compute a design's words.
type Engine uint8

// The engines.
const (
	Software Engine = iota // the reference model
	Circuit                // the fastest exact path derived from the netlist
	Cycle                  // the netlist, one clock at a time
)

func (e Engine) String() string { return [...]string{"software", "circuit", "cycle"}[e] }

// Open returns a design's words after the first skip.
func (e Engine) Open(ctx context.Context, d *catalog.Design, skip *big.Int) (stream.Source, error) {
	source, err := battery.DesignSubject(ctx, d).Open() // which refuses a core that gives no words
	if err != nil || e == Software && skip.Sign() == 0 {
		return source, err
	}
	if e == Software {
		g := d.Generator()
		return stream.FromGenerator(g), g.Jump(ctx, skip)
	}
	n, err := d.Circuit(circuit.Options{NoEnable: true})
	if err != nil {
		return nil, err
	}
	return e.FromNetlist(ctx, n, source.Range(), skip)
}

// FromNetlist returns the words of a generator core that has no enable.
func (e Engine) FromNetlist(ctx context.Context, n *netlist.Netlist, r stream.Range, skip *big.Int) (stream.Source, error) {
	s, err := sim.New(n)
	if err != nil {
		return nil, err
	}
	if skip.Sign() > 0 {
		if err := s.Jump(ctx, new(big.Int).Add(skip, big.NewInt(int64(n.Latency)))); err != nil {
			return nil, fmt.Errorf("--skip: %w; use --engine software", err)
		}
	}
	words, err := s.Stream(ctx, n.NameOf(netlist.Payload.Of(netlist.Out)), n.NameOf(netlist.Valid.Of(netlist.Out)), e == Circuit)
	return stream.FromCircuit(words, r), err
}
