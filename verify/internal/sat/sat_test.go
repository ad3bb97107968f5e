package sat

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// Clauses are added between questions, as the prover adds them.
func TestAnswersMatchEnumeration(t *testing.T) {
	const variables = 11
	rng, answers := rand.New(rand.NewPCG(1, 2)), map[Answer]int{}
	draw := func(n int) (literals []Literal) {
		for range n {
			literals = append(literals, Literal(rng.IntN(2*variables)))
		}
		return literals
	}
	for range 300 {
		var s Solver
		var clauses [][]Literal
		for range variables {
			s.Variable()
		}
		for range 6 {
			for range 10 {
				clauses = append(clauses, draw(3+rng.IntN(2)-rng.IntN(20)/19*2))
				s.Add(clauses[len(clauses)-1]...)
			}
			assumed := draw(rng.IntN(4))
			all := slices.AppendSeq(slices.Clone(clauses), slices.Chunk(assumed, 1))
			meets := func(value func(Literal) bool) bool {
				return !slices.ContainsFunc(all, func(c []Literal) bool { return !slices.ContainsFunc(c, value) })
			}
			want := Unsatisfiable
			for x := 0; x < 1<<variables && want == Unsatisfiable; x++ {
				if meets(func(l Literal) bool { return x>>l.variable()&1 != int(l&1) }) {
					want = Satisfiable
				}
			}
			require.Equal(t, want, s.Solve(1<<20, assumed...))
			require.True(t, want == Unsatisfiable || meets(s.Value))
			answers[want]++
		}
	}
	require.Greater(t, min(answers[Satisfiable], answers[Unsatisfiable]), 200)
}

func TestPigeonsNeedHolesAndTheSearchIsBounded(t *testing.T) {
	const holes = 7
	var s Solver
	var pigeons [holes + 1][]Literal
	for p := range pigeons {
		for h := range holes {
			pigeons[p] = append(pigeons[p], s.Variable())
			for _, other := range pigeons[:p] {
				s.Add(pigeons[p][h].Not(), other[h].Not())
			}
		}
	}
	for _, places := range pigeons[1:] {
		s.Add(places...)
	}
	require.Equal(t, Satisfiable, s.Solve(1<<20))
	s.Add(pigeons[0]...)
	require.Equal(t, GaveUp, s.Solve(10))
	require.Equal(t, Unsatisfiable, s.Solve(1<<20))
}
