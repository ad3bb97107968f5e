package verify

import (
	"cmp"
	"slices"
	"sync"

	"github.com/lfsrsim/lfsrsim/circuit/netlist"
	"github.com/lfsrsim/lfsrsim/internal/script"
	"github.com/lfsrsim/lfsrsim/internal/setting"
	"github.com/lfsrsim/lfsrsim/testbench"
)

// A bench is a core's script, in the form that simulators run.
type bench struct {
	testbench.Bench
	*upsets
	script  script.Script
	netlist *netlist.Netlist // less any output that someone else's module may lack
	words   int64

	mutex    sync.Mutex
	coverage *script.Coverage // once the script has been played to its end
}

var (
	dataPort  = netlist.Payload.Of(netlist.Out)
	validPort = netlist.Valid.Of(netlist.Out)
)

// newBench returns the cycles that test the core, or someone else's if wiring is not nil.
func (c *Core) newBench(words int64, wiring *testbench.Wiring) (b *bench, err error) {
	n := *c.netlist
	b = &bench{Bench: testbench.Bench{Name: c.Name(), Wiring: wiring}, netlist: &n, words: words}
	if wiring != nil {
		b.Name = wiring.Module.Name
		b.fitTo(wiring)
	} else if b.upsets, err = c.newUpsets(); err != nil {
		return nil, err
	}
	b.Inputs, b.Outputs = testbench.Ports(&n)
	plan := script.Plan{Words: words, Reach: min(c.reach(), int64(b.MaxCycles()/16)), Foreign: wiring != nil, ExactReset: c.exactReset}
	if b.script, err = c.design.Script(&n, c.options, plan); err != nil {
		return nil, err
	}
	b.Cycles = func(yield func(*testbench.Cycle) bool) {
		for r := range b.rows {
			if !yield(&testbench.Cycle{Inputs: r.Inputs, Outputs: r.Outputs, NoEdge: r.NoEdge, Wait: r.Wait, Repeat: r.Repeat, Upset: b.inHDL(r.Upset)}) {
				return
			}
		}
	}
	b.Uncovered = func(upsets bool) []string {
		if upsets {
			return b.covered().Uncovered
		}
		return b.covered().AtPorts
	}
	b.LeftOut = func() []string { return b.covered().LeftOut }
	return b, b.Check()
}

// fitTo leaves out a valid that the module lacks. If it has one and takes no words, its latency
// is not known, so the bench waits for it.
func (b *bench) fitTo(w *testbench.Wiring) {
	valid, has := b.netlist.Find(validPort)
	_, takes := b.netlist.Find(netlist.Payload.Of(netlist.In))
	if has && !w.Has(valid.Name) && b.netlist.NameOf(netlist.Ready.Of(netlist.Out)) == "" {
		b.netlist.Outputs = slices.DeleteFunc(slices.Clone(b.netlist.Outputs), func(p netlist.Port) bool { return p == valid })
	} else if has && !takes {
		// A ready is left alone, since AXI-Stream forbids valid to wait for it.
		b.Valid, b.Enable = valid.Name, b.netlist.NameOf(netlist.Enable.Of(netlist.Out))
	}
}

func (b *bench) rows(yield func(*script.Row) bool) {
	if coverage, whole := b.script.Play(yield); whole {
		b.mutex.Lock()
		defer b.mutex.Unlock()
		b.coverage = &coverage
	}
}

func (b *bench) played() *script.Coverage {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.coverage
}

// covered returns what the script covers, and plays it if nothing has yet.
func (b *bench) covered() *script.Coverage {
	if b.played() == nil {
		b.rows(func(*script.Row) bool { return true })
	}
	return b.played()
}

func (b *bench) checkLength() error {
	if most := int64(b.MaxCycles() / 3); b.words > most && !b.script.Sparse {
		return setting.Errorf("%d words is past the limit of %d for an HDL bench at this width; lower {number}, or use verify {sim} none, which has no limit", b.words, most)
	}
	return nil
}

// exportedBench returns the bench of a folder, over this many words, or 0 for the default.
func (c *Core) exportedBench(words int64) (*testbench.Bench, error) {
	b, err := c.newBench(cmp.Or(words, c.defaultWords(exportWords)), nil)
	if err != nil {
		return nil, err
	}
	return &b.Bench, b.checkLength()
}
