package verify

import (
	"maps"
	"math/big"
	"slices"
	"sync"

	"github.com/lfsrsim/lfsrsim/circuit/netlist"
	"github.com/lfsrsim/lfsrsim/hdlgen"
	"github.com/lfsrsim/lfsrsim/internal/limbs"
	"github.com/lfsrsim/lfsrsim/internal/script"
	"github.com/lfsrsim/lfsrsim/sim"
	"github.com/lfsrsim/lfsrsim/testbench"
)

// upsets turns a script's upsets into values for the core's registers.
type upsets struct {
	core  *netlist.Netlist
	names map[netlist.Net]string

	// What a seed looks like inside a core depends on the optimiser. So it is loaded into a twin
	// of the core that can load and does not recover, and that keeps all its pipeline.
	twin func() (*sim.Sim, error)
}

func (c *Core) newUpsets() (*upsets, error) {
	names, err := hdlgen.RegisterNames(c.netlist, hdlgen.Options{Name: c.Name()})
	if err != nil { // the name is not legal in Verilog, which emitting the core reports
		names, err = hdlgen.RegisterNames(c.netlist, hdlgen.Options{Name: "core"})
	}
	return &upsets{c.netlist, names, sync.OnceValues(func() (*sim.Sim, error) {
		o := c.options
		o.Load, o.Recover, o.AXIS, o.Inspect = true, false, false, true
		o.ExposeState = o.ExposeState || c.netlist.Latency > c.netlist.ResetDelay
		twin, err := c.design.Circuit(o)
		if err != nil {
			return nil, err
		}
		return sim.New(twin)
	})}, err
}

// loaded returns the registers that the twin has too, as they are after it loads a seed.
func (u *upsets) loaded(seed *big.Int, running bool) map[netlist.Net]*big.Int {
	twin, err := u.twin()
	if err != nil {
		panic(err) // every core that can be upset in this way can also be built to load
	}
	s, n := twin.Clone(), twin.Netlist()
	load, _ := s.Signal(n.NameOf(netlist.Load.Of(netlist.Seed)))
	if err := s.Set(n.NameOf(netlist.Payload.Of(netlist.Seed)), seed); err != nil {
		panic(err) // the design gave the seed
	}
	load.SetBool(true)
	s.Clock()
	load.SetBool(false)
	for i := 0; running && i < n.Latency; i++ {
		s.Clock()
	}
	values := map[netlist.Net]*big.Int{}
	for _, r := range u.core.Registers {
		if value, err := s.Get(u.core.Nodes[r.Net].Name); err == nil {
			values[r.Net] = value
		}
	}
	return values
}

// values returns those of the registers that an upset changes.
func (u *upsets) values(upset *script.Upset) map[netlist.Net]*big.Int {
	if upset == nil {
		return nil
	}
	if upset.Seed != nil {
		return u.loaded(upset.Seed, upset.Running)
	}
	values := map[netlist.Net]*big.Int{}
	for output, value := range upset.Outputs {
		values[u.core.Outputs[output].Net] = value
	}
	return values
}

func (u *upsets) inHDL(upset *script.Upset) *testbench.Upset {
	if upset == nil {
		return nil
	}
	out, values := &testbench.Upset{Title: upset.Title}, u.values(upset)
	for _, net := range slices.Sorted(maps.Keys(values)) {
		width := u.core.Width(net)
		out.Registers = append(out.Registers, testbench.Register{Port: testbench.Port{Name: u.names[net], Width: width}, Value: limbs.FromInt(values[net], width)})
	}
	return out
}
