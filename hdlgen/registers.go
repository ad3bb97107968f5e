package hdlgen

import "github.com/lfsrsim/lfsrsim/circuit/netlist"

// RegisterNames returns the name that each register has in the emitted HDL, by its net.
func RegisterNames(n *netlist.Netlist, o Options) (map[netlist.Net]string, error) {
	p, err := newPlan(n, o)
	if err != nil {
		return nil, err
	}
	names := map[netlist.Net]string{}
	for _, r := range n.Registers {
		names[r.Net] = p.names[r.Net]
	}
	return names, nil
}
