// Package recurrence continues a stream of words that is known to obey a polynomial over GF(2).
//
// Squaring a polynomial doubles its lags and adds no terms, so a stream that obeys it also
// obeys it with lags of whole blocks. Each new block is then a few long XORs of earlier ones.
package recurrence

//go:generate go run ../tools/asmgen/engine -out kernel_amd64.s -stubs kernel_decl_amd64.go -pkg recurrence

import (
	"slices"

	"github.com/lfsrsim/lfsrsim/gf2"
)

// MaxHistory is the most words that a stream should be asked to look back on: the degree of
// its polynomial times the size of a value.
const MaxHistory = 1 << 19

const (
	stride   = 32   // words that the vector kernel sums at once
	minChunk = 256  // words worth one call of a kernel
	minRoom  = 2048 // words made between two moves of the history
)

// A Stream takes its first words from a slower source, and computes the rest.
type Stream struct {
	source   func([]uint64) error
	size     int      // words in a value
	lags     []int    // in words, rising
	span     int      // words of history needed
	constant []uint64 // added to every chunk; nil until it has been learnt
	buf      []uint64 // history, then words not yet handed out
	next     int      // the first of those
}

// New returns the stream that source starts. Its values have size words each, and must obey
// the characteristic polynomial char, of degree 1 or more, up to an added constant.
func New(char gf2.Poly, size int, source func([]uint64) error) *Stream {
	degree, block := char.Degree(), size
	lower := char.Exponents()[1:]
	// Blocks grow until the kernel has aligned loads and never reads what it is writing.
	// Longer ones would only push the history out of the first cache.
	for len(lower) > 0 && ((degree-lower[0])*block < stride || block%4 != 0) && 2*block*degree <= MaxHistory {
		block *= 2
	}
	s := &Stream{source: source, size: size, span: degree * block}
	for _, e := range lower {
		s.lags = append(s.lags, (degree-e)*block)
	}
	return s
}

// Fill writes the next words to dst. Its length must be a multiple of the unit, if there is
// one, in which the source gives words; that unit must divide the size of a value.
func (s *Stream) Fill(dst []uint64) error {
	if s.constant == nil {
		// One value beyond the history is needed, to learn the constant.
		missing := s.span + s.size - len(s.buf)
		n := min(len(dst), missing)
		if err := s.source(dst[:n]); err != nil {
			return err
		}
		s.buf, dst = append(s.buf, dst[:n]...), dst[n:]
		if n == missing {
			s.learn()
		}
	}
	for len(dst) > 0 {
		if s.next == len(s.buf) {
			s.extend()
		}
		n := copy(dst, s.buf[s.next:])
		dst, s.next = dst[n:], s.next+n
	}
	return nil
}

func (s *Stream) learn() {
	constant := slices.Clone(s.buf[s.span:])
	for _, lag := range s.lags {
		for i := range constant {
			constant[i] ^= s.buf[s.span-lag+i]
		}
	}
	for len(constant) < minChunk {
		constant = append(constant, constant...)
	}
	room := max(minRoom, s.span, len(constant))
	s.buf = append(make([]uint64, 0, s.span+room), s.buf[s.size:]...)
	s.constant, s.next = constant, s.span
}

func (s *Stream) extend() {
	if len(s.buf)+len(s.constant) > cap(s.buf) {
		s.buf = s.buf[:copy(s.buf, s.buf[len(s.buf)-s.span:])]
	}
	s.next = len(s.buf)
	s.buf = s.buf[:s.next+len(s.constant)]
	sumLags(s.buf, s.constant, s.lags)
}
