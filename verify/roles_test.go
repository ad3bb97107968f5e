package verify

import (
	"fmt"
	"hash/crc32"
	"hash/crc64"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/lfsrsim/lfsrsim/circuit"
	"github.com/lfsrsim/lfsrsim/sim"
	"github.com/lfsrsim/lfsrsim/testbench"
	"github.com/stretchr/testify/require"
)

// A rig drives a core's ports by hand, so that these tests owe nothing to its software model.
type rig struct {
	*sim.Sim
	t *testing.T
}

func newRig(t *testing.T, design string, d catalog.Options, o circuit.Options) rig {
	t.Helper()
	return newRigOf(t, newCore(t, design, d, o))
}

func newRigOf(t *testing.T, c *Core) rig {
	t.Helper()
	s, err := sim.New(c.Netlist())
	require.NoError(t, err)
	r := rig{s, t}
	enable, _ := c.Netlist().Advance()
	r.set(enable.Name, 1)
	return r
}

func (r rig) set(name string, value uint64) {
	require.NoError(r.t, r.Set(name, new(big.Int).SetUint64(value)))
}

func (r rig) get(name string) uint64 {
	value, err := r.Get(name)
	require.NoError(r.t, err)
	return value.Uint64()
}

func (r rig) feed(word uint64) {
	r.set("data_in", word)
	r.Clock()
}

var roleCases = []struct {
	design string
	d      catalog.Options
	o      circuit.Options
}{
	{"prbs7", catalog.Options{Role: catalog.Checker}, circuit.Options{Reset: circuit.ResetAsyncLow}},
	{"prbs31", catalog.Options{Role: catalog.Checker, Width: 100, Patterns: []string{"prbs7", "prbs15"}}, circuit.Options{Clear: true}},
	{"prbs31", catalog.Options{Width: 16, Patterns: []string{"prbs9", "prbs23"}}, circuit.Options{Inject: true}},
	{"64b66b", catalog.Options{Role: catalog.Scrambler, Width: 64}, circuit.Options{Load: true, ExposeState: true}},
	{"jesd204", catalog.Options{Role: catalog.Descrambler, Width: 8}, circuit.Options{NoEnable: true, Reset: circuit.ResetNone}},
	{"pcie", catalog.Options{Role: catalog.Scrambler, Width: 32}, circuit.Options{Load: true, LUTInputs: 6}},
	{"crc32", catalog.Options{Width: 32}, circuit.Options{ByteEnable: true, Clear: true}},
	{"crc16-ibm3740", catalog.Options{Width: 5}, circuit.Options{Optimize: circuit.OptimizeArea}},
	{"counter:n=100", catalog.Options{}, circuit.Options{Load: true, ExposeState: true}},
}

func TestRolesInEveryLanguage(t *testing.T) {
	for i, c := range roleCases {
		t.Run(fmt.Sprint(i, c.design), func(t *testing.T) {
			t.Parallel()
			requireClean(t, newCore(t, c.design, c.d, c.o), Options{Words: 600, SystemVerilog: i%2 == 0})
		})
	}
}

func builtInReport(t *testing.T, c *Core, words int64) *Report {
	t.Helper()
	r, err := c.Verify(t.Context(), Options{Words: words, Simulators: []testbench.Simulator{}, Dir: t.TempDir()})
	require.NoError(t, err)
	return r
}

func TestRoleBenchesCatchAWrongGate(t *testing.T) {
	for _, c := range roleCases {
		core := newCore(t, c.design, c.d, c.o)
		nodes := core.netlist.Nodes
		nodes[slices.IndexFunc(nodes, func(n circuit.Node) bool { return n.Op == circuit.OpXor })].Op = circuit.OpOr
		require.ErrorIs(t, builtInReport(t, core, 600).Err(), ErrMismatch, c.design)
	}
}

func TestRolesAtRandom(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	flag := func() bool { return rng.IntN(2) == 0 }
	for i := range 90 {
		design := []string{"taps:2,1", "taps:7,6", "taps:16,14,13,11", "taps:31,28", "taps:71,65"}[rng.IntN(5)]
		d := catalog.Options{Width: []int{1, 2, 3, 8, 17, 64, 65}[rng.IntN(7)], LSBFirst: new(flag())}
		o := circuit.Options{Reset: circuit.ResetStyle(rng.IntN(5)), NoEnable: flag(), Optimize: circuit.Goal(rng.IntN(3)), LUTInputs: 4 + 2*rng.IntN(2)}
		switch i % 5 {
		case 0:
			d.Role, d.XNOR, d.Invert, o.Clear = catalog.Checker, new(flag()), new(flag()), flag()
			d.Form = []catalog.Form{catalog.Fibonacci, catalog.Galois}[rng.IntN(2)]
		case 1, 2:
			d.Role = []catalog.Role{catalog.Scrambler, catalog.Descrambler}[rng.IntN(2)]
			d.SelfSync, o.Load, o.ExposeState = new(flag()), flag(), flag()
		case 3:
			width := 1 + rng.IntN(20)
			draw := func() uint64 { return rng.Uint64() >> (64 - width) }
			design = fmt.Sprintf("crc:width=%d,poly=%#x,init=%#x,xorout=%#x,refin=%v,refout=%v", width, draw()|1, draw(), draw(), flag(), flag())
			d = catalog.Options{Width: []int{1, 5, 8, 16, 24}[rng.IntN(5)]}
			o.Clear, o.ByteEnable = flag(), d.Width%8 == 0
		case 4:
			design, d, o.Load = fmt.Sprint("counter:n=", 2+rng.IntN(1<<rng.IntN(9))), catalog.Options{XNOR: new(flag())}, flag()
		}
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			t.Parallel()
			c := newCore(t, design, d, o)
			r := builtInReport(t, c, 500)
			require.True(t, r.Match, "%v %v %+v", c.design.Args(), o.Args(), r.Checks[0].Mismatch)
		})
	}
}

