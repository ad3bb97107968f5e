package model

import (
	"math/big"
	"strings"
	"testing"

	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/lfsrsim/lfsrsim/circuit"
	"github.com/lfsrsim/lfsrsim/internal/testing/testtools"
	"github.com/stretchr/testify/require"
)

// A sample is a design with its options.
type sample struct {
	design string
	catalog.Options
	core circuit.Options
}

func (s sample) print(t *testing.T, language Language, name string) (*Model, error) {
	d, err := catalog.Parse(t.Context(), s.design, s.Options)
	require.NoError(t, err)
	return New(t.Context(), d, &catalog.Info{}, Options{Language: language, Name: name, Core: s.core})
}

func (s sample) must(t *testing.T, language Language, name string) *Model {
	m, err := s.print(t, language, name)
	require.NoError(t, err, s.design)
	return m
}

type options = catalog.Options

var (
	yes      = new(true)
	warnings = strings.Fields("-Wall -Wextra -pedantic -Wconversion -Wshadow -Werror")
)

// samples reach every branch of every template.
func samples() []sample {
	const dense, denseWide = "taps:40,37,31,29,23,19,7,2", "taps:130,129,128,100,65,64,63,9,1"
	galois, left, right := catalog.Galois, catalog.ShiftLeft, catalog.ShiftRight
	return []sample{
		{design: "prbs7"},
		{design: "prbs31", Options: options{Width: 32}},
		{design: "taps:1", Options: options{XNOR: yes, Width: 3}},
		{design: "max:32", Options: options{Shift: right, XNOR: yes, Width: 33, LSBFirst: yes}},
		{design: "max:64", Options: options{Form: galois, XNOR: yes, Width: 64, Invert: yes}},
		{design: dense, Options: options{Shift: right, XNOR: yes, Width: 65}},
		{design: "max:128", Options: options{Shift: right, Output: catalog.OutputFeedback, Width: 128, LSBFirst: yes}},
		{design: denseWide, Options: options{Width: 7, XNOR: yes}},
		{design: denseWide, Options: options{Form: galois, XNOR: yes, Width: 200}},
		{design: "max:65", Options: options{Form: galois, Shift: left, XNOR: yes, Width: 5}},
		{design: "tausworthe:r=3,q=31,l=20,s=7"},
		{design: "tausworthe:r=73,q=103,l=70,s=90", Options: options{Role: catalog.Scrambler}},
		{design: "prbs31", Options: options{Width: 8, Patterns: []string{"pcie", "max:70"}}},
		{design: "pcie", Options: options{Width: 8, Role: catalog.Descrambler}},
		{design: "64b66b", Options: options{Width: 64, Role: catalog.Scrambler}},
		{design: "max:32", Options: options{Role: catalog.Descrambler, SelfSync: yes, Width: 3}},
		{design: denseWide, Options: options{Role: catalog.Descrambler, SelfSync: yes, Width: 66}},
		{design: "prbs7", Options: options{Role: catalog.Checker}},
		{design: "prbs31", Options: options{Role: catalog.Checker, Width: 32, Patterns: []string{"prbs7", "sata"}}},
		{design: denseWide, Options: options{Role: catalog.Checker, Width: 200, LSBFirst: yes, Invert: yes}, core: circuit.Options{ErrorBits: 9, CountBits: 64}},
		{design: "prbs15", Options: options{Role: catalog.Checker, Width: 100}, core: circuit.Options{ErrorBits: 64, CountBits: 5}},
		{design: "counter:n=100"},
		{design: "max:80", Options: options{Role: catalog.Counter, Form: galois, Count: big.NewInt(1 << 62)}},
		{design: "crc32", Options: options{Width: 100}},
		{design: "crc16-ibm3740", Options: options{Width: 12}},
		{design: "crc:width=1,poly=1", Options: options{Width: 1}},
		{design: "crc:width=5,poly=0x05,init=0x1e,refin=true,refout=false,xorout=0x03"},
		{design: "crc:width=64,poly=0x1b,init=0x5,refin=false,refout=true", Options: options{Width: 130}},
		{design: "gps-ca:prn=7"},
		{design: "gold:taps1=64,63,61,60,taps2=64,4,3,1,delay=99", Options: options{Width: 70, Invert: yes, LSBFirst: yes}},
		{design: "taus88"},
		{design: "lfsr258"},
		{design: "combined-tausworthe:w=20,k=17,q=3,s=5"},
		{design: "xorshift32"},
		{design: "xorshift64star"},
		{design: "randu"},
		{design: "lcg64"},
		{design: "mrg32k3a", Options: options{Stream: big.NewInt(2)}},
		{design: "mt19937"},
		{design: "mt19937-64", Options: options{Key: []*big.Int{big.NewInt(5)}}},
		{design: "tgfsr:w=32,n=25,m=7,a=0x8ebfd028,s=32,b=0xff,l=32"},
		{design: "gfsr:w=12,n=31,m=3,u=3,t=5,c=0xfff"},
	}
}

func TestModelsMatchTheSoftware(t *testing.T) {
	testtools.Require(t, "gcc", "python3")
	// A warning or undefined behaviour fails too.
	strict := append([]string{"gcc", "-std=c99", "-fsanitize=undefined", "-fno-sanitize-recover", "-o", "driver.exe", "driver.c"}, warnings...)
	commands := map[Language][][]string{C: {strict, {"./driver.exe"}}, Python: {{"python3", "-BS", "-Werror", "driver.py"}}}
	for _, s := range samples() {
		t.Run(s.design, func(t *testing.T) {
			t.Parallel()
			for _, language := range Languages() {
				words, mismatch, err := s.must(t, language, "").check(t.Context(), 200, 0, commands[language])
				require.NoError(t, err, language)
				require.Nil(t, mismatch, language)
				require.Greater(t, words, int64(100))
			}
		})
	}
}
