package prove

import (
	"context"
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"github.com/lfsrsim/lfsrsim/internal/claim"
)

const (
	maxModes = 1 << 14

	// The first walk is at least this long, which lets a checker lock.
	firstCycles = 300
	patience    = 12
)

var (
	errFails    = errors.New("a check fails in a state that the induction could not rule out")
	errTooLarge = fmt.Errorf("the states fall into more than the limit of %d kinds", maxModes)
)

// An induction finds a set of states that holds every first one, that no clock leaves, and in
// which no check fails. The set is a hull for each value of the modes.
type induction struct {
	*walker
	ctx     context.Context
	hulls   map[string]hull // by the modes, a byte each
	pending []string        // whose hulls have grown since they were last checked
	leaps   []leap

	patience int // a walk ends once this many cycles have shown no new state
}

// A leap is a cycle that the solver found and simulation had not: one that leaves the set so far,
// or fails a check. If the core is wrong, one of them is where it first goes wrong.
type leap struct {
	point []uint64 // the flip-flops and the inputs, by term
	facts []claim.Bit
	goal  func(*frame) []form // are all 1 in such a cycle
}

// run returns nil if the claim is proved.
func (in *induction) run(firstCycles int) error {
	if err := in.begin(); err != nil {
		return err
	}
	for range firstCycles / in.patience {
		if err := in.walk(nil); err != nil {
			return err
		}
	}
	for len(in.pending) > 0 {
		mode := in.pending[0]
		in.pending = in.pending[1:]
		err := cases(in.Cases, in.factsOf(mode), func(facts []claim.Bit) error { return in.close(mode, facts) })
		if err != nil {
			return err
		}
	}
	return nil
}

func (in *induction) factsOf(mode string) []claim.Bit {
	facts := []claim.Bit{in.Legal}
	for i, b := range in.modes {
		facts = append(facts, b^claim.Bit(1-mode[i]))
	}
	return facts
}

// begin puts every state that the machine can power up in into the set.
func (in *induction) begin() error {
	first := hull{one}
	for t := 1; t < in.stateSize; t++ {
		if first = append(first, level(in.first(t) == claim.One)); in.first(t) == claim.Any {
			first[t] = term(t)
		}
	}
	f := in.suppose(first, nil)
	return in.eachMode(f, newQuery(f.algebra), in.modes, "", nil, func(mode string, _ []form) error {
		in.hulls[mode], in.pending = slices.Clone(first), append(in.pending, mode)
		return nil
	})
}

// eachMode calls visit with each value that some bits can have, and the forms that are then 1.
func (in *induction) eachMode(f *frame, q *query, modes []claim.Bit, mode string, given []form, visit func(string, []form) error) error {
	if len(mode) == len(modes) {
		return visit(mode, given)
	}
	for value, g := range []form{f.form(modes[len(mode)].Not()), f.form(modes[len(mode)])} {
		then, possible := given, g == one
		if g.top() > 0 {
			then = append(slices.Clip(given), g)
			values, err := q.solve(in.ctx, then...)
			if possible = values != nil; err != nil {
				return err
			}
		}
		if possible {
			if err := in.eachMode(f, q, modes, mode+string(rune(value)), then, visit); err != nil {
				return err
			}
		}
	}
	return nil
}

// close grows the set until no cycle of one mode and case leaves it. The mode's own hull may grow
// meanwhile, and the mode is then pending again.
func (in *induction) close(mode string, facts []claim.Bit) error {
	for again := true; again; {
		f, leaps := in.suppose(in.hulls[mode], facts), len(in.leaps)
		if f == nil {
			return nil
		}
		q, absent := newQuery(f.algebra), map[string]bool{}
		for _, check := range in.Checks {
			for i := range check.Got {
				if err := in.rule(f, q, absent, facts, func(f *frame) []form {
					if f.form(check.When) == zero {
						return []form{zero}
					}
					return []form{f.form(check.When), f.form(check.Got[i]).plus(f.form(check.Want.At(i)))}
				}); err != nil {
					return err
				}
			}
		}
		err := in.eachMode(f, q, in.nextModes, "", f.given, func(next string, given []form) error {
			return in.contain(f, q, absent, facts, next, given[len(f.given):])
		})
		if err != nil {
			return err
		}
		again = len(in.leaps) > leaps
	}
	return in.ctx.Err()
}

// contain rules out each way of entering a mode outside its hull. If that grows, close comes back.
func (in *induction) contain(f *frame, q *query, absent map[string]bool, facts []claim.Bit, mode string, entering []form) error {
	breaks := func(relation form) func(*frame) []form {
		return func(g *frame) (forms []form) {
			if forms = slices.Clip(entering); g != f {
				forms = nil
				for i, b := range in.nextModes {
					forms = append(forms, g.form(b).plus(level(mode[i] == 0)))
				}
			}
			return append(forms, relation.over(g.next))
		}
	}
	h := in.hulls[mode]
	if h == nil {
		return in.rule(f, q, absent, facts, breaks(one))
	}
	for t := 1; t < len(h); t++ {
		if err := in.rule(f, q, absent, facts, breaks(h.relation(t))); err != nil {
			return err
		}
	}
	return nil
}

// rule shows that a goal cannot be met, or else walks on from a cycle that meets it.
func (in *induction) rule(f *frame, q *query, absent map[string]bool, facts []claim.Bit, goal func(*frame) []form) error {
	forms := goal(f)
	if slices.Contains(forms, zero) || absent[system(forms).key()] {
		return nil
	}
	values, err := q.solve(in.ctx, slices.Concat(f.given, forms)...)
	if absent[system(forms).key()] = values == nil; values == nil {
		return err
	}
	point := f.point(values)
	in.leaps = append(in.leaps, leap{point, facts, goal})
	copy(in.state, point)
	return in.walk(point[in.stateSize:])
}

// walk adds the states that simulation reaches. If first is not nil it is the first inputs, which
// the solver says lead somewhere new.
func (in *induction) walk(first row) error {
	for idle := 0; idle < in.patience; idle++ {
		inputs := first
		if first == nil {
			inputs = in.choose(allLanes)
		}
		if _, failed := in.apply(inputs); failed != 0 {
			return errFails
		}
		grew := in.advance()
		switch {
		case len(in.hulls) > maxModes:
			return errTooLarge
		case in.ctx.Err() != nil:
			return in.ctx.Err()
		case grew:
			idle, first = -1, nil
		case first != nil:
			return errors.New("the solver and the simulator disagree, which is a bug in lfsrsim")
		}
	}
	return nil
}

// advance clocks the lanes, and reports whether any has left the set, which then holds it.
func (in *induction) advance() (grew bool) {
	lanes := in.Legal.In(in.values)
	for in.clock(); lanes != 0; {
		lane, alike, key := bits.TrailingZeros64(lanes), lanes, make([]byte, len(in.modes))
		for i, b := range in.nextModes {
			key[i] = byte(b.In(in.values) >> lane & 1)
			alike &^= b.In(in.values) ^ -uint64(key[i])
		}
		mode := string(key)
		fresh := in.hulls[mode] == nil
		if lanes &^= alike; fresh {
			in.hulls[mode] = newHull(in.state, lane)
		}
		if in.hulls[mode].include(in.state, alike) || fresh {
			if grew = true; !slices.Contains(in.pending, mode) {
				in.pending = append(in.pending, mode)
			}
		}
	}
	return grew
}
