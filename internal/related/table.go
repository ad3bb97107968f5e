package related

import "math/bits"

// A Table finds terms by their fingerprints. It may hold millions, and nearly every search
// misses, so it is a chained hash table behind a filter of one bit for each of 32 times as many
// hashes. A map of slices is over three times slower.
type Table struct {
	shift   int
	filter  []uint32 // a word for each chain
	chains  []int32  // each is one more than the index of an entry, or 0 at the end
	entries []entry
}

type entry struct {
	key                         uint64
	stream, offset, times, next int32
}

// NewTable returns an empty table for about this many terms.
func NewTable(size int) *Table {
	width := max(11, bits.Len(uint(size)))
	return &Table{shift: 64 - 5 - width, filter: make([]uint32, 1<<width), chains: make([]int32, 1<<width)}
}

func (t *Table) hash(key uint64) (chain uint64, bit uint32) {
	h := key * 0x9E3779B97F4A7C15 >> (t.shift & 63)
	return h / 32, 1 << (h % 32)
}

// Add files a term under a fingerprint.
func (t *Table) Add(key uint64, term Term) {
	chain, bit := t.hash(key)
	t.entries = append(t.entries, entry{key, int32(term.Stream), int32(term.Offset), int32(term.Times), t.chains[chain]})
	t.filter[chain] |= bit
	t.chains[chain] = int32(len(t.entries))
}

// Find returns the terms that have a fingerprint.
func (t *Table) Find(key uint64) (terms []Term) {
	chain, bit := t.hash(key)
	if t.filter[chain]&bit == 0 {
		return nil
	}
	for i := t.chains[chain]; i != 0; i = t.entries[i-1].next {
		if e := t.entries[i-1]; e.key == key {
			terms = append(terms, Term{int(e.stream), int(e.offset), int(e.times)})
		}
	}
	return terms
}
