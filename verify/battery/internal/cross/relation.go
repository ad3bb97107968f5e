package cross

import (
	"context"
	"fmt"
	"math/bits"

	"github.com/lfsrsim/lfsrsim/internal/modular"
	"github.com/lfsrsim/lfsrsim/internal/number"
	"github.com/lfsrsim/lfsrsim/internal/related"
	"github.com/lfsrsim/lfsrsim/verify/battery/internal/stats"
)

// A search looks for one kind of relation among some bits of the streams' first words.
type search struct {
	label    string
	mask     uint64
	find     func(related.Streams) (related.Relation, error)
	describe func(related.Relation) string
}

func startSearches(c Config, first []uint64, searches []search) (examiner, error) {
	heads := map[uint64][][]uint64{} // by mask
	for _, s := range searches {
		heads[s.mask] = nil
	}
	add := func(_ int, words []uint64) {
		for mask := range heads {
			head := make([]uint64, related.Length(c.Reach))
			for i := range head {
				head[i] = words[i] & mask
			}
			heads[mask] = append(heads[mask], head)
		}
	}
	add(0, first)
	return examiner{add, func() (outcomes []stats.Outcome, _ error) {
		for _, s := range searches {
			own, found := heads[s.mask], ""
			r, err := s.find(related.Streams{Count: c.Count, Reach: c.Reach, Head: func(k int) []uint64 { return own[k] }})
			if err != nil {
				return nil, err
			}
			if r != nil {
				found = s.describe(r)
			}
			outcomes = append(outcomes, searched(s.label, found, "none"))
		}
		return outcomes, nil
	}}, nil
}

func (c Config) nearby() string { return "within " + number.Counted(c.Reach, "word") }

func startXOR(ctx context.Context, c Config, first []uint64) (examiner, error) {
	describe := func(r related.Relation) string { return r.AsXOR("words") }
	of := func(prefix string, mask uint64) []search {
		return []search{
			{prefix + "2 to 4 streams", mask, func(s related.Streams) (related.Relation, error) { return s.AlignedXOR(ctx) }, describe},
			{prefix + "2 or 3 " + c.nearby(), mask, func(s related.Streams) (related.Relation, error) { return s.NearbyXOR(ctx) }, describe},
		}
	}
	searches := of("", ^uint64(0))
	// A sum or product may hide a linear low bit. An LCG's only alternates, whatever the spacing.
	if feedback, linear := lowRecurrence(first); c.Range.Bits > 1 && linear && feedback.Degree() > 2 {
		searches = append(searches, of("low bit of ", 1)...)
	}
	return startSearches(c, first, searches)
}

func startSum(ctx context.Context, c Config, first []uint64) (examiner, error) {
	const leastBits = 16 // with fewer, a multiple is little more than the low bits, as xor-relation tests
	if c.Range.Bits < leastBits {
		return skip("needs words of %d bits", leastBits)
	}
	m := modular.Modulus(c.Range.Max + 1)
	describe := func(r related.Relation) string { return fmt.Sprintf("modulo %v, %s", m.Int(), r.AsSum()) }
	return startSearches(c, first, []search{
		{"2 " + c.nearby(), ^uint64(0), func(s related.Streams) (related.Relation, error) { return s.NearbySum(ctx, m) }, describe},
		{"3 streams", ^uint64(0), func(s related.Streams) (related.Relation, error) { return s.AlignedSum(ctx, m) }, describe},
	})
}

// sharedLowBits returns how many low bits are the same in each of two streams' first words.
func sharedLowBits(a, b []uint64, width int) int {
	var differ uint64
	for i := range related.Span {
		differ |= a[i] ^ b[i]
	}
	return min(width, bits.TrailingZeros64(differ))
}

func startLowBits(_ context.Context, c Config, first []uint64) (examiner, error) {
	// Bits that have fewer phases than there are streams are shared at every spacing.
	excused, most, with := 0, 0, 0
	for lag := 1; lag < c.Count; lag++ {
		excused = max(excused, sharedLowBits(first, first[lag:], c.Range.Bits))
	}
	if excused == c.Range.Bits {
		return skip("needs words that do not repeat within %d", c.Count)
	}
	add := func(k int, words []uint64) {
		if shared := sharedLowBits(first, words, c.Range.Bits); shared > most {
			most, with = shared, k
		}
	}
	return examiner{add, func() ([]stats.Outcome, error) {
		found, otherwise := "", "none"
		if most > excused {
			found = fmt.Sprintf("streams 0 and %d share their low %s", with, number.Counted(most, "bit"))
		} else if most > 0 {
			otherwise = fmt.Sprintf("only the low %s, as at every spacing", number.Counted(most, "bit"))
		}
		return []stats.Outcome{searched("", found, otherwise)}, nil
	}}, nil
}
