package circuit

import (
	"math/big"
	"strings"
)

// stuckLevels returns the bits that a register can give out for ever.
func (r *shifter) stuckLevels() []bool {
	var levels []bool
	for _, level := range []bool{false, true} {
		if (level && len(r.taps)%2 == 1) != r.constant(1) == level {
			levels = append(levels, level)
		}
	}
	return levels
}

// lockUps returns the fixed points of a single step.
func (r *shifter) lockUps() []*big.Int {
	var states []*big.Int
	for _, level := range r.stuckLevels() {
		state, value := new(big.Int), level
		for stage := range r.degree {
			if r.Galois && stage > 0 && r.Feedback.Coeff(stage) == 1 {
				value = value != (level != r.XNOR)
			}
			index := stage
			if r.shiftsLeft() {
				index = r.degree - 1 - stage
			}
			if value {
				state.SetBit(state, index, 1)
			}
		}
		states = append(states, state)
	}
	return states
}

// lockedUp returns a net that is 1 when value is one of the patterns, or 0 if the core does
// not recover or has nothing to recover from.
func (r *shifter) lockedUp(c *core, value Net, patterns []*big.Int, name string) Net {
	if !c.Recover || len(patterns) == 0 {
		return 0
	}
	tests := make([]Net, len(patterns))
	for i, pattern := range patterns {
		tests[i] = c.Equal(value, c.Const(c.Builder.Width(value), pattern))
	}
	return c.Name(c.Or(tests[0], tests[1:]...), name, "")
}

func (r *shifter) describeLockUps() string {
	var names []string
	for _, state := range r.lockUps() {
		names = append(names, describeValue(state, r.degree))
	}
	if names == nil {
		return ""
	}
	return strings.Replace("a state of "+strings.Join(names, " or "), "a state of the", "the", 1)
}
