// Package spacing chooses how far apart a generator's streams start, and checks any such choice.
//
// The obvious spacings are the worst. Squaring is linear over GF(2), so streams a power of two
// apart obey the generator's own short recurrence. An exact Nth of the period is an Nth root of
// a few steps, which is as bad. So the candidates come from a hash, and each is checked.
//
// The result is a promise to users: the candidates, their order, and every check and constant
// that can reject one are frozen. docs/streams.md states them.
package spacing

import (
	"context"
	"crypto/sha256"
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"github.com/lfsrsim/lfsrsim/gf2"
	"github.com/lfsrsim/lfsrsim/internal/number"
)

const (
	// Candidates is how many spacings are tried.
	Candidates = 64

	longestBits = 128 // no stream needs more than 2^128 words, and a longer jump is slower
	farBits     = 48  // 2^48 words last a month at 100 MHz
)

// A Sequence is what the checks need to know of a generator.
type Sequence struct {
	Period *big.Int   // in steps
	Step   int        // steps in a word
	Parts  []*big.Int // the period of each component, if there are several

	Feedback gf2.Poly // its shortest recurrence, if it is linear over GF(2)
	Orbits   []Orbit  // or else each of its recurrences modulo an integer
}

// Checkable reports whether the generator is of a kind whose streams can be checked.
func (s Sequence) Checkable() bool { return !s.Feedback.IsZero() || s.Orbits != nil }

// Words returns how many words fit in the period without sharing a step.
func (s Sequence) Words() *big.Int { return new(big.Int).Div(s.Period, big.NewInt(int64(s.Step))) }

// Reach returns the greatest offset, in steps, at which streams are compared.
func (s Sequence) Reach() int { return min(max(64, 4*s.Step), 512) }

// A check returns what is wrong with some streams, or "".
type check struct {
	run      func(context.Context) (string, error)
	relation bool
}

// checks returns the checks of n streams, that for the gravest fault first.
func (s Sequence) checks(ctx context.Context, n int) func(spacing *big.Int) ([]check, error) {
	var floors []floor
	for _, o := range s.Orbits {
		floors = append(floors, o.floor(n, s.Reach()))
	}
	return func(spacing *big.Int) ([]check, error) {
		all := []check{{run: func(context.Context) (string, error) { return s.tooClose(n, spacing), nil }}}
		modular, err := s.modularChecks(ctx, n, spacing, floors)
		if err != nil {
			return nil, err
		}
		binary, err := s.binaryChecks(ctx, n, spacing)
		return slices.Concat(all, modular, binary), err
	}
}

// Choose returns the spacing of n streams, in words, of which the period must hold n. It is the
// first candidate to pass every check, or else the first of those that get furthest.
func (s Sequence) Choose(ctx context.Context, n int) (best *big.Int, fault string, err error) {
	room := new(big.Int).Div(s.Words(), big.NewInt(int64(n)))
	if n == 1 {
		return room, "", nil
	}
	if room.BitLen() > longestBits {
		room.Lsh(big.NewInt(1), longestBits)
	}
	checksOf, furthest := s.checks(ctx, n), -1
	var tried []*big.Int
	for i := range Candidates {
		spacing := candidate(room, i)
		if slices.ContainsFunc(tried, func(x *big.Int) bool { return x.Cmp(spacing) == 0 }) {
			continue
		}
		tried = append(tried, spacing)
		checks, err := checksOf(spacing)
		found, passed := "", -1
		for err == nil && found == "" {
			if passed++; passed == len(checks) {
				return spacing, "", nil
			}
			found, err = checks[passed].run(ctx)
		}
		if err != nil {
			return nil, "", err
		}
		if passed > furthest {
			best, fault, furthest = spacing, found, passed
		}
	}
	return best, fault, nil
}

