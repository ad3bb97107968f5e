// Package related searches equally spaced streams of one generator for exact relations.
//
// A relation among such streams still holds when each is swapped for the one before it, or all
// are delayed alike. So one term can always be stream 0 at offset 0, and a table of the other
// terms finds every relation of three in time linear in their number. Tables hold fingerprints,
// and each match is then confirmed on the words themselves.
package related

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lfsrsim/lfsrsim/internal/suggest"
)

// Span is how many successive words confirm a relation.
const Span = 256

// Streams are the starts of some streams.
type Streams struct {
	Count int
	Reach int // the greatest offset between terms

	// Head returns at least Length(Reach) words of a stream.
	Head func(k int) []uint64
}

// Length returns how many words of each stream a search to this reach reads.
func Length(reach int) int { return 2*reach + Span + 1 }

// words returns the words of a term, one more than Span of them.
func (s Streams) words(t Term) []uint64 { return s.Head(t.Stream)[s.Reach+t.Offset:][:Span+1] }

// A Term is a multiple of a stream, some words on.
type Term struct{ Stream, Offset, Times int }

var anchor = Term{Times: 1}

// A Relation is some terms whose XOR, or whose sum, never changes.
type Relation []Term

func (r Relation) sorted() Relation {
	slices.SortStableFunc(r, func(a, b Term) int { return a.Stream - b.Stream })
	return r
}

// AsXOR describes a relation over GF(2), whose offsets count the given unit.
func (r Relation) AsXOR(unit string) string {
	var streams, offsets []string
	for _, t := range r {
		streams, offsets = append(streams, fmt.Sprint(t.Stream)), append(offsets, fmt.Sprint(t.Offset))
	}
	text := "streams " + suggest.List(streams, "and")
	if slices.ContainsFunc(r, func(t Term) bool { return t.Offset != 0 }) {
		text += fmt.Sprintf(", at offsets of %s %s,", suggest.List(offsets, "and"), unit)
	}
	return text + " XOR to a constant"
}

// AsSum describes a relation among residues.
func (r Relation) AsSum() string {
	var sum string
	for _, t := range r {
		sum += fmt.Sprintf(" + %d s%d[n%+d]", t.Times, t.Stream, t.Offset)
	}
	sum = strings.NewReplacer("+ -1 ", "- ", "+ 1 ", "+ ", "+ -", "- ", "n+0", "n").Replace(sum)
	if rest, negative := strings.CutPrefix(sum, " - "); negative {
		sum = "-" + rest
	}
	return strings.TrimPrefix(sum, " + ") + " is constant, where sK is stream K"
}
