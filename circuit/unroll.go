package circuit

import (
	"fmt"
	"slices"

	"github.com/lfsrsim/lfsrsim/circuit/internal/logic"
)

// constant is the constant term of the recurrence once every lag is multiplied by scale.
func (r *shifter) constant(scale int) bool {
	odd := len(r.taps)%2 == 1
	return r.XNOR && !(odd && (r.Galois || scale > 1))
}

// An unrolling extends the sequence of bits that leave a register.
type unrolling struct {
	*shifter
	b      *logic.Builder
	prefix string // of the wires' names
	wires  int
	stages []sum
	bits   []sum
}

// longestChain is how many groups of bits may wait on each other in a core built for speed.
const longestChain = 6

// leaving returns the first count bits to leave a register. Bits less than the shortest lag
// apart do not depend on each other, so each such group is one vector wire. Once enough bits
// are known the lags can be doubled, which makes the groups longer.
func (r *shifter) leaving(b *logic.Builder, stages []sum, count int, prefix string) []sum {
	u := &unrolling{shifter: r, b: b, prefix: prefix, stages: stages}
	if !r.Galois {
		u.bits = slices.Clone(stages)
	}
	for len(u.bits) < count {
		scale := 1
		for r.goal != OptimizeNone && 2*scale*r.degree <= len(u.bits) {
			scale *= 2
		}
		group := scale * r.taps[len(r.taps)-1]
		if block := min(count, 2*scale*r.degree) - len(u.bits); r.goal == OptimizeSpeed && block > longestChain*group {
			u.addBlock(block, scale)
		} else {
			rows := u.known(min(group, count-len(u.bits)), scale)
			u.bits = append(u.bits, u.wire(rows, scale, "")...)
		}
	}
	return u.bits[:count]
}

// known returns the part of each of the next n bits that comes from bits already made.
func (u *unrolling) known(n, scale int) []sum {
	rows := make([]sum, n)
	for i := range rows {
		t := len(u.bits) + i
		if t < u.degree {
			rows[i].Add(u.stages[t]) // only a Galois register starts this early
		} else {
			rows[i].Flip = u.constant(scale)
		}
		for _, tap := range u.tapsUpTo(t / scale) {
			if scale*tap > i {
				rows[i].Add(u.bits[t-scale*tap])
			}
			rows[i].Flip = rows[i].Flip != (u.XNOR && t < u.degree)
		}
	}
	return rows
}

// addBlock makes n bits that depend on each other, in depth logarithmic in n. If A shifts a
// block by each lag, the block is its known part times 1/(1+A) = (1+A)(1+A^2)(1+A^4)...,
// and A^2 is just A with its lags doubled.
func (u *unrolling) addBlock(n, scale int) {
	rows := u.known(n, scale)
	for reach := scale; reach*u.taps[len(u.taps)-1] < n; reach *= 2 {
		partial := u.wire(rows, scale, "part of ")
		rows = make([]sum, n)
		for i := range rows {
			rows[i].Add(partial[i])
			for _, tap := range u.tapsUpTo(i / reach) {
				rows[i].Add(partial[i-reach*tap])
			}
		}
	}
	u.bits = append(u.bits, u.wire(rows, scale, "")...)
}

func (u *unrolling) wire(rows []sum, scale int, comment string) []sum {
	if len(rows) == 1 {
		comment += fmt.Sprintf("sequence bit %d", len(u.bits))
	} else {
		comment += fmt.Sprintf("sequence bits %d to %d", len(u.bits), len(u.bits)+len(rows)-1)
	}
	if scale > 1 {
		comment += fmt.Sprintf(", with every lag times %d", scale)
	}
	before := len(u.b.Draft().Nodes)
	rows = u.b.Wire(rows, u.shiftsLeft(), fmt.Sprint(u.prefix, u.wires), comment)
	if len(u.b.Draft().Nodes) > before {
		u.wires++
	}
	return rows
}

func (r *shifter) tapsUpTo(most int) []int {
	first, _ := slices.BinarySearchFunc(r.taps, most, func(tap, most int) int { return most - tap })
	return r.taps[first:]
}

// galoisGates returns what the tap gates add to the bit that would leave at time t, on its
// way down to the given stage.
func (r *shifter) galoisGates(left []sum, t, stage int) sum {
	var s sum
	for _, tap := range r.tapsUpTo(t) {
		if tap <= stage {
			break
		}
		s.Add(left[t-tap])
		s.Flip = s.Flip != (r.XNOR && tap < r.degree)
	}
	return s
}

func (r *shifter) galoisAfter(stages, left []sum) []sum {
	after := make([]sum, r.degree)
	for i := range after {
		after[i] = r.galoisGates(left, r.Step+i, i)
		if r.Step+i < r.degree {
			after[i] = stages[r.Step+i].Plus(after[i])
		}
	}
	return after
}
