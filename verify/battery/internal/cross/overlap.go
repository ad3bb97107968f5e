package cross

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/lfsrsim/lfsrsim/gf2"
	"github.com/lfsrsim/lfsrsim/internal/number"
	"github.com/lfsrsim/lfsrsim/internal/related"
	"github.com/lfsrsim/lfsrsim/verify/battery/internal/stats"
)

// A meeting finds where stream 0 runs into the start of another, or another into that of stream 0.
type meeting struct {
	first  []uint64
	window int
	heads  [][]uint64 // of the others
	starts *related.Table

	found    bool // and then the nearest so far:
	from, to int
	after    int
}

func newMeeting(c Config, first []uint64, window int) *meeting {
	return &meeting{first: first, window: window, starts: related.NewTable(c.Count)}
}

// roll adds a word to a hash, from which it has gone 64 words later.
func roll(hash, word uint64) uint64 { return hash<<1 + (word^word>>32)*0x9E3779B97F4A7C15 }

func hashOf(words []uint64) (hash uint64) {
	for _, word := range words {
		hash = roll(hash, word)
	}
	return hash
}

func (m *meeting) record(from, to, after int) {
	m.found, m.from, m.to, m.after, m.window = true, from, to, after, after
}

func (m *meeting) add(k int, words []uint64) {
	m.heads = append(m.heads, slices.Clone(words[:related.Span]))
	m.starts.Add(hashOf(words[:64]), related.Term{Stream: k})
	hash, wanted := hashOf(words[:63]), hashOf(m.first[:64])
	for i := 0; i < m.window; i++ {
		if hash = roll(hash, words[i+63]); hash == wanted && slices.Equal(words[i:][:related.Span], m.first[:related.Span]) {
			m.record(k, 0, i)
		}
	}
}

func (m *meeting) outcome(label string) stats.Outcome {
	hash := hashOf(m.first[:63])
	for i := 0; i < m.window; i++ {
		hash = roll(hash, m.first[i+63])
		for _, t := range m.starts.Find(hash) {
			if slices.Equal(m.first[i:][:related.Span], m.heads[t.Stream-1]) {
				m.record(0, t.Stream, i)
			}
		}
	}
	if !m.found {
		return searched(label, "", "none within "+number.Counted(m.window, "word"))
	}
	return searched(label, fmt.Sprintf("stream %d runs into stream %d after %s", m.from, m.to, number.Counted(m.after, "word")), "")
}

func startOverlap(_ context.Context, c Config, first []uint64) (examiner, error) {
	if c.window(c.Share) == 0 {
		return skip("needs a period of 4 words for each stream")
	}
	m := newMeeting(c, first, c.window(c.Share))
	return examiner{m.add, func() ([]stats.Outcome, error) { return []stats.Outcome{m.outcome("")}, nil }}, nil
}

// longestRecurrence bounds the state of a generator whose components are sought.
const longestRecurrence = 1024

func lowBits(words []uint64) gf2.Vector {
	packed := make([]uint64, (len(words)+63)/64)
	for i, word := range words {
		packed[i/64] |= word & 1 << (i % 64)
	}
	return gf2.VectorFromWords(len(words), packed)
}

// lowRecurrence returns the feedback polynomial that the low bit obeys, if it has a short one.
func lowRecurrence(words []uint64) (feedback gf2.Poly, ok bool) {
	feedback, length := gf2.BerlekampMassey(lowBits(words[:2*longestRecurrence+related.Span]))
	return feedback, length <= longestRecurrence
}

// A component is one factor of the low bit's recurrence. Filtering the bits by all the other
// factors cancels what those add, and leaves its own sequence.
type component struct {
	*meeting
	label  string
	others gf2.Poly
	length int
}

func (c component) filter(bits gf2.Poly, dst []uint64) []uint64 {
	filtered := bits.Mul(c.others).Rsh(longestRecurrence)
	for i := range c.length {
		dst = append(dst, uint64(filtered.Coeff(i)))
	}
	return dst
}

func findComponents(ctx context.Context, c Config, first []uint64) (components []component, err error) {
	feedback, ok := lowRecurrence(first)
	if !ok || feedback.Degree() < 2 {
		return nil, nil
	}
	factors, err := feedback.Factor(ctx)
	factors = slices.DeleteFunc(factors, func(f gf2.Factor) bool { return f.Poly.Degree() == 1 })
	if len(factors) < 2 {
		return nil, err
	}
	for _, f := range factors {
		window := c.window(c.Share)
		if period, err := f.Order(ctx); err == nil { // one that is unproven is long
			window = min(window, c.window(new(big.Int).Div(period, big.NewInt(int64(c.Count)*int64(c.Step)))))
		}
		part := component{label: fmt.Sprintf("%d of degree %d", len(components)+1, f.Poly.Degree()), length: window + related.Span}
		part.others, _, _ = feedback.DivMod(f.Poly) // a factor is not zero
		part.meeting = newMeeting(c, part.filter(lowBits(first).Poly(), nil), window)
		components = append(components, part)
	}
	return components, ctx.Err()
}

func startComponents(ctx context.Context, c Config, first []uint64) (examiner, error) {
	components, err := findComponents(ctx, c, first)
	if err != nil {
		return examiner{}, err
	}
	if components == nil {
		return skip("the low bit is not the XOR of several short recurrences")
	}
	var filtered []uint64
	add := func(k int, words []uint64) {
		bits := lowBits(words).Poly()
		for _, part := range components {
			filtered = part.filter(bits, filtered[:0])
			part.add(k, filtered)
		}
	}
	return examiner{add, func() (outcomes []stats.Outcome, _ error) {
		for _, part := range components {
			o := part.outcome(part.label)
			if !part.found && part.window == 0 {
				o.Skipped = "needs a period of 4 words for each stream"
			}
			outcomes = append(outcomes, o)
		}
		return outcomes, nil
	}}, nil
}
