package locate

import (
	"context"
	"math/big"

	"github.com/lfsrsim/lfsrsim/software"
)

// FirstCycle lets tests locate a state in a bare register, with no design around it.
func FirstCycle(ctx context.Context, config software.LFSRConfig, start, state *big.Int) (*big.Int, error) {
	p, err := inRegister(ctx, config, start, state)
	return p.Cycle, err
}
