// Package circuit builds the netlist of each core, as in [LFSR.Generator].
//
// The netlist itself is in package [netlist], whose names are repeated here. Package sim runs
// it and package hdlgen prints it, so what is inspected is what is synthesized.
//
// Every generator has the ports clk, rst, en, data and valid, changed by [Options]. While
// valid is high, data holds word k, and a rising edge with valid and en high moves to word
// k+1. When controls coincide the priority is reset, load, lock-up recovery, step, hold.
//
// The builders share no stepping code with package software, which is their judge.
package circuit
