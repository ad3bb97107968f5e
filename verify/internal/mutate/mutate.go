// Package mutate measures a bench: it holds each wire of a netlist at 0 and at 1 in turn, and
// sees whether the bench then fails.
package mutate

import (
	"context"
	"errors"
	"math/big"
	"runtime"
	"slices"
	"sync"

	"github.com/lfsrsim/lfsrsim/circuit/netlist"
	"golang.org/x/sync/errgroup"
)

// A Row is a cycle of the bench, or several alike, by the netlist's ports.
type Row struct {
	Inputs, Outputs [][]uint64 // nil for an output that is not checked
	Repeat          int
	NoEdge          bool
	Upset           map[netlist.Net]*big.Int // new values for registers
}

// A Fate is what became of a fault.
type Fate uint8

// The fates. Those after Harmless are the survivors.
const (
	Killed        Fate = iota
	KilledByUpset      // only once the bench had set registers
	Harmless           // no fault at all: the wire is proved always to have that level
	Wasteful           // survived, since the wire only saves power
	Idle               // survived, since the wire never had the other level
	Masked             // survived, since its effect never reached an output
)

// An Outcome is one fault and its fate.
type Outcome struct {
	Name    string
	Control bool
	Fate    Fate
}

type fault struct {
	site
	level                    bool
	excited, killed, byUpset bool
}

// Run plants every fault, and runs the rows on each.
func Run(ctx context.Context, n *netlist.Netlist, rows []Row) ([]Outcome, error) {
	c, err := newCircuit(n)
	if err != nil {
		return nil, err
	}
	// If the sound circuit failed, every fault would seem to be killed. This one changes nothing.
	sound := &fault{site: site{wire: zero}}
	if c.newBatch([]*fault{sound}).run(ctx, rows, -1); sound.killed {
		return nil, errors.New("the bench fails on the core with no fault in it")
	}
	var faults []*fault
	live := c.live()
	for _, s := range c.sites {
		for value := range wire(2) {
			if live[s.wire] && c.gates[s.wire].a != value { // a constant output cannot stick at itself
				faults = append(faults, &fault{site: s, level: value == one})
			}
		}
	}
	if err := c.kill(ctx, faults, rows); err != nil {
		return nil, err
	}
	return c.judge(ctx, faults, rows)
}

// kill runs the bench for longer and longer on fewer and fewer faults, since most fail at once.
func (c *circuit) kill(ctx context.Context, faults []*fault, rows []Row) error {
	total := 0
	for _, r := range rows {
		total += 1 + r.Repeat
	}
	for cycles := 32 + c.n.Latency; ; cycles *= 8 {
		if 4*cycles > total {
			cycles = total
		}
		var group errgroup.Group
		group.SetLimit(runtime.GOMAXPROCS(0))
		for some := range slices.Chunk(faults, 64) {
			group.Go(func() error {
				c.newBatch(some).run(ctx, rows, cycles)
				return ctx.Err()
			})
		}
		if err := group.Wait(); err != nil || cycles == total {
			return err
		}
		faults = slices.DeleteFunc(slices.Clone(faults), func(f *fault) bool { return f.killed })
	}
}

func (c *circuit) judge(ctx context.Context, faults []*fault, rows []Row) ([]Outcome, error) {
	names, controls := netNames(c.n), c.controls()
	possible := sync.OnceValue(func() []levels { return c.possible(ctx, rows) })
	outcomes := make([]Outcome, len(faults))
	for i, f := range faults {
		o := Outcome{Name: c.describe(f, names), Control: controls[f.wire]}
		switch {
		case f.killed && f.byUpset:
			o.Fate = KilledByUpset
		case f.killed:
		case !f.excited && possible()[f.wire] == only(f.level):
			o.Fate = Harmless
		case f.level && f.output == "" && c.n.Nodes[f.net].SavesPower:
			o.Control, o.Fate = false, Wasteful
		case f.excited:
			o.Fate = Masked
		default:
			o.Fate = Idle
		}
		outcomes[i] = o
	}
	return outcomes, ctx.Err()
}
