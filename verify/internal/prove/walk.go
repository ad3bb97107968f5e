package prove

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/lfsrsim/lfsrsim/internal/claim"
)

const allLanes = ^uint64(0)

// A walker simulates a machine in 64 lanes at once.
type walker struct {
	*machine
	rng    *rand.Rand
	values []uint64 // by node
	state  []uint64 // by term
	habits []habit  // for each input port
	guide  []int    // the cone of the usual values, and of Legal
}

// A habit is the lanes in which an input is often or seldom unusual, and in which it is then
// all zeros or all ones rather than random.
type habit struct{ often, seldom, flat, ones uint64 }

// A row is the inputs of one cycle, from the first input's term on.
type row []uint64

func (m *machine) walker() *walker {
	w := &walker{machine: m, rng: rand.New(rand.NewPCG(1, 2)), values: make([]uint64, len(m.Nodes)), habits: make([]habit, len(m.Inputs))}
	roots := []claim.Bit{m.Legal}
	for _, in := range m.Inputs {
		roots = append(roots, in.Usual...)
	}
	w.guide = m.Cone(false, roots...)
	w.restart()
	return w
}

// restart goes back to power-up.
func (w *walker) restart() {
	w.state = append(w.state[:0], allLanes)
	for t := 1; t < w.stateSize; t++ {
		if first := w.first(t); first == claim.Any {
			w.state = append(w.state, w.unknown())
		} else {
			w.state = append(w.state, -uint64(first))
		}
	}
	w.changeHabits(allLanes)
}

// unknown is random, but for a lane of all zeros and one of all ones.
func (w *walker) unknown() uint64 { return w.rng.Uint64()&^1 | 2 }

// some returns one lane in 2^n.
func (w *walker) some(n int) uint64 {
	lanes := allLanes
	for range n {
		lanes &= w.rng.Uint64()
	}
	return lanes
}

func (w *walker) changeHabits(lanes uint64) {
	for i, h := range w.habits {
		draw := func(old uint64, n int) uint64 { return old&^lanes | w.some(n)&lanes }
		w.habits[i] = habit{draw(h.often, 2), draw(h.seldom, 2), draw(h.flat, 2), draw(h.ones, 1)}
	}
}

func (w *walker) load(first int, values []uint64) {
	for i, value := range values {
		w.values[w.sources[first+i]] = value
	}
}

// choose returns legal inputs, which are the usual ones outside the lanes that may stray.
func (w *walker) choose(stray uint64) row {
	w.changeHabits(w.some(7))
	inputs := make(row, len(w.sources)-w.stateSize)
	for i := range inputs {
		inputs[i] = w.unknown()
	}
	slot := func(b claim.Bit) *uint64 { return &inputs[w.terms[b.Node()]-w.stateSize] }
	for i, in := range w.Inputs {
		for _, b := range in.Bits {
			*slot(b) = w.rng.Uint64()&^w.habits[i].flat | w.habits[i].flat&w.habits[i].ones
		}
	}
	w.load(1, w.state[1:])
	for pass := range 2 { // the second mends the lanes that the first left illegal
		w.load(w.stateSize, inputs)
		w.Evaluate(w.guide, w.values)
		for i, in := range w.Inputs {
			kept := w.Legal.In(w.values)
			if pass == 0 {
				kept = stray & (w.habits[i].often | w.habits[i].seldom&w.some(5))
			}
			for j, usual := range in.Usual {
				*slot(in.Bits[j]) = *slot(in.Bits[j])&kept | usual.In(w.values)&^kept
			}
		}
	}
	return inputs
}

// apply settles the gates. It returns the lanes whose inputs are legal, and those of them in
// which a check fails.
func (w *walker) apply(inputs row) (legal, failed uint64) {
	w.load(1, w.state[1:])
	w.load(w.stateSize, inputs)
	w.Evaluate(w.cone, w.values)
	for _, wrong := range w.wrong {
		failed |= wrong.In(w.values)
	}
	return w.Legal.In(w.values), failed & w.Legal.In(w.values)
}

// clock moves the lanes whose inputs are legal.
func (w *walker) clock() {
	legal := w.Legal.In(w.values)
	for t := 1; t < w.stateSize; t++ {
		w.state[t] = w.state[t]&^legal | w.Nodes[w.sources[t]].Next.In(w.values)&legal
	}
}

// lane returns one lane's inputs, in every lane.
func (r row) lane(i int) row {
	r = slices.Clone(r)
	for j := range r {
		r[j] = -(r[j] >> i & 1)
	}
	return r
}

// laneOf returns the run of the first of some lanes.
func laneOf(rows []row, lanes uint64) (run []row) {
	for _, r := range rows {
		run = append(run, r.lane(bits.TrailingZeros64(lanes)))
	}
	return run
}
