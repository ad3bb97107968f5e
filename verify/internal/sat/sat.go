// Package sat decides whether clauses can all be satisfied, by conflict-driven clause learning.
//
// It is here because a proof must be bounded, and several must run at once. The solver on offer
// in Go, gophersat, cannot be stopped and shares a buffer among its instances.
package sat

import "slices"

// A Literal is a variable or its negation.
type Literal int32

// Not returns the negation.
func (l Literal) Not() Literal { return l ^ 1 }

func (l Literal) variable() int32 { return int32(l >> 1) }

// An Answer is the outcome of a search.
type Answer uint8

// The answers.
const (
	GaveUp Answer = iota
	Satisfiable
	Unsatisfiable
)

// A clause watches its first two literals. As a reason, its first is the one implied.
type clause struct{ literals []Literal }

type watch struct {
	*clause
	blocker Literal // if this is true, the clause need not be looked at
}

type variable struct {
	level       int
	reason      *clause
	phase, seen bool
}

// A Solver holds clauses, and what it has learnt from them. The zero value has none.
type Solver struct {
	variables  []variable
	isTrue     []bool    // by literal
	watches    [][]watch // by literal
	trail      []Literal
	levels     []int // where each starts in the trail
	propagated int
	order      order
	impossible bool
}

// Variable adds one, and returns its positive literal.
func (s *Solver) Variable() Literal {
	s.variables, s.isTrue, s.watches = append(s.variables, variable{}), append(s.isTrue, false, false), append(s.watches, nil, nil)
	s.order.grow()
	return Literal(len(s.isTrue) - 2)
}

// Value returns a literal's value just after an answer of Satisfiable.
func (s *Solver) Value(l Literal) bool { return s.isTrue[l] }

// Add requires one of the literals to be true.
func (s *Solver) Add(literals ...Literal) {
	s.backtrack(0)
	var open []Literal
	for _, l := range slices.Compact(slices.Sorted(slices.Values(literals))) {
		if s.isTrue[l] || len(open) > 0 && open[len(open)-1] == l.Not() {
			return
		} else if !s.isTrue[l.Not()] {
			open = append(open, l)
		}
	}
	switch len(open) {
	case 0:
		s.impossible = true
	case 1:
		s.assign(open[0], nil)
	default:
		s.attach(open)
	}
}

func (s *Solver) attach(literals []Literal) *clause {
	c := &clause{literals}
	for i, l := range literals[:2] {
		s.watches[l] = append(s.watches[l], watch{c, literals[1-i]})
	}
	return c
}

func (s *Solver) assign(l Literal, reason *clause) {
	s.isTrue[l], s.trail = true, append(s.trail, l)
	s.variables[l.variable()] = variable{level: len(s.levels), reason: reason, phase: l&1 == 0}
}

func (s *Solver) backtrack(level int) {
	if level >= len(s.levels) {
		return
	}
	start := s.levels[level]
	for _, l := range s.trail[start:] {
		s.isTrue[l] = false
		s.order.push(l.variable())
	}
	s.trail, s.levels, s.propagated = s.trail[:start], s.levels[:level], start
}

// propagate assigns what the trail implies, and returns a clause that it makes false, if any.
func (s *Solver) propagate() (conflict *clause) {
	for ; s.propagated < len(s.trail) && conflict == nil; s.propagated++ {
		lost := s.trail[s.propagated].Not()
		kept := s.watches[lost][:0]
		for _, w := range s.watches[lost] {
			if conflict != nil || s.isTrue[w.blocker] {
				kept = append(kept, w)
				continue
			}
			c := w.literals
			if c[0] == lost {
				c[0], c[1] = c[1], c[0]
			}
			if w.blocker = c[0]; !s.isTrue[c[0]] {
				if i := 2 + slices.IndexFunc(c[2:], func(l Literal) bool { return !s.isTrue[l.Not()] }); i >= 2 {
					c[1], c[i] = c[i], c[1]
					s.watches[c[1]] = append(s.watches[c[1]], w)
					continue
				} else if s.isTrue[c[0].Not()] {
					conflict = w.clause
				} else {
					s.assign(c[0], w.clause)
				}
			}
			kept = append(kept, w)
		}
		s.watches[lost] = kept
	}
	return conflict
}

// analyze resolves a conflict until one literal of the present level is left, which comes first.
func (s *Solver) analyze(conflict *clause) []Literal {
	learnt, open, at := []Literal{0}, 0, len(s.trail)
	for literals := conflict.literals; ; {
		for _, l := range literals {
			if v := &s.variables[l.variable()]; !v.seen && v.level > 0 {
				v.seen = true
				if s.order.bump(l.variable()); v.level == len(s.levels) {
					open++
				} else {
					learnt = append(learnt, l)
				}
			}
		}
		for at--; !s.variables[s.trail[at].variable()].seen; {
			at--
		}
		v := &s.variables[s.trail[at].variable()]
		if v.seen, open = false, open-1; open == 0 {
			break
		}
		literals = v.reason.literals[1:]
	}
	short := []Literal{s.trail[at].Not()}
	for _, l := range learnt[1:] { // one that the others imply is left out
		if reason := s.variables[l.variable()].reason; reason == nil || slices.ContainsFunc(reason.literals[1:], func(l Literal) bool {
			return !s.variables[l.variable()].seen && s.variables[l.variable()].level > 0
		}) {
			short = append(short, l)
		}
	}
	for _, l := range learnt[1:] {
		s.variables[l.variable()].seen = false
	}
	return short
}

func (s *Solver) learn(literals []Literal) {
	if s.order.decay(); len(literals) == 1 {
		s.backtrack(0)
		s.assign(literals[0], nil)
		return
	}
	level := func(l Literal) int { return s.variables[l.variable()].level }
	slices.SortFunc(literals[1:], func(a, b Literal) int { return level(b) - level(a) })
	s.backtrack(level(literals[1]))
	s.assign(literals[0], s.attach(literals))
}

// Solve looks for values that satisfy the clauses and the assumptions. It gives up after the
// given number of conflicts, and a later call goes on from what it has learnt.
func (s *Solver) Solve(conflicts int, assumptions ...Literal) Answer {
	const restartEvery = 128
	s.backtrack(0)
	for !s.impossible {
		if conflict := s.propagate(); conflict != nil {
			if s.impossible = len(s.levels) == 0; s.impossible {
				break
			}
			s.learn(s.analyze(conflict))
			if conflicts--; conflicts <= 0 {
				return GaveUp
			} else if conflicts%restartEvery == 0 {
				s.backtrack(0)
			}
			continue
		}
		next, ok := Literal(0), true
		if len(s.levels) < len(assumptions) {
			next = assumptions[len(s.levels)]
		} else if next, ok = s.decide(); !ok {
			return Satisfiable
		}
		if s.isTrue[next.Not()] {
			break
		}
		if s.levels = append(s.levels, len(s.trail)); !s.isTrue[next] {
			s.assign(next, nil)
		}
	}
	return Unsatisfiable
}

func (s *Solver) decide() (Literal, bool) {
	for len(s.order.heap) > 0 {
		v := s.order.pop()
		if l := Literal(v << 1); s.isTrue[l] || s.isTrue[l.Not()] {
			continue
		} else if s.variables[v].phase {
			return l, true
		} else {
			return l.Not(), true
		}
	}
	return 0, false
}
