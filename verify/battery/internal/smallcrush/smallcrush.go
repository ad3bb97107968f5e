package smallcrush

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/lfsrsim/lfsrsim/verify/battery/internal/stats"
)

// A Reader fills dst with numbers u in [0, 1), each as the fraction u * 2^64. It returns fewer
// than len(dst) only with an error, which is io.EOF at the end of a file.
type Reader func(dst []uint64) (int, error)

// Options choose the tests and their parameters.
type Options struct {
	// Tests are run once each, in the order of [Tests]. None means all ten.
	Tests []string

	// Params override a parameter in every chosen test that has it.
	Params map[string]float64

	// Progress, if not nil, is told how many values have been read out of the expected total.
	Progress func(done, total int64)
}

// A plan is a test whose parameters have been checked.
type plan struct {
	name   string
	need   int64 // values that it draws
	varies bool  // need is only the mean
	run    func(*stream) ([]stats.Outcome, error)
}

// battery lists the tests in order. Each takes its parameters from p, and refuses through it.
var battery = []struct {
	stats.Test
	plan func(p *params) plan
}{
	{stats.Describe("birthday-spacings", stats.Patterned), birthdaySpacings},
	{stats.Describe("collision", stats.Patterned), collision},
	{stats.Describe("gap", stats.Dependent), gap},
	{stats.Describe("simple-poker", stats.Patterned), simplePoker},
	{stats.Describe("coupon-collector", stats.Patterned), couponCollector},
	{stats.Describe("max-of-t", stats.Dependent), maxOfT},
	{stats.Describe("weight-distribution", stats.Dependent), weightDistribution},
	{stats.Describe("matrix-rank", stats.Linear), matrixRank},
	{stats.Describe("hamming-independence", stats.Dependent), hammingIndependence},
	{stats.Describe("random-walk", stats.Dependent), randomWalk},
}

// Tests describes the tests, in the order that they run.
func Tests() stats.Tests { return stats.TestsOf(battery) }

// Check returns the error that Run would give for these options before reading anything.
func Check(o Options) error {
	_, err := prepare(o)
	return err
}

// Run runs the tests in order, each on the values that follow the last one's. If the stream
// ends, the test under way and all later ones are skipped.
//
// It calls read and o.Progress only on the calling goroutine. The gap and coupon tests read up
// to 2^17 values ahead, which are lost if no later test takes them.
func Run(ctx context.Context, read Reader, o Options) ([]stats.Outcome, error) {
	plans, err := prepare(o)
	if err != nil {
		return nil, err
	}
	s := &stream{ctx: ctx, read: read, progress: o.Progress}
	for _, p := range plans {
		s.total += p.need
	}
	var outcomes []stats.Outcome
	for i, p := range plans {
		s.goal += p.need
		results, err := p.run(s)
		if errors.Is(err, io.EOF) {
			s.goal = s.total
			s.advance(s.total)
			return append(outcomes, skipFrom(plans, i)...), nil
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", p.name, err)
		}
		for _, result := range results {
			outcomes = append(outcomes, result.Named(p.name, result.Label))
		}
		s.advance(p.need)
	}
	return outcomes, nil
}

// skipFrom returns the outcomes of plans[first:], for which there was too little data.
func skipFrom(plans []plan, first int) []stats.Outcome {
	amount := func(need int64, varies bool) string {
		if varies {
			return fmt.Sprint("about ", need)
		}
		return fmt.Sprint(need)
	}
	var skips []stats.Outcome
	total, varies := int64(0), false
	for i, p := range plans {
		total, varies = total+p.need, varies || p.varies
		if i < first {
			continue
		}
		reason := "needs " + amount(p.need, p.varies) + " values"
		if i > 0 {
			reason += ", or " + amount(total, varies) + " with the tests before it"
		}
		skips = append(skips, stats.Skip(p.name, reason))
	}
	return skips
}
