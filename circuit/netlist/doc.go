// Package netlist describes synchronous hardware as word-level gates, registers and RAM.
//
// Make a [Netlist] with a [Builder], or ask package circuit for a finished core. Package sim
// runs one and package hdlgen prints it, so what is inspected is what is synthesized.
//
// Each port of a core says what it is for with a [Use], such as the payload of the output
// stream. Benches and the inspector find ports by that, so they work whatever the ports are named.
package netlist
