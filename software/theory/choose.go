package theory

import (
	"context"
	"iter"
	"slices"

	"github.com/lfsrsim/lfsrsim/gf2"
	"github.com/lfsrsim/lfsrsim/internal/setting"
)

// first returns the first primitive candidate, or the zero polynomial.
func first(ctx context.Context, candidates iter.Seq[gf2.Poly]) (gf2.Poly, error) {
	for p, err := range primitives(ctx, candidates) {
		return p, err
	}
	return gf2.Poly{}, nil
}

const maxSparsestDegree = 20000

// Sparsest returns the primitive polynomial of degree n with the fewest terms, and among
// those the largest Koopman mask.
func Sparsest(ctx context.Context, n int) (gf2.Poly, error) {
	if err := checkDegree(n); err != nil {
		return gf2.Poly{}, err
	}
	if n > maxSparsestDegree {
		return gf2.Poly{}, setting.Errorf("the search for the sparsest polynomial is limited to degree %d, since it can take hours beyond; use lfsrsim find %d {terms} 3", maxSparsestDegree, n)
	}
	return first(ctx, func(yield func(gf2.Poly) bool) {
		if n == 1 && !yield(gf2.NewPoly(1, 0)) {
			return
		}
		for k := 1; k < n; k += 2 {
			if k == 1 && n%8 == 0 {
				continue // Swan's theorem: every such trinomial is reducible
			}
			for middle := range falling(n-1, k, nil) {
				if !yield(withEnds(n, middle)) {
					return
				}
			}
		}
	})
}

// falling yields prefix plus each subset of 1 to n of size k, in falling order as bit masks.
func falling(n, k int, prefix []int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		if k == 0 {
			yield(prefix)
			return
		}
		for top := n; top >= k; top-- {
			for members := range falling(top-1, k-1, append(prefix, top)) {
				if !yield(members) {
					return
				}
			}
		}
	}
}

// Nearest returns a primitive polynomial of the same degree that is a small slip away from
// p: one tap moved as little as possible, or else a tap or two added or removed. It returns
// the zero polynomial if the degree is above 4096 or cannot be decided.
func Nearest(ctx context.Context, p gf2.Poly) (gf2.Poly, error) {
	n := p.Degree()
	if n > 4096 || checkDegree(n) != nil {
		return gf2.Poly{}, nil
	}
	found, err := first(ctx, func(yield func(gf2.Poly) bool) {
		budget := 8 * n
		for q := range neighbours(p) {
			if budget--; budget < 0 || !yield(q) {
				return
			}
		}
	})
	if err != nil || !found.IsZero() {
		return found, err
	}
	return Sparsest(ctx, n)
}

func neighbours(p gf2.Poly) iter.Seq[gf2.Poly] {
	n := p.Degree()
	taps := slices.DeleteFunc(p.Exponents(), func(e int) bool { return e == 0 || e == n })
	free := func(e int) bool { return e > 0 && e < n && p.Coeff(e) == 0 }
	return func(yield func(gf2.Poly) bool) {
		toggle := func(exponents ...int) bool { return yield(p.Add(gf2.NewPoly(exponents...))) }
		if p.Terms()%2 == 0 {
			for _, tap := range taps {
				if !toggle(tap) {
					return
				}
			}
			for e := n - 1; e > 0; e-- {
				if free(e) && !toggle(e) {
					return
				}
			}
			return
		}
		for distance := 1; distance < n; distance++ {
			for _, tap := range taps {
				for _, e := range []int{tap + distance, tap - distance} {
					if free(e) && !toggle(tap, e) {
						return
					}
				}
			}
		}
		for pair := range falling(n-1, 2, nil) {
			if free(pair[0]) && free(pair[1]) && !toggle(pair...) {
				return
			}
		}
	}
}