// candidate returns a number in the top quarter of the room that each stream has.
func candidate(room *big.Int, i int) *big.Int {
	hash := sha256.Sum256([]byte(strconv.Itoa(i)))
	choices := new(big.Int).Rsh(room, 2)
	less := new(big.Int).SetBytes(hash[:])
	return less.Sub(room, less.Mod(less, choices.Add(choices, big.NewInt(1))))
}

// Faults returns what is wrong with count streams at a spacing, with at most one of their
// relations. It searches only the first n.
func (s Sequence) Faults(ctx context.Context, n int, count, spacing *big.Int) (faults []string, err error) {
	if relation := s.inherited(count, spacing); relation != "" {
		if near := s.tooClose(n, spacing); near != "" {
			return []string{near, relation}, nil
		}
		return []string{relation}, nil
	}
	checks, err := s.checks(ctx, n)(spacing)
	for _, c := range checks {
		var fault string
		if err == nil {
			fault, err = c.run(ctx)
		}
		if fault != "" {
			if faults = append(faults, fault); c.relation {
				return faults, err
			}
		}
	}
	return faults, err
}

// Checked says what the checks rule out.
func (s Sequence) Checked() []string {
	var checked []string
	if len(s.Parts) > 1 {
		checked = []string{"each component moves far between any two streams"}
	}
	return slices.Concat(checked, s.modularChecked(), s.binaryChecked())
}

// nearest returns the least distance, in steps, between two of n streams on a loop of this
// period, and how much their numbers differ.
func (s Sequence) nearest(period *big.Int, n int, spacing *big.Int) (least *big.Int, apart int) {
	jump, at, back := s.steps(spacing), new(big.Int), new(big.Int)
	jump.Mod(jump, period)
	least = new(big.Int).Set(period)
	for k := 1; k < n; k++ {
		if at.Add(at, jump).Cmp(period) >= 0 {
			at.Sub(at, period)
		}
		for _, distance := range []*big.Int{at, back.Sub(period, at)} {
			if distance.Cmp(least) < 0 {
				least.Set(distance)
				apart = k
			}
		}
	}
	return least, apart
}

func (s Sequence) steps(words *big.Int) *big.Int {
	return new(big.Int).Mul(words, big.NewInt(int64(s.Step)))
}

// tooClose requires the whole, and each component, to keep a quarter of its share of its period
// between any two streams.
func (s Sequence) tooClose(n int, spacing *big.Int) string {
	far := s.steps(new(big.Int).Lsh(big.NewInt(1), farBits))
	return s.closerThan(n, spacing, func(period *big.Int) *big.Int {
		if share := new(big.Int).Div(period, big.NewInt(4*int64(n))); share.Cmp(far) < 0 {
			return share
		}
		return far
	})
}

// Within says which of n streams, or of their components, come within some words of each other.
func (s Sequence) Within(n int, spacing *big.Int, words int64) string {
	return s.closerThan(n, spacing, func(*big.Int) *big.Int { return s.steps(big.NewInt(words)) })
}

// closerThan describes the nearest approach that is below its bound, or is "".
func (s Sequence) closerThan(n int, spacing *big.Int, bound func(period *big.Int) *big.Int) (text string) {
	worst := s.Period
	for i, period := range append([]*big.Int{s.Period}, s.Parts...) {
		least, apart := s.nearest(period, n, spacing)
		if apart == 0 || least.Cmp(bound(period)) >= 0 || least.Cmp(worst) >= 0 {
			continue
		}
		worst = least
		distance := Words(new(big.Int).Div(least, big.NewInt(int64(s.Step))))
		if text = fmt.Sprintf("streams 0 and %d are only %s apart", apart, distance); i > 0 {
			text = fmt.Sprintf("the component of period %s moves only %s from stream 0 to stream %d", number.Describe(period), distance, apart)
		}
	}
	return text
}

// Words writes a count of words.
func Words(count *big.Int) string {
	if count.IsInt64() && count.Int64() == 1 {
		return "1 word"
	}
	return number.Describe(count) + " words"
}
