package prove

import (
	"slices"
	"testing"

	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/lfsrsim/lfsrsim/circuit"
	"github.com/lfsrsim/lfsrsim/internal/claim"
	"github.com/stretchr/testify/require"
)

// A claim about the plain checker would be empty if no fault in that checker could break it.
func TestTheCheckersLemmasCanFail(t *testing.T) {
	d, err := catalog.Parse(t.Context(), "prbs7", catalog.Options{Role: catalog.Checker, Width: 16})
	require.NoError(t, err)
	n, err := d.Circuit(circuit.Options{})
	require.NoError(t, err)
	core := claim.Core{Graph: claim.NewGraph(), Ports: map[string]claim.Word{}}
	for _, p := range slices.Concat(n.Inputs, n.Outputs) {
		core.Ports[p.Name] = core.Inputs(n.Width(p.Net))
	}
	g := gatesOf(core.Graph)
	claims, err := d.Claims(core, n, circuit.Options{})
	require.NoError(t, err)
	require.Len(t, claims, 3)
	for _, c := range claims[1:] {
		require.Equal(t, Result{}, g.Prove(t.Context(), c, true), c.Text)
		require.True(t, slices.ContainsFunc(g.Cone(true, c.Checks[0].Got...), func(i int) bool {
			g.Nodes[i].Table = ^g.Nodes[i].Table
			defer func() { g.Nodes[i].Table = ^g.Nodes[i].Table }()
			return g.Prove(t.Context(), c, true).Trace != nil
		}), c.Text)
	}
}
