package verify

import (
	"cmp"
	"iter"
	"math/big"
	"slices"

	"github.com/lfsrsim/lfsrsim/circuit"
	"github.com/lfsrsim/lfsrsim/internal/limbs"
	"github.com/lfsrsim/lfsrsim/internal/setting"
	"github.com/lfsrsim/lfsrsim/testbench"
)

// A phase is a part of a script, named for what it exercises.
type phase string

const (
	phaseRun     phase = "a free run"
	phaseStall   phase = "stalls"
	phaseReset   phase = "resets in mid-run"
	phasePulse   phase = "a reset pulse between clock edges"
	phaseLoad    phase = "seed loads"
	phaseRecover phase = "lock-up recovery"
)

// A row is one cycle of a script, with what is needed to explain a mismatch there.
type row struct {
	testbench.Cycle
	phase   phase
	word    int64 // since the last reset or load; -1 if there is none yet
	stalled bool  // the enable was low in the cycle before
}

// A script is a bench whose rows can be explained. The same script always gives the same rows.
type script struct {
	bench testbench.Bench
	rows  iter.Seq[*row]
	words int64
}

// newScript returns a script for the netlist's ports, less those that the wiring lacks. The
// function play writes its rows.
func newScript(name string, n *circuit.Netlist, wiring *testbench.Wiring, words int64, play func(*player)) *script {
	s := &script{bench: testbench.Bench{Name: name, Wiring: wiring}, words: words}
	s.bench.Inputs, s.bench.Outputs = testbench.Ports(n)
	s.bench.Outputs = slices.DeleteFunc(s.bench.Outputs, func(p testbench.Port) bool { return wiring != nil && p.Name == "valid" && !wiring.Has(p.Name) })
	s.rows = func(yield func(*row) bool) { play(newPlayer(&s.bench, n.ResetStyle, yield)) }
	s.bench.Cycles = func(yield func(*testbench.Cycle) bool) {
		s.rows(func(r *row) bool { return yield(&r.Cycle) })
	}
	return s
}

func (s *script) checkLength() error {
	if most := int64(s.bench.MaxCycles() / 3); s.words > most {
		return setting.Errorf("%d words is past the limit of %d for an HDL bench at this width; lower {number}, or use verify {sim} none, which has no limit", s.words, most)
	}
	return nil
}

// A player fills in rows by port name, and ignores ports that the bench does not have.
type player struct {
	row
	bench   *testbench.Bench
	reset   circuit.ResetStyle
	yield   func(*row) bool
	stopped bool // the reader has had enough
}

var low, high = []uint64{0}, []uint64{1}

func level(on bool) []uint64 {
	if on {
		return high
	}
	return low
}

func newPlayer(b *testbench.Bench, reset circuit.ResetStyle, yield func(*row) bool) *player {
	p := &player{bench: b, reset: reset, yield: yield}
	p.Outputs = make([][]uint64, len(b.Outputs))
	for _, port := range b.Inputs {
		p.Inputs = append(p.Inputs, make([]uint64, limbs.Count(port.Width)))
	}
	return p
}

func portIndex(ports []testbench.Port, name string) int {
	return slices.IndexFunc(ports, func(p testbench.Port) bool { return p.Name == name })
}

// set drives an input from this row on.
func (p *player) set(name string, value []uint64) {
	if i := portIndex(p.bench.Inputs, name); i >= 0 {
		p.Inputs[i] = value
	}
}

func (p *player) setInt(name string, value *big.Int) {
	if i := portIndex(p.bench.Inputs, name); i >= 0 {
		p.Inputs[i] = limbs.FromInt(value, p.bench.Inputs[i].Width)
	}
}

func (p *player) setReset(on bool) { p.set(p.reset.PortName(), level(on != p.reset.ActiveLow())) }

// expect checks an output in this row only.
func (p *player) expect(name string, value []uint64) {
	if i := portIndex(p.bench.Outputs, name); i >= 0 {
		p.Outputs[i] = value
	}
}

func (p *player) expectInt(name string, value *big.Int) {
	if i := portIndex(p.bench.Outputs, name); i >= 0 {
		p.Outputs[i] = limbs.FromInt(value, p.bench.Outputs[i].Width)
	}
}

// emit ends the row.
func (p *player) emit() {
	p.stopped = p.stopped || !p.yield(&p.row)
	clear(p.Outputs)
	p.NoEdge, p.Wait = false, false
}

// exportedBench returns the bench of a folder, over this many words, or 0 for the default.
func (c *Core) exportedBench(words int64) (*testbench.Bench, error) {
	s, err := c.script(cmp.Or(words, c.defaultWords(exportWords)), nil)
	if err != nil {
		return nil, err
	}
	return &s.bench, s.checkLength()
}
