// Package synth measures what a netlist costs on an FPGA.
//
// [Run] prints the netlist as Verilog, has Yosys map it to a [Target]'s cells, and counts them.
// If the target can be placed and routed with free tools, nextpnr then gives its clock rate.
// Each target is one row of the table in targets.go.
package synth
