// Package cross tests equally spaced streams of one generator against each other.
//
// It sees only their words. Since the streams are equally spaced, whatever relates some of them
// also relates stream 0 to others, so each is compared with that one.
package cross

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/lfsrsim/lfsrsim/internal/related"
	"github.com/lfsrsim/lfsrsim/internal/stream"
	"github.com/lfsrsim/lfsrsim/verify/battery/internal/stats"
)

// A Config describes the streams.
type Config struct {
	Count int          // of streams, at least 2
	Range stream.Range // of their words, which have at most 64 bits

	// Words is how many of each are searched for the start of stream 0.
	Words int

	// Share is the words that each stream would hold if the period were divided evenly.
	Share *big.Int

	Step  int // single steps in a word
	Reach int // the greatest offset, in words, at which relations are sought
}

// A row is one test. Its start sees stream 0, and returns what looks at the others.
type row struct {
	stats.Test
	start func(ctx context.Context, c Config, first []uint64) (examiner, error)
}

// An examiner is given each stream after the first, in order, and must not keep the slice.
type examiner struct {
	add    func(k int, words []uint64)
	finish func() ([]stats.Outcome, error)
}

var rows = []row{
	{stats.Describe("overlap", "one stream soon runs into another", "number"), startOverlap},
	{stats.Describe("component-overlap", "a component hardly moves between streams", "number"), startComponents},
	{stats.Describe("xor-relation", "a few streams XOR to a constant"), startXOR},
	{stats.Describe("sum-relation", "small multiples of a few streams add to a constant"), startSum},
	{stats.Describe("shared-low-bits", "streams share their low bits"), startLowBits},
	{stats.Describe("cross-correlation", "streams rise and fall together", "number"), startCorrelation},
}

// Tests returns the suite's tests, in order.
func Tests() stats.Tests { return stats.TestsOf(rows) }

// Length returns how many words of each stream Run needs.
func (c Config) Length() int {
	return max(c.window(c.Share), c.Count, 2*longestRecurrence) + related.Length(c.Reach) + longestRecurrence
}

// window returns how far to look along a loop of which each stream's share is so many words. A
// good spacing need not use more than a quarter of it.
func (c Config) window(share *big.Int) int {
	if quarter := new(big.Int).Rsh(share, 2); quarter.Cmp(big.NewInt(int64(c.Words))) < 0 {
		return int(quarter.Int64())
	}
	return c.Words
}

// Run runs the named tests. Each call of next fills a slice from the start of the next stream.
func Run(ctx context.Context, tests []string, c Config, next func(words []uint64) error) ([]stats.Outcome, error) {
	first, words := make([]uint64, c.Length()), make([]uint64, c.Length())
	if err := next(first); err != nil {
		return nil, err
	}
	var names []string
	var examiners []examiner
	for _, r := range rows {
		if slices.Contains(tests, r.Name) {
			e, err := r.start(ctx, c, first)
			if err != nil {
				return nil, err
			}
			names, examiners = append(names, r.Name), append(examiners, e)
		}
	}
	for k := 1; k < c.Count; k++ {
		if err := next(words); err != nil {
			return nil, err
		}
		for _, e := range examiners {
			e.add(k, words)
		}
	}
	var all []stats.Outcome
	for i, e := range examiners {
		outcomes, err := e.finish()
		if err != nil {
			return nil, err
		}
		for _, o := range outcomes {
			all = append(all, o.Named(names[i], o.Label))
		}
	}
	return all, ctx.Err()
}

func skip(format string, args ...any) (examiner, error) {
	return examiner{func(int, []uint64) {}, func() ([]stats.Outcome, error) {
		return []stats.Outcome{stats.Skip("", fmt.Sprintf(format, args...))}, nil
	}}, nil
}

// searched returns the outcome of a search for an exact relation, whose statistic is 1 if it
// found one. Independent streams would keep to a given relation for Span words with a chance of
// at most 2^-Span, and no search tries 2^64.
func searched(label, found, otherwise string) stats.Outcome {
	if found == "" {
		return stats.Outcome{Label: label, P: 1, Other: 1, Detail: otherwise}
	}
	return stats.Outcome{Label: label, Statistic: 1, P: 1.0 / (1 << (related.Span - 64)), Other: 1, Detail: found}
}
