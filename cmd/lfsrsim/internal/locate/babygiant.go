package locate

import (
	"context"
	"iter"
	"math"
	"math/big"
	"math/bits"

	"github.com/lfsrsim/lfsrsim/gf2"
)

const (
	// maxSearchBits just admits the largest prime of 2^128-1, which takes seconds.
	maxSearchBits = 46

	// maxBabySteps holds the table to 64 MiB.
	maxBabySteps = 1<<22 - 1

	stepsBetweenChecks = 1 << 12
)

// babyGiant returns the logarithm of power to a base of order p, in about the square root
// of p multiplications (Shanks).
func babyGiant(ctx context.Context, ring *gf2.Modulus, base, power gf2.Poly, p uint64) (uint64, error) {
	babies := min(uint64(math.Sqrt(float64(p/2)))+1, maxBabySteps)
	table := make(stepTable, 2<<bits.Len64(babies))
	for j, y := uint64(0), polyOne; j < babies; j, y = j+1, ring.Mul(y, base) {
		if j%stepsBetweenChecks == 0 && ctx.Err() != nil {
			return 0, ctx.Err()
		}
		table.add(fingerprint(y), j)
	}
	giant, err := ring.Pow(ctx, base, new(big.Int).SetUint64(p-babies))
	if err != nil {
		return 0, err
	}
	for i, y := uint64(0), power; i*babies < p; i, y = i+1, ring.Mul(y, giant) {
		if i%stepsBetweenChecks == 0 && ctx.Err() != nil {
			return 0, ctx.Err()
		}
		for j := range table.matches(fingerprint(y)) {
			if baby, err := ring.Pow(ctx, base, new(big.Int).SetUint64(j)); err != nil {
				return 0, err
			} else if baby.Equal(y) {
				return (i*babies + j) % p, nil
			}
		}
	}
	return 0, errOtherCycle
}

func fingerprint(p gf2.Poly) (hash uint64) {
	for _, word := range p.Int().Bits() {
		hash = (hash ^ uint64(word)) * 0x9E3779B97F4A7C15
		hash ^= hash >> 32
	}
	return hash
}

// A stepTable is an open hash table from fingerprints to baby steps, much smaller than
// a map. A slot has the top of the fingerprint above the step plus one, or is zero if free.
type stepTable []uint64

func (t stepTable) add(hash, step uint64) {
	mask := uint64(len(t) - 1)
	i := hash & mask
	for t[i] != 0 {
		i = (i + 1) & mask
	}
	t[i] = hash&^maxBabySteps | (step + 1)
}

// matches yields the steps that may have this fingerprint.
func (t stepTable) matches(hash uint64) iter.Seq[uint64] {
	return func(yield func(uint64) bool) {
		mask := uint64(len(t) - 1)
		for i := hash & mask; t[i] != 0; i = (i + 1) & mask {
			if t[i]^hash <= maxBabySteps && !yield(t[i]&maxBabySteps-1) {
				return
			}
		}
	}
}
