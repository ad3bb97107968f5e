package spacing

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/lfsrsim/lfsrsim/internal/modular"
	"github.com/lfsrsim/lfsrsim/internal/related"
)

// An Orbit is a recurrence modulo an integer, and where it starts.
type Orbit struct {
	modular.Recurrence
	State []uint64
}

// extend returns a state and the words after it, length in all.
func (o Orbit) extend(state []uint64, length int) []uint64 {
	words := slices.Grow(slices.Clone(state), length)
	for len(words) < length {
		words = append(words, o.Next(words))
	}
	return words
}

// settled returns a state on the loop, which the start is not if the step loses information.
func (o Orbit) settled() []uint64 { return o.extend(o.State, 65*len(o.A))[64*len(o.A):] }

// shared returns the greatest divisor of the modulus modulo which two states are the same.
func (o Orbit) shared(a, b []uint64) modular.Modulus {
	divisor := o.M
	for i := 0; i < len(o.A) && divisor != 1; i++ {
		difference := o.M.Sub(a[i], b[i])
		if divisor.PowerOfTwo() {
			difference |= uint64(divisor)
			divisor = modular.Modulus(difference & -difference)
			continue
		}
		for difference != 0 {
			divisor, difference = modular.Modulus(difference), uint64(divisor)%difference
		}
	}
	return divisor
}

func (o Orbit) prime() bool { return o.M.Int().ProbablyPrime(0) }

// A floor is what streams may share. Modulo a divisor of the modulus, such as in the low bits,
// the words repeat sooner, and if that is soon enough no spacing keeps every stream apart.
type floor struct {
	aligned, nearby *big.Int // multiples of each such divisor, at equal and at nearby offsets

	greatest *big.Int // of those divisors
	period   int      // of the words modulo that
}

func (o Orbit) floor(n, reach int) floor {
	f := floor{aligned: big.NewInt(1), nearby: big.NewInt(1), greatest: big.NewInt(1)}
	if o.prime() {
		return f
	}
	// Nearby offsets cover 2 n reach places. In four times that, most spacings find room.
	steps := 8 * n * reach
	words, seen := o.extend(o.settled(), steps+len(o.A)), map[modular.Modulus]bool{}
	for i := 1; i < steps; i++ {
		shared := o.shared(words, words[i:])
		if seen[shared] {
			continue
		}
		seen[shared] = true
		divisor := shared.Int()
		f.nearby = new(big.Int).Mul(f.nearby, new(big.Int).Div(divisor, new(big.Int).GCD(nil, nil, f.nearby, divisor)))
		if i < n {
			f.aligned = f.nearby
		}
		if divisor.Cmp(f.greatest) > 0 {
			f.greatest, f.period = divisor, i
		}
	}
	return f
}

func describeShared(divisor *big.Int) string {
	if low := int(divisor.TrailingZeroBits()); low == 1 && divisor.BitLen() == 2 {
		return "share their low bit"
	} else if low == divisor.BitLen()-1 {
		return fmt.Sprintf("share their low %d bits", low)
	}
	return fmt.Sprint("are the same modulo ", divisor)
}

// sharing finds two streams that have more in common than is allowed, at offsets up to reach.
func (o Orbit) sharing(streams related.Streams, reach int, allowed *big.Int) string {
	if o.prime() {
		return ""
	}
	first, seen := streams.Head(0)[streams.Reach:], map[modular.Modulus]bool{}
	for k := 1; k < streams.Count; k++ {
		for offset := -reach; offset <= reach; offset++ {
			divisor := o.shared(first, streams.Head(k)[streams.Reach+offset:])
			if seen[divisor] {
				continue
			}
			if seen[divisor] = true; new(big.Int).Mod(allowed, divisor.Int()).Sign() == 0 {
				continue
			}
			text := fmt.Sprintf("streams 0 and %d %s", k, describeShared(divisor.Int()))
			if offset != 0 {
				text += " at an offset of " + Words(big.NewInt(int64(max(offset, -offset))))
			}
			return text
		}
	}
	return ""
}

// Unavoidable says what n streams may share whatever their spacing, or is "".
func (s Sequence) Unavoidable(n int) string {
	for _, o := range s.Orbits {
		if f := o.floor(n, s.Reach()); n > 1 && f.period > 0 {
			return fmt.Sprintf("modulo %v the words repeat after %d, so at some offset below that any two streams %s",
				f.greatest, f.period, describeShared(f.greatest))
		}
	}
	return ""
}

func (s Sequence) modularChecked() []string {
	if s.Orbits == nil {
		return nil
	}
	checked := []string{
		fmt.Sprintf("no 3 streams, times up to %d, add to a constant", related.TripleTimes),
		fmt.Sprintf("no 2, times up to %d, do so at offsets of up to %d words", related.PairTimes, s.Reach()),
	}
	if slices.ContainsFunc(s.Orbits, func(o Orbit) bool { return !o.prime() }) {
		checked = append(checked, "no 2 share low bits or digits, but for those that soon repeat")
	}
	return checked
}

func (s Sequence) modularChecks(ctx context.Context, n int, spacing *big.Int, floors []floor) ([]check, error) {
	var stages [4][]check
	for i, o := range s.Orbits {
		jump, err := o.Repeat(ctx, o.Step(), spacing)
		if err != nil {
			return nil, err
		}
		state := o.settled()
		streams := s.streams(n, func() []uint64 {
			head := o.extend(state, related.Length(s.Reach())+len(o.A))
			state = o.Apply(jump, state)
			return head
		})
		sharing := func(reach int, allowed *big.Int) check {
			return check{relation: true, run: func(context.Context) (string, error) { return o.sharing(streams, reach, allowed), nil }}
		}
		search := func(find func(context.Context, modular.Modulus) (related.Relation, error)) check {
			return relationCheck(func(ctx context.Context) (related.Relation, error) { return find(ctx, o.M) }, func(r related.Relation) string {
				return fmt.Sprintf("modulo %v, %s", o.M.Int(), r.AsSum())
			})
		}
		for stage, c := range []check{sharing(0, floors[i].aligned), search(streams.NearbySum), search(streams.AlignedSum), sharing(s.Reach(), floors[i].nearby)} {
			stages[stage] = append(stages[stage], c)
		}
	}
	return slices.Concat(stages[:]...), nil
}
