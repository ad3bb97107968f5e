package audit

import (
	"math/rand/v2"
	"testing"

	"github.com/lfsrsim/lfsrsim/gf2"
	"github.com/lfsrsim/lfsrsim/verify/internal/yosys"
	"github.com/stretchr/testify/require"
)

// Whatever the algebra calls linear must agree with the gates' full truth table.
func TestLinearVerdictsMatchTruthTables(t *testing.T) {
	const inputs, rows = 8, 1 << 8
	kinds := []struct {
		name string
		of   func(a, b, s bool) bool
	}{
		{"$_XOR_", func(a, b, _ bool) bool { return a != b }},
		{"$_XNOR_", func(a, b, _ bool) bool { return a == b }},
		{"$_NOT_", func(a, _, _ bool) bool { return !a }},
		{"$_AND_", func(a, b, _ bool) bool { return a && b }},
		{"$_OR_", func(a, b, _ bool) bool { return a || b }},
		{"$_MUX_", func(a, b, s bool) bool { return s && b || !s && a }},
	}
	rng, linear, other := rand.New(rand.NewPCG(1, 2)), 0, 0
	for range 100 {
		n, truth := &netlist{&yosys.Netlist{Drivers: map[wire]*cell{}}}, make([][rows]bool, 80)
		for w := range truth {
			kind, a, b, s := kinds[rng.IntN(len(kinds))], rng.IntN(max(w, 1)), w-1-rng.IntN(3), rng.IntN(max(w, 1))
			c := &cell{Type: kind.name, Connections: map[string][]wire{"A": {wire(a)}, "B": {wire(b)}, "S": {wire(s)}}}
			for row := range rows {
				if w < 2 {
					truth[w][row] = w == 1
				} else if w < 2+inputs {
					truth[w][row], c.Type = row>>(w-2)&1 == 1, "$_DFF_P_"
				} else {
					truth[w][row] = kind.of(truth[a][row], truth[b][row], truth[s][row])
				}
			}
			n.Drivers[wire(w)] = c
		}
		e := n.evaluate(nil, func(w wire, _ *cell) value { return linearValue(gf2.NewPoly(int(w)-2), false) })
		for w := 2 + inputs; w < len(truth); w++ {
			sum, flip, err := e.value(wire(w)).linear()
			if err != nil {
				other++
				continue
			}
			var claimed [rows]bool
			for row := range rows {
				claimed[row] = flip
				for _, i := range sum.Exponents() {
					claimed[row] = claimed[row] != (row>>i&1 == 1)
				}
			}
			require.True(t, truth[w] == claimed, "wire %d is not %v", w, sum)
			linear++
		}
	}
	require.Greater(t, min(linear, other), 500)
}
