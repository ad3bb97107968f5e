package prove

import (
	"slices"

	"github.com/lfsrsim/lfsrsim/internal/claim"
)

// A frame is one cycle, with a form for each wire that has been asked for.
type frame struct {
	*algebra
	*machine
	source func(t int) form // of each flip-flop and input, by its term
	values map[int]value
	given  []form // are all 1
}

func (m *machine) frame(a *algebra, source func(t int) form) *frame {
	return &frame{algebra: a, machine: m, source: source, values: map[int]value{}}
}

func (f *frame) form(b claim.Bit) form { return f.value(b.Node()).plus(level(b.Inverted())) }

// value leaves out any pin that constants make irrelevant, so logic that is off costs nothing.
func (f *frame) value(node int) value {
	if node == 0 {
		return value{}
	}
	v, ok := f.values[node]
	if ok {
		return v
	}
	if n := &f.Nodes[node]; n.Kind != claim.Gate {
		v.form = f.source(f.terms[node])
	} else {
		var pins [4]value
		t := n.Table
		for i, arg := range n.Args {
			if !t.Reads(i) {
				continue
			}
			if pins[i] = f.value(arg.Node()); pins[i].top() == 0 {
				t = t.Given(i, pins[i].form == one)
			}
		}
		for i := range n.Args {
			if !t.Reads(i) {
				pins[i] = value{}
			}
		}
		v = f.gate(t, pins[:len(n.Args)])
	}
	f.values[node] = v
	return v
}

// next returns the form of a flip-flop's term after the clock.
func (f *frame) next(t int) form {
	if t == 0 {
		return one
	}
	return f.form(f.Nodes[f.sources[t]].Next)
}

// suppose returns the cycle in which the flip-flops have these forms and the facts are all 1, or
// nil if there plainly is none. Facts that are affine each remove a variable. The rest are given.
func (m *machine) suppose(state []form, facts []claim.Bit) *frame {
	sources := slices.Clone(state)
	for t := len(state); t < len(m.sources); t++ {
		sources = append(sources, term(t))
	}
	for {
		f := m.frame(m.newAlgebra(len(sources)-1), func(t int) form { return sources[t] })
		var solved system
		for _, fact := range facts {
			for _, row := range f.demands(f.form(fact)) {
				if row.top() <= f.variables && !solved.add(row) {
					return nil
				}
			}
		}
		if len(solved) == 0 {
			return f.give(facts)
		}
		for t := range sources {
			sources[t] = solved.reduce(sources[t])
		}
	}
}

func (f *frame) give(facts []claim.Bit) *frame {
	for _, fact := range facts {
		switch given := f.form(fact); given {
		case zero:
			return nil
		case one:
		default:
			f.given = append(f.given, given)
			f.learn(given)
			clear(f.values)
		}
	}
	return f
}

// point returns the flip-flops and inputs, by term, that values of the variables stand for.
func (f *frame) point(values []uint64) []uint64 {
	point := make([]uint64, len(f.sources))
	for t := range point {
		point[t] = f.source(t).in(values)
	}
	return point
}
