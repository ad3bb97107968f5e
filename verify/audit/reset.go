package audit

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/lfsrsim/lfsrsim/gf2"
)

// maxResetClocks is how long a reset is held, for flip-flops that it reaches through others.
const maxResetClocks = 16

var errNotReset = errors.New("not reset")

// resetState returns the state that the reset leaves, and warnings of what that relies on. It
// assumes as little as will do: nothing, then a level of the enable, then power-up values.
func (m *machine) resetState() (x gf2.Vector, warnings []string, err error) {
	if m.controls.bits["rst"] == nil && m.controls.bits["rst_n"] == nil {
		x, err = m.vector(m.Initial)
		return x, nil, err
	}
	either := m.controls.inputs(true, false)
	for _, w := range m.controls.bits["en"] {
		delete(either, w)
	}
	var unreset error
	for _, before := range []map[wire]bool{nil, m.Initial} {
		for level, inputs := range []map[wire]bool{either, m.controls.inputs(true, false), m.controls.inputs(true, true)} {
			if level > 0 && m.controls.bits["en"] == nil {
				break
			}
			state, clocks := m.settle(before, inputs)
			if x, err = m.vector(state); err != nil {
				if before == nil {
					unreset = err
				}
				continue
			}
			if before != nil {
				warnings = append(warnings, "the results hold only from power-up, as the reset does not set every flip-flop")
			}
			if level > 0 {
				warnings = append(warnings, fmt.Sprintf("the reset works only while %s is %s", m.controls.names["en"], []string{1: "low", 2: "high"}[level]))
			}
			if clocks > 1 {
				warnings = append(warnings, fmt.Sprintf("the results need the reset to be held for %d clocks", clocks))
			}
			return x, warnings, nil
		}
	}
	return x, nil, unreset
}

// settle clocks the module from the flip-flops that are known, until those of the machine stop
// changing. It returns nil if they do not, since they then depend on how long it was clocked.
func (m *machine) settle(state, inputs map[wire]bool) (settled map[wire]bool, clocks int) {
	fromNothing := state == nil // then what becomes known stays so
	for clock := range maxResetClocks + 1 {
		e := m.evaluate(inputs, func(w wire, _ *cell) value {
			if bit, ok := state[w]; ok {
				return constant(bit)
			}
			return value{cause: errNotReset}
		})
		next := map[wire]bool{}
		for w, c := range m.Drivers {
			if c.IsFlipFlop() {
				if v := e.value(c.Pin("D")); v.isConstant() {
					next[w] = v.table == 1
				}
			}
		}
		if slices.ContainsFunc(m.flipFlops, func(w wire) bool {
			was, wasKnown := state[w]
			is, isKnown := next[w]
			return was != is || wasKnown != isKnown
		}) {
			clocks = clock + 1
		}
		if maps.Equal(state, next) {
			return next, clocks
		}
		state = next
	}
	if !fromNothing {
		return nil, 0
	}
	return state, clocks
}

func (m *machine) vector(state map[wire]bool) (gf2.Vector, error) {
	x := gf2.NewVector(len(m.flipFlops) + 1)
	for i, w := range m.flipFlops {
		bit, known := state[w]
		if !known {
			return x, fmt.Errorf("%s has no reset or power-up value that fixes it", m.NameOf(w))
		}
		x.SetBit(i, uint(constant(bit).table))
	}
	x.SetBit(len(m.flipFlops), 1)
	return x, nil
}

// holds reports whether a stall, in any cycle after start, leaves the words as they would have
// been. Each flip-flop must keep its value, unless it is a flag that goes to one constant
// whatever the enable, as valid may. A start that is not known is nil.
func (m *machine) holds(start *gf2.Vector) bool {
	own := map[wire]int{}
	for i, w := range m.flipFlops {
		own[w] = i
	}
	stalled := m.evaluate(m.controls.inputs(false, false), func(w wire, _ *cell) value {
		if i, ok := own[w]; ok {
			return linearValue(gf2.NewPoly(i), false)
		}
		return value{cause: ErrCannotProve}
	})
	flags := map[int]uint{}
	for i, w := range m.flipFlops {
		v := stalled.value(m.Drivers[w].Pin("D"))
		sum, flip, err := v.linear()
		switch running := m.step.Row(i).Poly(); {
		case err != nil:
			return false
		case !flip && sum.Equal(gf2.NewPoly(i)):
		case v.isConstant() && (!flip && running.IsZero() || flip && running.Equal(gf2.NewPoly(len(m.flipFlops)))):
			flags[i] = uint(v.table)
		default:
			return false
		}
	}
	if start == nil || len(flags) == 0 {
		return true
	}
	// The flags are set by the first clock, so only a stall in that cycle can do anything.
	after := start.Clone()
	for i, bit := range flags {
		after.SetBit(i, bit)
	}
	want, err := m.words(*start, 0)
	got, errAfter := m.words(after, 0)
	return err == nil && errAfter == nil && slices.EqualFunc(want, got, func(a, b gf2.Vector) bool { return a.Poly().Equal(b.Poly()) })
}
