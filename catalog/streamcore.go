package catalog

import (
	"context"
	"math/big"

	"github.com/lfsrsim/lfsrsim/circuit"
	"github.com/lfsrsim/lfsrsim/internal/limit"
)

// withStreams gives the design's core the parameter STREAM, and the start of every stream.
func (d *Design) withStreams(h Hardware, n *circuit.Netlist) (*circuit.Netlist, error) {
	if err := limit.CoreStreams.Check(d.options.Streams); err != nil {
		return nil, err
	}
	var seeds []*big.Int
	for stream, err := range d.Streams(context.Background()) {
		if err != nil {
			return nil, err
		}
		seeds = append(seeds, h.StatePort(stream.Generator()))
	}
	return circuit.WithStreams(n, seeds, int(d.cut.Stream.Int64()))
}
