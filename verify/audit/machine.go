package audit

import (
	"slices"

	"github.com/lfsrsim/lfsrsim/gf2"
	"github.com/lfsrsim/lfsrsim/verify/internal/yosys"
)

type (
	wire = yosys.Wire
	cell = yosys.Cell

	// A netlist is the module under audit.
	netlist struct{ *yosys.Netlist }
)

// maxFlipFlops bounds the matrix, whose algebra is cubic.
const maxFlipFlops = 4096

// A machine is the linear part of a module that its output depends on. Its vectors are the
// flip-flops followed by a constant 1, so that inversions are part of the matrices.
type machine struct {
	*netlist
	controls  *controls
	flipFlops []wire
	step      gf2.Matrix
	output    gf2.Matrix // the data bits, and then valid
}

func (n *netlist) extract(c *controls) (*machine, error) {
	m := &machine{netlist: n, controls: c}
	running := n.evaluate(c.inputs(false, true), func(w wire, _ *cell) value {
		if m.flipFlops = append(m.flipFlops, w); len(m.flipFlops) > maxFlipFlops {
			return value{cause: cannotProve("the output depends on more than the limit of %d flip-flops", maxFlipFlops)}
		}
		return linearValue(gf2.NewPoly(len(m.flipFlops)-1), false)
	})
	var outputs, next []value
	for _, w := range slices.Concat(c.bits["data"], append(c.bits["valid"], yosys.High)[:1]) {
		outputs = append(outputs, running.value(w))
	}
	for i := 0; i < min(len(m.flipFlops), maxFlipFlops); i++ { // the list grows as it is read
		next = append(next, running.value(n.Drivers[m.flipFlops[i]].Pin("D")))
	}
	var err error
	if m.output, err = m.matrix(outputs); err != nil {
		return nil, err
	}
	if m.step, err = m.matrix(append(next, constant(true))); err != nil {
		return nil, err
	}
	return m, m.checkClock()
}

func (m *machine) matrix(values []value) (gf2.Matrix, error) {
	matrix := gf2.NewMatrix(len(values), len(m.flipFlops)+1)
	for i, v := range values {
		sum, flip, err := v.linear()
		if err != nil {
			return matrix, err
		}
		for _, j := range sum.Exponents() {
			matrix.Row(i).SetBit(j, 1)
		}
		matrix.Row(i).SetBit(len(m.flipFlops), uint(constant(flip).table))
	}
	return matrix, nil
}

func (m *machine) checkClock() error {
	if len(m.flipFlops) == 0 {
		return cannotProve("the output depends on no flip-flop; if the reset is active low, name it with {port} rst_n=NAME")
	} else if len(m.flipFlops) > maxFlipFlops {
		return cannotProve("the output depends on more than the limit of %d flip-flops", maxFlipFlops)
	}
	first := m.Drivers[m.flipFlops[0]]
	for _, w := range m.flipFlops {
		if c := m.Drivers[w]; c.Type != first.Type || c.Pin("C") != first.Pin("C") || m.Inputs[c.Pin("C")] == "" {
			return cannotProve("%v is not on the one edge of one clock input", c)
		}
	}
	if _, held := m.controls.inputs(false, true)[first.Pin("C")]; held {
		return cannotProve("%s is the clock, so it cannot be held at one level; check {port} and {tie}", m.Inputs[first.Pin("C")])
	}
	return nil
}

// words returns the output from the first cycle on which valid is high. Being linear, valid is
// high for ever if it stays so for as many cycles as the machine has bits.
func (m *machine) words(x gf2.Vector, count int) (words []gf2.Vector, err error) {
	width := len(m.controls.bits["data"])
	for waited := 0; len(words) < max(count, x.Len()+1); x = m.step.MulVector(x) {
		if y := m.output.MulVector(x); y.Bit(width) == 1 {
			words = append(words, y)
		} else if waited++; words != nil || waited > x.Len() {
			return nil, cannotProve("%s does not rise and stay high", m.controls.names["valid"])
		}
	}
	return words, nil
}

func (m *machine) describeState(x gf2.Vector) string {
	values := map[wire]bool{}
	for i, w := range m.flipFlops {
		values[w] = x.Bit(i) == 1
	}
	return m.Describe(values)
}

// fixedPoints returns up to four states that step to themselves, and the base-2 logarithm of
// their number. They are the vectors that step+1 takes to zero, and whose last bit is 1.
func (m *machine) fixedPoints() (states []gf2.Vector, logCount int) {
	n := len(m.flipFlops) + 1
	type pair struct{ image, source gf2.Vector }
	pivots, kernel := map[int]pair{}, []gf2.Vector(nil)
	for i := range n {
		p := pair{source: gf2.NewVector(n), image: gf2.NewVector(n)}
		p.source.SetBit(i, 1)
		for row := range n {
			p.image.SetBit(row, m.step.Row(row).Bit(i)^p.source.Bit(row))
		}
		top := p.image.Poly().Degree()
		for q, ok := pivots[top]; ok; q, ok = pivots[top] {
			p.image.Xor(q.image)
			p.source.Xor(q.source)
			top = p.image.Poly().Degree()
		}
		if top >= 0 {
			pivots[top] = p
		} else if i < n-1 {
			kernel = append(kernel, p.source)
		} else {
			states = append(states, p.source)
		}
	}
	for _, k := range kernel[:min(2, len(kernel))] {
		for _, s := range states {
			states = append(states, s.Clone())
			states[len(states)-1].Xor(k)
		}
	}
	return states, len(kernel)
}
