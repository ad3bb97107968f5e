package catalog_test

import (
	"hash/crc32"
	"math/big"
	"slices"
	"testing"

	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/lfsrsim/lfsrsim/circuit"
	"github.com/lfsrsim/lfsrsim/internal/claim"
	"github.com/stretchr/testify/require"
)

// demanded runs a design's definition from power-up, with a byte on its input at each clock, and
// returns what it demands of one port before each.
func demanded(t *testing.T, d *catalog.Design, port string, input []byte) (words []uint64) {
	o := circuit.Options{NoEnable: true, Reset: circuit.ResetNone}
	n, err := d.Circuit(o)
	require.NoError(t, err)
	core := claim.Core{Graph: claim.NewGraph(), Ports: map[string]claim.Word{}}
	for _, p := range slices.Concat(n.Inputs, n.Outputs) {
		core.Ports[p.Name] = core.Inputs(n.Width(p.Net))
	}
	claims, err := d.Claims(core, n, o)
	require.NoError(t, err)
	want := claims[0].Checks[slices.IndexFunc(claims[0].Checks, func(c claim.Check) bool { return c.Port == port })].Want
	cone, values := core.Cone(true, want...), make([]uint64, len(core.Nodes))
	for _, i := range cone {
		values[i] = uint64(core.Nodes[i].Init)
	}
	for _, b := range input {
		for i, bit := range core.Ports["data_in"] {
			values[bit.Node()] = uint64(b >> i & 1)
		}
		core.Evaluate(cone, values)
		words = append(words, want.Lane(values, 0).Uint64())
		before := slices.Clone(values)
		for _, i := range cone {
			values[i] = core.Nodes[i].Next.In(before)
		}
	}
	return words
}

func TestDefinitionsGiveTheModelsWords(t *testing.T) {
	check := func(name string, o catalog.Options) {
		d, err := catalog.Parse(t.Context(), name, o)
		require.NoError(t, err)
		words := make([]uint64, 100)
		d.Generator().Fill(words)
		require.Equal(t, words, demanded(t, d, "data", make([]byte, len(words))), d.Args())
	}
	for _, name := range []string{"prbs31", "pcie3", "tausworthe:r=3,q=17,l=8,s=21", "lfsr113", "lfsr258", "xorshift64", "gps-ca:prn=9"} {
		check(name, catalog.Options{})
	}
	for i := range 64 {
		check([]string{"taps:9,5", "taps:9,4,2"}[i&1], catalog.Options{
			Form: []catalog.Form{catalog.Fibonacci, catalog.Galois}[i>>1&1], Shift: []catalog.Shift{catalog.ShiftLeft, catalog.ShiftRight}[i>>2&1],
			XNOR: new(i&8 != 0), Invert: new(i&16 != 0), LSBFirst: new(i&32 != 0), Width: 13, Seed: big.NewInt(0x53),
		})
	}
}

func TestDefinitionsOfACRCAndACounter(t *testing.T) {
	d, err := catalog.Parse(t.Context(), "crc32", catalog.Options{})
	require.NoError(t, err)
	require.EqualValues(t, crc32.ChecksumIEEE([]byte("123456789")), demanded(t, d, "crc", []byte("123456789 "))[9])

	d, err = catalog.Parse(t.Context(), "counter:n=100", catalog.Options{XNOR: new(true)})
	require.NoError(t, err)
	for cycle, tick := range demanded(t, d, "tick", make([]byte, 350)) {
		require.Equal(t, cycle%100 == 99, tick == 1, cycle)
	}
}
