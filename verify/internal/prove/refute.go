package prove

import (
	"context"
	"iter"
	"slices"

	"github.com/lfsrsim/lfsrsim/internal/claim"
)

const (
	randomCycles = 1500    // of the first search
	afterCycles  = 64      // for a fault to reach a port
	fewCycles    = 6       // that are solved for all at once
	lastLeaps    = 4       // that are tried as the cause
	longRun      = 1 << 26 // gates evaluated, in a run with the inputs held
	steerWork    = 1 << 22 // gates evaluated as forms, in steering to one state
)

// refute looks for inputs that fail a check from power-up. It returns neither a trace nor an
// error if it finds none.
func (m *machine) refute(ctx context.Context, leaps []leap) (*Trace, error) {
	w := m.walker()
	var doubt error
	for run := range w.suspects(ctx, leaps[max(0, len(leaps)-lastLeaps):]) {
		if run == nil {
			continue
		}
		trace, err := m.walker().replay(run)
		if trace != nil || ctx.Err() != nil {
			return trace, ctx.Err()
		} else if doubt == nil {
			doubt = err
		}
	}
	return nil, doubt
}

// suspects gives runs that seem to fail, or nil for a search that found none.
func (w *walker) suspects(ctx context.Context, leaps []leap) iter.Seq[[]row] {
	return func(yield func([]row) bool) {
		if !yield(w.follow(nil, randomCycles, 0)) || !yield(w.follow(nil, randomCycles, allLanes)) {
			return
		}
		for _, l := range slices.Backward(leaps) {
			if ctx.Err() != nil || !w.provoke(ctx, l, yield) || !w.steer(ctx, l, yield) {
				return
			}
		}
		_ = yield(w.coast(ctx)) && yield(w.expose(ctx))
	}
}

// follow runs a script from power-up, and then random cycles, in which some lanes may stray from
// the usual inputs. It returns the first run to fail.
func (w *walker) follow(script []row, cycles int, stray uint64) []row {
	w.restart()
	rows := slices.Clone(script)
	for i := 0; i < len(script)+cycles; i++ {
		if i == len(rows) {
			rows = append(rows, w.choose(stray))
		}
		if _, failed := w.apply(rows[i]); failed != 0 {
			return laneOf(rows[:i+1], failed)
		}
		w.clock()
	}
	return nil
}

// provoke looks for inputs that make a leap from states which ordinary running reaches. That finds
// a fault that waits for one word of data.
func (w *walker) provoke(ctx context.Context, l leap, yield func([]row) bool) bool {
	for _, cycles := range []int{1, 2, 3, 4, 8, 16, 64, 200, 500} {
		w.restart()
		var rows []row
		for range cycles {
			rows = append(rows, w.choose(0))
			w.apply(rows[len(rows)-1])
			w.clock()
		}
		points := [][]uint64{l.point} // its own inputs may do in any state
		if f := w.suppose(newHull(w.state, 0), l.facts); f != nil {
			if values, _ := newQuery(f.algebra).solve(ctx, slices.Concat(f.given, l.goal(f))...); values != nil { // too hard is as good as none
				points = append(points, f.point(values))
			}
		}
		for _, point := range points {
			if !yield(w.follow(append(laneOf(rows, 1), point[w.stateSize:]), afterCycles, w.some(1))) {
				return false
			}
		}
	}
	return true
}

// steer solves for data that take the claim's own circuit to where a leap starts. That finds a
// fault that waits for one state. The controls are as usual, but for one just after the reset,
// such as a load, and one at the end, such as a stall.
func (w *walker) steer(ctx context.Context, l leap, yield func([]row) bool) bool {
	controls := []claim.Bit{claim.Zero}
	for _, in := range w.Inputs {
		if len(in.Usual) == 1 && in.Usual[0] <= claim.One {
			controls = append(controls, in.Bits[0])
		}
	}
	for cycles, work := 1, 0; work < steerWork && cycles <= 2*w.stateSize+4; cycles += 1 + cycles/4 {
		for i := range len(controls) * len(controls) {
			early, late := controls[i/len(controls)], controls[i%len(controls)]
			frames := w.unroll(cycles, func(cycle int, input claim.Bit) bool {
				return cycle == 1 && input == early || cycle == cycles-1 && input == late
			})
			script := w.reach(ctx, frames, l.point)
			if script != nil && !yield(w.follow(append(script, l.point[w.stateSize:]), afterCycles, w.some(1))) {
				return false
			}
			for _, f := range frames {
				work += len(f.values)
			}
		}
	}
	return true
}

