package testtools

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestLintCatchesPlantedFaults(t *testing.T) {
	latch := Complaints(t, "m.v", []byte("module m(input wire a, b, output reg q);\nalways @* if (a) q = b;\nendmodule\n"))
	require.Contains(t, latch, "verilator: ")
	require.Contains(t, latch, "yosys: ")
	require.Contains(t, Complaints(t, "m.v", []byte("module m(output wire q);\nassign x = 1;\nassign q = x;\nendmodule\n")), "iverilog: ")
	require.Contains(t, Complaints(t, "m.vhd", []byte("entity m is end;\narchitecture a of m is signal s : bit; begin end;\n")), "ghdl: ")
}
