#!/bin/sh
# Writes the example cores to the given folder, or to hdl/. make examples runs this.
set -e
out=${1:-hdl}
core() {
	dir=$1
	shift
	lfsrsim hdl "$@" -n 64 -o "$out/$dir"
}

core prbs7 prbs7
core prbs31 prbs31 --width 32
core prbs31 prbs31 --width 32 --lang vhdl
core galois16 taps:16,14,13,11 --form galois --state 0xACE1 --load --recover --name galois16 --lang sv
core pcie pcie --role generator --width 8 --axis --reset async-low --lang vhdl
core tausworthe tausworthe
core taus88 taus88 --load
core xorshift64star xorshift64star --axis
core gps-ca gps-ca:prn=1 --load --name gps_ca --lang vhdl
core lcg64 lcg64
core mrg32k3a mrg32k3a --load
core mt19937 mt19937
core mt19937-64 mt19937-64 --lang vhdl
core checker prbs31 --width 32 --role checker --clear --patterns prbs7,prbs15
core scrambler 64b66b --width 64 --role scrambler --name scrambler_64b66b
core descrambler 64b66b --width 64 --role descrambler --name descrambler_64b66b
core crc32 crc32 --width 32 --byte-enable --clear --lang vhdl
core counter counter:n=1000 --lang sv
