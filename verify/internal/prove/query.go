package prove

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/lfsrsim/lfsrsim/verify/internal/sat"
)

// The solver looks at its context once in each round of conflicts.
const conflictsInRound, maxRounds = 2000, 25

var errTooHard = errors.New("the logic that is not linear is too hard for the solver")

// A query asks a SAT solver whether forms can all be 1.
//
// Long XORs defeat such a solver, so it never sees them. A form that is independent of those
// before it can take either value, and becomes a variable of its own. Only the dependencies among
// the forms become clauses. That is a change of basis, so nothing is lost.
type query struct {
	*algebra
	solver   sat.Solver
	literals map[form]sat.Literal // of forms without a constant
	basis    map[int]basisRow     // by top term
	free     []sat.Literal        // term i+1 of a row's sum
	names    map[int]name         // of atoms
}

// A basisRow says that a form of the algebra equals a sum of the solver's variables.
type basisRow struct{ form, sum form }

func newQuery(a *algebra) *query {
	q := &query{algebra: a, literals: map[form]sat.Literal{}, basis: map[int]basisRow{}, names: map[int]name{}}
	q.literals[zero] = q.solver.Variable()
	q.solver.Add(q.literals[zero].Not())
	return q
}

func (q *query) literal(f form) sat.Literal {
	if f.has(0) {
		return q.literal(f.not()).Not()
	}
	if l, ok := q.literals[f]; ok {
		return l
	}
	s := q.atom(f)
	if s == nil {
		for t := range f.terms() {
			if t > q.variables {
				q.literal(term(t))
			}
		}
	}
	l := q.express(f)
	if q.literals[f] = l; s != nil {
		some := []sat.Literal{l}
		for _, row := range s {
			some = append(some, q.literal(row))
			q.solver.Add(l.Not(), some[len(some)-1].Not())
		}
		q.solver.Add(some...)
	}
	return l
}

// express returns a new variable for an independent form, and else the XOR that it equals.
func (q *query) express(f form) sat.Literal {
	sum := zero
	for f != zero {
		row, ok := q.basis[f.top()]
		if !ok {
			q.free = append(q.free, q.solver.Variable())
			q.basis[f.top()] = basisRow{f, sum.plus(term(len(q.free)))}
			return q.free[len(q.free)-1]
		}
		f, sum = f.plus(row.form), sum.plus(row.sum)
	}
	terms := slices.Collect(sum.terms())
	a := q.free[terms[0]-1]
	for _, t := range terms[1:] {
		b, c := q.free[t-1], q.solver.Variable()
		q.solver.Add(a.Not(), b.Not(), c.Not())
		q.solver.Add(a.Not(), b, c)
		q.solver.Add(a, b.Not(), c)
		q.solver.Add(a, b, c.Not())
		a = c
	}
	return a
}

// solve returns values of the terms, the same in every lane, that make each form 1, or nil if
// there are none. The basis that earlier questions left may not suit this one, so if there is no
// quick answer it tries a diagram of the last form, and then starts afresh with that form first.
func (q *query) solve(ctx context.Context, forms ...form) ([]uint64, error) {
	if slices.Contains(forms, zero) {
		return nil, nil
	}
	last := forms[len(forms)-1]
	if len(q.nevers) > 0 && q.nevers[q.nameOf(last, q.names)] {
		return nil, nil
	}
	for round := 0; round < maxRounds && ctx.Err() == nil; round++ {
		if round == 1 {
			if newDiagram(q.algebra).never(last) {
				q.nevers[q.nameOf(last, q.names)] = true
				return nil, nil
			}
			*q = *newQuery(q.algebra)
		}
		var assumptions []sat.Literal
		for _, f := range slices.Backward(forms) {
			assumptions = append(assumptions, q.literal(f))
		}
		switch q.solver.Solve(conflictsInRound, assumptions...) {
		case sat.Satisfiable:
			return q.model(), nil
		case sat.Unsatisfiable:
			return nil, nil
		}
	}
	return nil, errors.Join(errTooHard, ctx.Err())
}

func (q *query) model() []uint64 {
	chosen, values := make([]uint64, 1+len(q.free)), make([]uint64, 1+q.variables+len(q.atoms))
	for i, l := range q.free {
		if q.solver.Value(l) {
			chosen[i+1] = allLanes
		}
	}
	values[0] = allLanes
	for _, t := range slices.Sorted(maps.Keys(q.basis)) {
		values[t] = q.basis[t].sum.in(chosen) ^ q.basis[t].form.in(values)
	}
	return values
}
