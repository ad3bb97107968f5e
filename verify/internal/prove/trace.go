package prove

import (
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"slices"

	"github.com/lfsrsim/lfsrsim/internal/claim"
	"github.com/lfsrsim/lfsrsim/verify/internal/yosys"
)

// A Trace is inputs from power-up that end with a wrong output.
type Trace struct {
	Inputs []claim.Stimulus
	Steps  []Step

	Cycle     int // the last, counted from 0
	Port      string
	Width     int
	Got, Want *big.Int
}

// A Step is the value of each input, for some cycles in a row.
type Step struct {
	Cycles int
	Values []*big.Int
}

// replay runs the inputs on the gates, with different values in each lane for whatever is unknown.
// It is a trace only if every lane shows the same wrong output. Otherwise the error says why not.
func (w *walker) replay(run []row) (*Trace, error) {
	trace := &Trace{Inputs: w.Inputs}
	var previous row
	for cycle, inputs := range run {
		mixed := slices.Clone(inputs)
		for i := range mixed {
			if w.Nodes[w.sources[w.stateSize+i]].Kind == claim.Unknown {
				mixed[i] = w.unknown()
			}
		}
		legal, failed := w.apply(mixed)
		if legal != allLanes {
			return nil, nil
		}
		if cycle == 0 || !slices.Equal(inputs, previous) {
			trace.add(w.values)
		}
		if trace.Steps[len(trace.Steps)-1].Cycles++; failed != 0 {
			trace.Cycle = cycle
			return w.judge(trace)
		}
		previous = inputs
		w.clock()
	}
	if b, ok := w.unsettled(w.wrong...); ok { // the run failed once, so with other unknown values
		return nil, fmt.Errorf("an output may depend on %s, which has no known value", w.nameOf(b))
	}
	return nil, nil
}

func (t *Trace) add(values []uint64) {
	var step Step
	for _, in := range t.Inputs {
		step.Values = append(step.Values, in.Bits.Lane(values, 0))
	}
	if n := len(t.Steps); n == 0 || !slices.EqualFunc(step.Values, t.Steps[n-1].Values, func(a, b *big.Int) bool { return a.Cmp(b) == 0 }) {
		t.Steps = append(t.Steps, step)
	}
}

// failing returns the first check that fails in some lane, and those lanes.
func (w *walker) failing() (claim.Check, uint64) {
	legal := w.Legal.In(w.values)
	i := slices.IndexFunc(w.wrong, func(b claim.Bit) bool { return b.In(w.values)&legal != 0 })
	return w.Checks[i], w.wrong[i].In(w.values) & legal
}

func (w *walker) varies(b claim.Bit) bool { return b.In(w.values) != 0 && b.In(w.values) != allLanes }

func (w *walker) judge(t *Trace) (*Trace, error) {
	check, _ := w.failing()
	varying := slices.DeleteFunc(slices.Concat(check.Got, check.Want, claim.Word{check.When}), func(b claim.Bit) bool { return !w.varies(b) })
	if b, ok := w.unsettled(varying...); ok {
		return nil, fmt.Errorf("%s depends on %s, which has no known value", check.Port, w.nameOf(b))
	} else if check.Limit != "" {
		return nil, errors.New(check.Limit)
	}
	t.Port, t.Width, t.Got, t.Want = check.Port, len(check.Got), check.Got.Lane(w.values, 0), check.Want.Lane(w.values, 0)
	return t, nil
}

// unsettled returns a source of these bits that differs among the lanes, the nearest in time first.
func (w *walker) unsettled(of ...claim.Bit) (node int, ok bool) {
	for _, node := range slices.Concat(w.Cone(false, of...), w.Cone(true, of...)) {
		if kind := w.Nodes[node].Kind; (kind == claim.Unknown || kind == claim.Register) && w.varies(claim.Bit(node)<<1) {
			return node, true
		}
	}
	return 0, false
}

func (w *walker) nameOf(node int) string {
	wire, ok := w.wires[node]
	switch {
	case ok && w.Nodes[node].Kind == claim.Register:
		return w.netlist.NameOf(wire) + " (not reset, or fed by an X)"
	case ok && wire != yosys.Unknown && w.netlist.NetOf(wire) != "":
		return "a bit of " + w.netlist.NetOf(wire) + " (undriven, or a clock)"
	}
	return "an X"
}

// explain describes the state in which the walker has just seen a check fail.
func (w *walker) explain() error {
	check, lanes := w.failing()
	state := map[yosys.Wire]bool{}
	for t := 1; t < w.stateSize; t++ {
		if wire, ok := w.wires[w.sources[t]]; ok {
			state[wire] = w.state[t]>>bits.TrailingZeros64(lanes)&1 == 1
		}
	}
	return fmt.Errorf("%s may be wrong in a state that was neither reached from reset nor ruled out (%.200s): "+
		"the fault may be far off, or the state may not be held as XORs of the definition's", check.Port, w.netlist.Describe(state))
}
