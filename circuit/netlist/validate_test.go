package netlist_test

import (
	"testing"

	"github.com/lfsrsim/lfsrsim/circuit/netlist"
	"github.com/stretchr/testify/require"
)

func TestBuildReportsMistakes(t *testing.T) {
	type B = netlist.Builder
	type Net = netlist.Net
	for want, mistake := range map[string]func(b *B, x Net) Net{
		"has width 8 where 4 is needed": func(b *B, x Net) Net { return b.Xor(x, b.Uint(4, 0)) },
		"bits 6 to 9 are outside":       func(b *B, x Net) Net { return b.Slice(x, 6, 4) },
		"does not fit 2 bits":           func(b *B, x Net) Net { return b.Uint(2, 4) },
		"its select":                    func(b *B, x Net) Net { return b.Mux(x, x, x) },
		"an argument is undriven":       func(b *B, x Net) Net { return b.Not(0) },
		"output y is undriven":          func(b *B, x Net) Net { return 99 },
		"next value is undriven":        func(b *B, x Net) Net { return b.Register("r", 8, 0, "") },
		"the name x is used twice":      func(b *B, x Net) Net { return b.Name(b.Not(x), "x", "") },
		"must be lower-case":            func(b *B, x Net) Net { return b.Name(b.Not(x), "a; b", "") },
		"past the limit of 64":          func(b *B, x Net) Net { return b.Add(b.Resize(x, 65), b.Resize(x, 65)) },
		"wrong kind":                    func(b *B, x Net) Net { b.Update(x, 0, x); return x },
		"reset value is not a constant": func(b *B, x Net) Net { r := b.Register("r", 8, x, ""); b.Update(r, 0, x); return r },
		"its read address": func(b *B, x Net) Net {
			return b.Memory(netlist.Memory{Name: "m", Depth: 4, ReadAddr: x, WriteAddr: b.Uint(2, 0), WriteData: x}, "")
		},
	} {
		b := netlist.NewBuilder(netlist.ResetSync)
		b.Output("y", mistake(b, b.Input("x", 8)))
		_, err := b.Build()
		require.ErrorContains(t, err, want)
	}
}

func TestValidateFindsLoopsAndUndrivenNets(t *testing.T) {
	n := netlist.Netlist{ResetStyle: netlist.ResetNone, Nodes: []netlist.Node{
		{},
		{Op: netlist.OpNot, Width: 1, Args: []netlist.Net{2}, Name: "a"},
		{Op: netlist.OpNot, Width: 1, Args: []netlist.Net{1}},
	}}
	require.ErrorContains(t, n.Check(), "net a is in a combinational loop")
	n.Nodes[2] = netlist.Node{Op: netlist.OpRegister, Width: 1, Name: "r"}
	require.ErrorContains(t, n.Check(), "net r is undriven")
}

func TestBuildDropsDeadLogic(t *testing.T) {
	b := netlist.NewBuilder(netlist.ResetNone)
	x := b.Input("x", 4)
	dead := b.Register("dead", 4, 0, "")
	b.Update(dead, 0, b.Xor(dead, x))
	b.Output("y", b.Not(x))
	n, err := b.Build()
	require.NoError(t, err)
	require.Empty(t, n.Registers)
	require.Len(t, n.Nodes, 3)
}
