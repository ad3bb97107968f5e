package verify

import (
	"hash/crc32"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/lfsrsim/lfsrsim/circuit"
	"github.com/lfsrsim/lfsrsim/hdlgen"
	"github.com/lfsrsim/lfsrsim/internal/testing/testtools"
	"github.com/lfsrsim/lfsrsim/sim"
	"github.com/stretchr/testify/require"
)

func sharesXORs(n *circuit.Netlist) bool {
	return slices.ContainsFunc(n.Nodes, func(node circuit.Node) bool { return node.Keep })
}

func TestTheWidestCRCSharesItsXORs(t *testing.T) {
	t.Parallel()
	n := newCore(t, "crc32", catalog.Options{Width: 4096}, circuit.Options{NoEnable: true}).Netlist()
	require.True(t, sharesXORs(n))
	s, err := sim.New(n)
	require.NoError(t, err)
	r, source, want := rig{s, t}, rand.NewChaCha8([32]byte{}), crc32.NewIEEE()
	for range 3 {
		word := make([]byte, 512)
		source.Read(word)
		want.Write(word)
		slices.Reverse(word)
		require.NoError(t, r.Set("data_in", new(big.Int).SetBytes(word)))
		r.Clock()
		require.EqualValues(t, want.Sum32(), r.get("crc"))
	}
}

func TestUnusedLanesOfAScramblerMayBeX(t *testing.T) {
	t.Parallel()
	testtools.Require(t, "iverilog")
	n := newCore(t, "64b66b", catalog.Options{Width: 128, Role: catalog.Scrambler}, circuit.Options{}).Netlist()
	require.True(t, sharesXORs(n))
	core, err := hdlgen.Emit(n, hdlgen.Options{Name: "dut"})
	require.NoError(t, err)
	// The one design known to go wrong in Verilator without this takes minutes to compile there:
	// crc:width=46,poly=0x23027861c2f5,reflect=false at 1,400 bits.
	require.Contains(t, string(core), "shared_xor1 /*verilator public_flat_rd*/;")
	const bench = `
module bench;
  reg clk = 0, rst;
  reg [127:0] in;
  wire [127:0] out;
  integer used, known = 0;
  dut dut (.clk(clk), .rst(rst), .en(1'b1), .data_in(in), .data(out), .valid());
  initial begin
    for (used = 1; used < 128; used = used + 1) begin
      in = {128{1'bx}} << used;
      rst = 1; #1 clk = 1; #1 clk = 0;
      rst = 0; #1 clk = 1; #1 clk = 0;
      if (^(out << (128 - used)) !== 1'bx) known = known + 1;
    end
    $display("known %0d", known);
  end
endmodule
`
	dir := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, "all.v"), append(core, bench...), 0o666))
	testtools.Run(t, dir, "iverilog", "-o", "bench", "all.v")
	require.Contains(t, testtools.Run(t, dir, "vvp", "bench"), "known 127")
}
