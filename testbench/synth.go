package testbench

import (
	"context"

	"github.com/lfsrsim/lfsrsim/circuit/netlist"
	"github.com/lfsrsim/lfsrsim/testbench/synth"
)

// These types are those of package [synth], which describes them.
type (
	Target       = synth.Target
	SynthOptions = synth.Options
	Synthesis    = synth.Result
)

// The targets.
const (
	ICE40  = synth.ICE40
	Xilinx = synth.Xilinx
)

// Synthesize is [synth.Run].
func Synthesize(ctx context.Context, n *netlist.Netlist, name string, o SynthOptions) (*Synthesis, error) {
	return synth.Run(ctx, n, name, o)
}
