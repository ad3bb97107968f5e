package theory

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"math/big"
	"math/bits"
	"runtime"
	"slices"
	"sync/atomic"

	"github.com/lfsrsim/lfsrsim/gf2"
	"github.com/lfsrsim/lfsrsim/internal/limbs"
	"github.com/lfsrsim/lfsrsim/internal/limit"
	"github.com/lfsrsim/lfsrsim/internal/setting"
	"golang.org/x/sync/errgroup"
)

// A Search selects primitive polynomials.
type Search struct {
	Degree int
	Terms  int // only polynomials with this many, counting x^n and 1; 0 for any

	// Shard picks one of Shards disjoint parts, counted from 0, that together are the whole
	// search. Zero Shards means 1.
	Shard, Shards int
}

func checkDegree(n int) error {
	if n < 1 {
		return fmt.Errorf("degree %d is below 1", n)
	}
	if err := limit.Degree.Check(n); err != nil {
		return err
	}
	if _, complete := gf2.MersenneFactors(n); !complete {
		return fmt.Errorf("no polynomial of degree %d can be proved primitive, since 2^%[1]d - 1 is not fully factored; choose a degree up to 1206, 2048, 4096, or a Mersenne exponent such as 1279 or 19937", n)
	}
	return nil
}

func (s Search) check() error {
	switch {
	case s.Terms != 0 && s.Terms != 2+min(s.Degree-1, 1) && (s.Terms%2 == 0 || s.Terms < 3 || s.Terms > s.Degree+1):
		return fmt.Errorf("no primitive polynomial of degree %d has %d terms: counting x^n and 1, the number is odd, from 3 up to the degree plus 1", s.Degree, s.Terms)
	case s.Shard < 0 || s.Shard >= max(s.Shards, 1):
		return fmt.Errorf("shard %d of %d does not exist", s.Shard+1, s.Shards)
	}
	return checkDegree(s.Degree)
}

// All yields the polynomials in rising order, testing them on every core. An error ends it.
func (s Search) All(ctx context.Context) iter.Seq2[gf2.Poly, error] {
	return func(yield func(gf2.Poly, error) bool) {
		if err := s.check(); err != nil {
			yield(gf2.Poly{}, err)
		} else if s.Terms == 0 && s.Degree >= 2 && s.Degree <= maxSieveDegree {
			newSieve(s).all(ctx)(yield)
		} else {
			primitives(ctx, s.candidates())(yield)
		}
	}
}

// Count returns how many polynomials [Search.All] yields. With no Terms or Shards it uses
// the formula phi(2^n - 1) / n; otherwise it has to find them.
func (s Search) Count(ctx context.Context) (*big.Int, error) {
	if err := s.check(); err != nil {
		return nil, err
	}
	if s.Terms == 0 && s.Shards <= 1 {
		primes, _ := gf2.MersenneFactors(s.Degree)
		phi := limbs.Ones(s.Degree)
		for _, p := range distinct(primes) {
			phi.Sub(phi, new(big.Int).Div(phi, p))
		}
		return phi.Div(phi, big.NewInt(int64(s.Degree))), nil
	}
	if s.Terms == 0 && s.Degree > 42 || s.Terms > 2 && new(big.Int).Binomial(int64(s.Degree-1), int64(s.Terms-2)).BitLen() > 40 {
		return nil, setting.Errorf("counting these means testing them all, and they are past the limit of 2^40 candidates; count without {terms} and {shard}, which needs no search")
	}
	var count int64
	for _, err := range s.All(ctx) {
		if err != nil {
			return nil, err
		}
		count++
	}
	return big.NewInt(count), nil
}

// candidates yields this shard's polynomials with a constant term and an odd number of terms.
func (s Search) candidates() iter.Seq[gf2.Poly] {
	return func(yield func(gf2.Poly) bool) {
		middles := oddSubsets(s.Degree - 1)
		if s.Degree == 1 || s.Terms != 0 {
			middles = subsets(s.Degree-1, max(s.Terms-2, 0))
		}
		turn := 0
		for middle := range middles {
			if turn == s.Shard && !yield(withEnds(s.Degree, middle)) {
				return
			}
			turn = (turn + 1) % max(s.Shards, 1)
		}
	}
}

func withEnds(degree int, middle []int) gf2.Poly {
	return gf2.NewPoly(append([]int{degree, 0}, middle...)...)
}

// oddSubsets yields the subsets of 1 to n that have odd size, in rising order as bit masks.
// Nobody will see the end of 2^63 of them.
func oddSubsets(n int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		var members []int
		for mask := uint64(1); bits.Len64(mask) <= min(n, 63); mask++ {
			members = members[:0]
			for rest := mask; rest != 0; rest &= rest - 1 {
				members = append(members, bits.TrailingZeros64(rest)+1)
			}
			if len(members)%2 == 1 && !yield(members) {
				return
			}
		}
	}
}

// subsets yields the subsets of 1 to n that have size k, in rising order as bit masks.
func subsets(n, k int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		members := make([]int, k)
		for i := range members {
			members[i] = i + 1
		}
		for k <= n && yield(members) && k > 0 {
			i := 0
			for ; i+1 < k && members[i]+1 == members[i+1]; i++ {
				members[i] = i + 1
			}
			if members[i]++; members[i] > n {
				return
			}
		}
	}
}

// primitives filters candidates in parallel and keeps their order.
func primitives(ctx context.Context, candidates iter.Seq[gf2.Poly]) iter.Seq2[gf2.Poly, error] {
	return inOrder(ctx, candidates, 1024, func(p gf2.Poly) ([]gf2.Poly, error) {
		if primitive, err := p.Primitive(ctx); !primitive {
			return nil, err
		}
		return []gf2.Poly{p}, nil
	})
}

// inOrder runs jobs on every core, and yields what they find in the order of the jobs. Batches
// grow to perCore jobs a core. They start small, so that little work is wasted when only the
// first answer is wanted.
func inOrder[Job any](ctx context.Context, jobs iter.Seq[Job], perCore int, run func(Job) ([]gf2.Poly, error)) iter.Seq2[gf2.Poly, error] {
	return func(yield func(gf2.Poly, error) bool) {
		workers := runtime.GOMAXPROCS(0)
		batch, size := []Job(nil), workers
		flush := func() bool {
			found, err := runBatch(batch, workers, run)
			if err = cmp.Or(err, ctx.Err()); err != nil {
				yield(gf2.Poly{}, err)
				return false
			}
			for _, p := range found {
				if !yield(p, nil) {
					return false
				}
			}
			batch, size = batch[:0], min(size+size/4+1, perCore*workers)
			return true
		}
		for job := range jobs {
			if batch = append(batch, job); len(batch) == size && !flush() {
				return
			}
		}
		flush()
	}
}

func runBatch[Job any](batch []Job, workers int, run func(Job) ([]gf2.Poly, error)) ([]gf2.Poly, error) {
	found := make([][]gf2.Poly, len(batch))
	var taken atomic.Int64
	var group errgroup.Group
	for range workers {
		group.Go(func() (err error) {
			for i := taken.Add(1) - 1; i < int64(len(batch)) && err == nil; i = taken.Add(1) - 1 {
				found[i], err = run(batch[i])
			}
			return err
		})
	}
	err := group.Wait()
	return slices.Concat(found...), err
}
