package related

import (
	"context"

	"github.com/lfsrsim/lfsrsim/internal/modular"
)

// The largest multipliers that are tried, in a relation of two streams and of three.
const (
	PairTimes   = 128
	TripleTimes = 16
)

// times returns the multipliers up to most that differ modulo m, the smallest first.
func times(m modular.Modulus, most int) (all []int) {
	for h := 1; h <= most && uint64(h-1) <= (m.Max()-1)/2; h++ {
		all = append(all, h, -h)
	}
	return all
}

// change returns how much some terms' sum changes at its ith step.
func change(m modular.Modulus, words []uint64, times, i int) uint64 {
	return m.Mul(m.Signed(int64(times)), m.Sub(words[i+1], words[i]))
}

func (s Streams) sumsToConstant(m modular.Modulus, r Relation) bool {
	for i := range Span {
		var sum uint64
		for _, t := range r {
			sum = m.Add(sum, change(m, s.words(t), t.Times, i))
		}
		if sum != 0 {
			return false
		}
	}
	return true
}

// NearbySum returns multiples of two streams, at offsets within reach, whose sum is constant
// modulo m, or nil if there are none.
func (s Streams) NearbySum(ctx context.Context, m modular.Modulus) (Relation, error) {
	multipliers := times(m, PairTimes)
	seen := NewTable(len(multipliers))
	for _, h := range multipliers {
		seen.Add(change(m, s.words(anchor), -h, 0), Term{Times: h})
	}
	for k := 1; k < s.Count && ctx.Err() == nil; k++ {
		for offset := -s.Reach; offset <= s.Reach; offset++ {
			step, sum := change(m, s.words(Term{k, offset, 1}), 1, 0), uint64(0)
			for h := 1; 2*h <= len(multipliers); h++ {
				sum = m.Add(sum, step)
				for _, t := range seen.Find(sum) {
					if r := (Relation{t, {k, offset, h}}); s.sumsToConstant(m, r) {
						return r, nil
					}
				}
			}
		}
	}
	return nil, ctx.Err()
}

// AlignedSum returns multiples of three streams, at equal offsets, whose sum is constant modulo
// m, or nil if there are none.
func (s Streams) AlignedSum(ctx context.Context, m modular.Modulus) (Relation, error) {
	multipliers, first := times(m, TripleTimes), s.words(anchor)
	// A small modulus needs several changes to make a fingerprint that seldom matches by chance.
	fingerprint := func(a []uint64, timesA int, b []uint64, timesB int) (key uint64) {
		for i := range max(1, 48/m.Bits()) {
			key = key<<(m.Bits()&63) | m.Add(change(m, a, timesA, i), change(m, b, timesB, i))
		}
		return key
	}
	seen := NewTable(s.Count * len(multipliers))
	for k := 1; k < s.Count && ctx.Err() == nil; k++ {
		words := s.words(Term{Stream: k})
		for h0 := 1; 2*h0 <= len(multipliers); h0++ {
			for _, h := range multipliers {
				for _, t := range seen.Find(fingerprint(first, h0, words, h)) {
					if r := (Relation{{Times: h0}, t, {k, 0, h}}); s.sumsToConstant(m, r) {
						return r, nil
					}
				}
			}
		}
		for _, h := range multipliers {
			seen.Add(fingerprint(first, 0, words, -h), Term{k, 0, h})
		}
	}
	return nil, ctx.Err()
}
