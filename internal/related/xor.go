package related

import (
	"context"
	"math/bits"
)

// fingerprints returns, for each of the first count offsets, a linear function of the next 64
// changes of the words. Taking changes removes any constant.
func fingerprints(words []uint64, count int) []uint64 {
	prints, h := make([]uint64, 0, count), uint64(0)
	for i := 0; len(prints) < count; i++ {
		if h = bits.RotateLeft64(h, 1) ^ words[i] ^ words[i+1]; i >= 64 {
			h ^= words[i-64] ^ words[i-63]
		}
		if i >= 63 {
			prints = append(prints, h)
		}
	}
	return prints
}

func (s Streams) xorsToConstant(r Relation) bool {
	var sum [Span + 1]uint64
	for _, t := range r {
		for i, word := range s.words(t) {
			sum[i] ^= word
		}
	}
	for _, word := range sum {
		if word != sum[0] {
			return false
		}
	}
	return true
}

// completeXOR returns the relation that one of the candidates makes with some terms, if any does.
func (s Streams) completeXOR(candidates []Term, terms ...Term) Relation {
	for _, t := range candidates {
		if r := append(append(Relation{}, terms...), t); s.xorsToConstant(r) {
			return r.sorted()
		}
	}
	return nil
}

// AlignedXOR returns two, three or four streams that XOR to a constant at equal offsets, or nil
// if there are none.
func (s Streams) AlignedXOR(ctx context.Context) (Relation, error) {
	seen, prints := NewTable(s.Count), fingerprints(s.words(anchor), 1)
	for k := 1; k < s.Count && ctx.Err() == nil; k++ {
		last := Term{k, 0, 1}
		prints = append(prints, fingerprints(s.words(last), 1)...)
		rest := prints[0] ^ prints[k]
		if r := (Relation{anchor, last}); rest == 0 && s.xorsToConstant(r) {
			return r, nil
		}
		if r := s.completeXOR(seen.Find(rest), anchor, last); r != nil {
			return r, nil
		}
		for j := 1; j < k; j++ {
			for _, t := range seen.Find(rest ^ prints[j]) {
				if r := (Relation{anchor, t, {j, 0, 1}, last}); t.Stream < j && s.xorsToConstant(r) {
					return r, nil
				}
			}
		}
		seen.Add(prints[k], last)
	}
	return nil, ctx.Err()
}

// NearbyXOR returns two or three terms, not all of one stream, that XOR to a constant at offsets
// within reach of the lowest stream's, or nil if there are none.
func (s Streams) NearbyXOR(ctx context.Context) (Relation, error) {
	offsets := 2*s.Reach + 1
	seen, first := NewTable(s.Count*offsets), fingerprints(s.words(anchor), 1)[0]
	for k := 0; k < s.Count && ctx.Err() == nil; k++ {
		for i, own := range fingerprints(s.Head(k), offsets) {
			last := Term{k, i - s.Reach, 1}
			if k > 0 && own == first && s.xorsToConstant(Relation{anchor, last}) {
				return Relation{anchor, last}, nil
			}
			if k > 0 {
				if r := s.completeXOR(seen.Find(own^first), anchor, last); r != nil {
					return r, nil
				}
			}
			seen.Add(own, last)
		}
	}
	return nil, ctx.Err()
}
