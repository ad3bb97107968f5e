package software

import (
	"iter"
)

// An element holds one word of a state.
type element interface{ uint32 | uint64 }

// A history is the last k words of a recurrence. They slide along a longer buffer, so that
// the inner loops need no wrap-around.
type history[T element] struct {
	buf   []T
	at, k int // the state is buf[at:at+k]
}

func (h *history[T]) reset(state []uint64) {
	h.at, h.k = 0, len(state)
	if h.buf == nil {
		// The room makes sliding back rare, yet fits the first-level cache.
		h.buf = make([]T, h.k+max(h.k, 1024, min(4*h.k, 4096)))
	}
	for i, w := range state {
		h.buf[i] = T(w)
	}
}

func (h *history[T]) State() []uint64 {
	state := make([]uint64, h.k)
	for i := range state {
		state[i] = uint64(h.buf[h.at+i])
	}
	return state
}

// extend cuts dst into parts. With each comes the state followed by room for as many new
// words as the part has, which the caller must fill.
func (h *history[T]) extend(dst []uint64) iter.Seq2[[]T, []uint64] {
	return func(yield func(x []T, part []uint64) bool) {
		for len(dst) > 0 {
			if h.at+h.k == len(h.buf) {
				copy(h.buf, h.buf[h.at:])
				h.at = 0
			}
			n := min(len(dst), len(h.buf)-h.at-h.k)
			if !yield(h.buf[h.at:][:h.k+n], dst[:n]) {
				return
			}
			h.at, dst = h.at+n, dst[n:]
		}
	}
}