// The check values are those of Greg Cook's catalogue of CRC algorithms.
func TestCRCCheckValues(t *testing.T) {
	for _, c := range []struct {
		design, message string
		want            uint64
	}{
		{"crc32", "123456789", 0xCBF43926},
		{"crc32c", "123456789", 0xE3069283},
		{"crc64-xz", "123456789", 0x995DC9BBDF1939FA},
		{"crc16-arc", "123456789", 0xBB3D},
		{"crc16-ibm3740", "123456789", 0x29B1},
		{"crc8-smbus", "123456789", 0xF4},
		{"crc:width=12,poly=0x80f,refin=false,refout=true", "123456789", 0xDAF},
		{"crc:width=5,poly=0x05,init=0x1f,xorout=0x1f,reflect=true", "123456789", 0x19},
		{"crc:width=32,poly=0x04C11DB7,init=0x00FFFF11,reflect=true", "1234567890abcdefgh", 0x705C9E6F},
	} {
		r := newRig(t, c.design, catalog.Options{}, circuit.Options{})
		for _, b := range []byte(c.message) {
			r.feed(uint64(b))
		}
		require.Equal(t, c.want, r.get("crc"), c.design)
		crc, _, _ := newCore(t, c.design, catalog.Options{}, circuit.Options{Optimize: circuit.OptimizeNone}).design.CRC()
		require.Equal(t, c.want, crc.Sum([]byte(c.message)), c.design)
	}
}

func TestCRCOfPartialWordsMatchesTheStandardLibrary(t *testing.T) {
	const text = "The quick brown fox jumps"
	for design, want := range map[string]func([]byte) uint64{
		"crc32":    func(b []byte) uint64 { return uint64(crc32.ChecksumIEEE(b)) },
		"crc64-xz": func(b []byte) uint64 { return crc64.Checksum(b, crc64.MakeTable(crc64.ECMA)) },
	} {
		r := newRig(t, design, catalog.Options{Width: 64}, circuit.Options{ByteEnable: true, Clear: true})
		for n := range len(text) {
			r.set("clear", 1)
			r.Clock()
			r.set("clear", 0)
			for chunk := range slices.Chunk([]byte(text[:n]), 8) {
				word := ^uint64(0) << (8 * len(chunk)) // disabled bytes must not count
				for i, b := range chunk {
					word |= uint64(b) << (8 * i)
				}
				r.set("byte_en", 1<<len(chunk)-1)
				r.feed(word)
			}
			require.Equal(t, want([]byte(text[:n])), r.get("crc"), "%s of %d bytes", design, n)
		}
	}
}

func TestScramblerPresets(t *testing.T) {
	for _, c := range []struct {
		design string
		width  int
		want   []uint64
	}{
		{"64b66b", 64, []uint64{0x03FFFF8000000000}},
		{"jesd204", 8, []uint64{0x01, 0x00, 0x06, 0x00}},
		{"pcie", 8, []uint64{0xFF, 0x17, 0xC0, 0x14}},
	} {
		r := newRig(t, c.design, catalog.Options{Role: catalog.Scrambler, Width: c.width}, circuit.Options{})
		require.Zero(t, r.get("valid"))
		for _, want := range c.want {
			r.feed(0)
			require.Equal(t, [2]uint64{want, 1}, [2]uint64{r.get("data"), r.get("valid")}, c.design)
		}
	}
}

func TestDescramblerSynchronisesItself(t *testing.T) {
	sender := newRig(t, "64b66b", catalog.Options{Role: catalog.Scrambler, Width: 32}, circuit.Options{})
	receiver := newRig(t, "64b66b", catalog.Options{Role: catalog.Descrambler, Width: 32}, circuit.Options{})
	rng := rand.New(rand.NewPCG(5, 6))
	for i := range 40 {
		word := uint64(rng.Uint32())
		if sender.feed(word); i >= 10 { // it joins late, and needs 58 bits
			receiver.feed(sender.get("data"))
			require.Equal(t, i >= 12, receiver.get("data") == word, "word %d", i)
		}
	}
}

func TestCounterTicksEveryN(t *testing.T) {
	for _, n := range []int{2, 3, 4, 7, 8, 255, 256, 1000} {
		r := newRig(t, fmt.Sprint("counter:n=", n), catalog.Options{}, circuit.Options{})
		for cycle := range 3 * n {
			require.Equal(t, cycle%n == n-1, r.get("tick") == 1, "n=%d, cycle %d", n, cycle)
			r.Clock()
		}
	}
}