// unroll returns the cycles from power-up, with variables for the inputs that have no usual value.
func (m *machine) unroll(cycles int, flipped func(cycle int, input claim.Bit) bool) (frames []*frame) {
	usual := map[int]claim.Bit{}
	for _, in := range m.Inputs {
		for i, b := range in.Usual {
			usual[in.Bits[i].Node()] = b
		}
	}
	a := m.newAlgebra(cycles * len(m.sources))
	for cycle := range cycles {
		state := func(t int) form {
			if cycle == 0 {
				return level(m.first(t) == claim.One)
			}
			return frames[cycle-1].next(t)
		}
		raw := m.frame(a, func(t int) form { // all ones, for the usual values to be made from
			if t < m.stateSize {
				return state(t)
			}
			return one
		})
		frames = append(frames, m.frame(a, func(t int) form {
			if t < m.stateSize {
				return state(t)
			} else if b, ok := usual[m.sources[t]]; ok {
				return raw.form(b).plus(level(flipped(cycle, claim.Bit(m.sources[t])<<1)))
			} else if cycle == 0 { // it would meet flip-flops whose values are not known
				return zero
			}
			return term(cycle*len(m.sources) + t)
		}))
	}
	return frames
}

// reach returns the inputs of the cycles, if they can end with the claim's flip-flops at a point.
func (m *machine) reach(ctx context.Context, frames []*frame, point []uint64) []row {
	last := frames[len(frames)-1]
	var arrived []form
	for t := 1; t < m.stateSize && m.sources[t] >= m.size; t++ {
		if arrived = append(arrived, last.next(t).plus(level(point[t] == 0))); arrived[t-1] == zero {
			return nil
		}
	}
	return m.script(ctx, frames, arrived...)
}

// expose solves for data that fail a check within a few cycles. That finds a fault that waits for
// a value of flip-flops which the definition does not have.
func (w *walker) expose(ctx context.Context) []row {
	frames := w.unroll(fewCycles, func(int, claim.Bit) bool { return false })
	for cycle, f := range frames {
		for _, wrong := range w.wrong {
			if script := w.script(ctx, frames[:cycle+1], f.form(wrong)); script != nil {
				return script
			}
		}
	}
	return nil
}

// script returns inputs for the cycles that make some forms 1, or nil if it finds none.
func (m *machine) script(ctx context.Context, frames []*frame, forms ...form) (script []row) {
	values, _ := newQuery(frames[0].algebra).solve(ctx, forms...) // too hard is as good as none
	if values == nil {
		return nil
	}
	for _, f := range frames {
		inputs := make(row, len(m.sources)-m.stateSize)
		for i := range inputs {
			if source := f.source(m.stateSize + i); source.top() <= f.variables {
				inputs[i] = source.in(values)
			}
		}
		script = append(script, inputs)
	}
	return script
}

// coast holds the usual inputs for as long as it can afford. That finds a fault in a state which
// only time can reach.
func (w *walker) coast(ctx context.Context) (run []row) {
	w.restart()
	var inputs row
	for cycle := 0; cycle < longRun/len(w.cone) && ctx.Err() == nil; cycle++ {
		if cycle < 2 {
			inputs = w.choose(0).lane(0)
		}
		run = append(run, inputs)
		if _, failed := w.apply(inputs); failed != 0 {
			return run
		}
		w.clock()
	}
	return nil
}
