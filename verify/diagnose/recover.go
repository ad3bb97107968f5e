package diagnose

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/lfsrsim/lfsrsim/software"
)

// A reader recovers the state of a generator from its words. Of a word wider than 64 bits it
// takes the top 64.
type reader struct {
	window int                           // how many successive words fix the state
	read   func(words []uint64) []uint64 // returns the state after them

	// back returns a state as it was some words before. It is nil if only the period can tell.
	back func(ctx context.Context, state []uint64, words int64) ([]uint64, error)
}

// readers are the ways to read a state, the quickest first. Each is given a generator of the
// family, and returns nil if it does not apply.
var readers = []func(context.Context, software.Family, software.Generator) *reader{
	historyReader, twisterReader, linearReader,
}

// newReader returns nil if it knows no way.
func newReader(ctx context.Context, family software.Family, g software.Generator) *reader {
	for _, try := range readers {
		if r := try(ctx, family, g); r != nil {
			return r
		}
	}
	return nil
}

// historyReader is for the arithmetic generators whose state is their latest words.
func historyReader(_ context.Context, family software.Family, g software.Generator) *reader {
	switch family.(type) {
	case software.LCG, software.MRG, software.LaggedFibonacci, software.Ran3, software.MiddleSquare:
		return &reader{window: len(g.State()), read: slices.Clone[[]uint64]}
	}
	return nil
}

// linearReader solves for the state of any linear generator whose words show it.
func linearReader(ctx context.Context, family software.Family, g software.Generator) *reader {
	l, ok := family.(software.Linear)
	if !ok {
		return nil
	}
	unscramble := func(output uint64) uint64 { return output }
	if s, ok := l.(software.Scrambled); ok {
		unscramble = s.Unscramble
	}
	// Start with words to spare, unless one word is the whole state. If each shows only a few new
	// bits, take more for as long as that helps.
	widths, width := wordWidths(l, g.State()), min(g.Range().Bits, 64)
	window := l.Dimension()/width + 2
	if l.Dimension() == width {
		window = 1
	}
	s := eliminate(ctx, l, widths, window)
	for !s.complete {
		longer := eliminate(ctx, l, widths, 2*s.window)
		if len(longer.pivots) <= len(s.pivots) {
			break
		}
		last := slices.MaxFunc(longer.pivots, func(a, b pivot) int { return a.word - b.word })
		if s = longer; s.complete && last.word+1 < s.window {
			s = eliminate(ctx, l, widths, last.word+1) // no more than it needs
		}
	}
	if s.pivots == nil {
		return nil
	}
	return &reader{window: s.window, back: jumpBack(l), read: func(words []uint64) []uint64 {
		row := make([]uint64, s.window+len(widths))
		for i, output := range words {
			row[i] = unscramble(output)
		}
		s.reduce(row)
		return row[s.window:]
	}}
}

func jumpBack(l software.Linear) func(context.Context, []uint64, int64) ([]uint64, error) {
	return func(ctx context.Context, state []uint64, words int64) ([]uint64, error) {
		return software.JumpState(ctx, l, state, big.NewInt(-words))
	}
}

// wordWidths returns the bits in each word of the state. One that is still 0 after as many
// steps as the dimension is 0 for ever.
func wordWidths(l software.Linear, state []uint64) []int {
	widths := make([]int, len(state))
	for range l.Dimension() + 1 {
		for i, word := range state {
			widths[i] = max(widths[i], bits.Len64(word))
		}
		state, _ = l.Step(state)
	}
	return widths
}

// A system is independent rows, each a window of words and then the state that they leave.
type system struct {
	window   int
	pivots   []pivot
	complete bool // the words fix all of that state
}

type pivot struct {
	word, bit int
	row       []uint64
}

// eliminate makes a row from each bit of the state alone. It stops short if it is cancelled.
func eliminate(ctx context.Context, l software.Linear, widths []int, window int) *system {
	s := &system{window: window, complete: true}
	for word, width := range widths {
		for bit := 0; bit < width && ctx.Err() == nil; bit++ {
			row, state := make([]uint64, window, window+len(widths)), make([]uint64, len(widths))
			state[word] = 1 << bit
			for j := range row {
				state, row[j] = l.Step(state)
			}
			row = append(row, state...)
			s.reduce(row)
			if j := slices.IndexFunc(row, func(w uint64) bool { return w != 0 }); j >= window {
				s.complete = false
			} else if j >= 0 {
				s.pivots = append(s.pivots, pivot{j, bits.TrailingZeros64(row[j]), row})
			}
		}
	}
	return s
}

func (s *system) reduce(row []uint64) {
	for _, p := range s.pivots {
		if row[p.word]>>p.bit&1 == 1 {
			for j, w := range p.row[p.word:] {
				row[p.word+j] ^= w
			}
		}
	}
}
