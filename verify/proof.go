package verify

import (
	"errors"
	"math/big"

	"github.com/lfsrsim/lfsrsim/internal/limbs"
	"github.com/lfsrsim/lfsrsim/verify/internal/prove"
)

// A Verdict is the outcome of a proof.
type Verdict string

// The verdicts. Only a part of a proof can be NotTried.
const (
	Proved   Verdict = "proved"
	Refuted  Verdict = "refuted"
	Unproved Verdict = "unproved"
	NotTried Verdict = "skipped"
)

// ErrNotProved reports a proof that was asked for, and is refuted or unproved.
var ErrNotProved = errors.New("the hardware was not proved")

// A Proof says what was proved, and of which forms of the core.
type Proof struct {
	Claims  []string    `json:"claims"` // what each proved part does in every cycle
	Assumes []string    `json:"assumes"`
	Parts   []ProofPart `json:"parts"`
}

// A ProofPart is the outcome for one form of the core.
type ProofPart struct {
	Form    string  `json:"form"` // verilog, sv, vhdl or ice40
	Title   string  `json:"title"`
	Verdict Verdict `json:"verdict"`
	Reason  string  `json:"reason,omitempty"` // for Unproved and NotTried
	Trace   *Trace  `json:"trace,omitempty"`  // for Refuted
}

// A Trace is a run from power-up that ends with a wrong output. Values are hex.
type Trace struct {
	Inputs   []string    `json:"inputs"` // the ports, by lfsrsim's names
	Steps    []TraceStep `json:"steps"`
	Cycle    int         `json:"cycle"` // the last one; the output is read before its rising edge
	Port     string      `json:"port"`
	Expected string      `json:"expected"`
	Actual   string      `json:"actual"`
}

// A TraceStep gives each input a value for some cycles.
type TraceStep struct {
	Cycles int      `json:"cycles"`
	Values []string `json:"values"`
}

// verdict is Refuted if any part is, and Proved only if all that were tried are.
func (p *Proof) verdict() Verdict {
	count := map[Verdict]int{}
	for _, part := range p.Parts {
		count[part.Verdict]++
	}
	switch {
	case count[Refuted] > 0:
		return Refuted
	case count[Proved] > 0 && count[Unproved] == 0:
		return Proved
	}
	return Unproved
}

func newTrace(t *prove.Trace) *Trace {
	hex := func(x *big.Int, width int) string {
		return string(limbs.AppendHex(nil, limbs.FromInt(x, width), width))
	}
	trace := &Trace{Inputs: []string{}, Cycle: t.Cycle, Port: t.Port, Expected: hex(t.Want, t.Width), Actual: hex(t.Got, t.Width)}
	for _, in := range t.Inputs {
		trace.Inputs = append(trace.Inputs, in.Port)
	}
	for _, step := range t.Steps {
		values := []string{}
		for i, value := range step.Values {
			values = append(values, hex(value, len(t.Inputs[i].Bits)))
		}
		trace.Steps = append(trace.Steps, TraceStep{step.Cycles, values})
	}
	return trace
}
