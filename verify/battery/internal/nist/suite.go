package nist

import (
	"fmt"
	"slices"

	"github.com/lfsrsim/lfsrsim/verify/battery/internal/stats"
)

// A definition describes one test of the suite.
type definition struct {
	stats.Test
	m     length          // the zero value if the test has no parameter
	needs func(m int) int // the fewest bits that the standard recommends
	run   func(s Sequence, c config) []stats.Outcome
}

// A length is a block or template length: its default and its limits.
type length struct{ preset, low, high int }

// A config is the options as they apply to one test.
type config struct {
	m     int
	exact bool
}

var suite = []definition{
	{stats.Describe("frequency", stats.Uneven), length{}, fixed(100), frequency},
	{stats.Describe("block-frequency", stats.Uneven), length{128, 20, 1 << 30}, func(m int) int { return max(100, m) }, blockFrequency},
	{stats.Describe("runs", stats.Dependent), length{}, fixed(100), runs},
	{stats.Describe("longest-run", stats.Dependent), length{}, fixed(128), longestRun},
	{stats.Describe("rank", stats.Linear), length{}, fixed(38 * matrixBits), rank},
	{stats.Describe("dft", stats.Periodic), length{}, fixed(1000), dft},
	{stats.Describe("non-overlapping-template", stats.Patterned), length{9, 2, 12}, nonOverlappingNeeds, nonOverlapping},
	// Outside these limits, some class expects fewer than five of the blocks in 10^6 bits.
	{stats.Describe("overlapping-template", stats.Patterned), length{9, 7, 12}, fixed(1e6), overlapping},
	{stats.Describe("universal", stats.Patterned), length{}, fixed(universalNeeds(maurer[0].width)), universal},
	{stats.Describe("linear-complexity", stats.Linear), length{500, 500, 5000}, fixed(1e6), linearComplexity},
	{stats.Describe("serial", stats.Patterned), length{16, 2, 22}, func(m int) int { return 1 << (m + 3) }, serial},
	{stats.Describe("approximate-entropy", stats.Patterned), length{10, 1, 21}, func(m int) int { return 1 << (m + 6) }, approximateEntropy},
	{stats.Describe("cumulative-sums", stats.Uneven), length{}, fixed(100), cumulativeSums},
	{stats.Describe("random-excursions", stats.Dependent), length{}, fixed(1e6), randomExcursions},
	{stats.Describe("random-excursions-variant", stats.Dependent), length{}, fixed(1e6), randomExcursionsVariant},
}

func fixed(bits int) func(int) int { return func(int) int { return bits } }

// Tests describes the tests, in the standard's order.
func Tests() stats.Tests { return stats.TestsOf(suite) }

func find(test string) (definition, error) {
	i := slices.IndexFunc(suite, func(d definition) bool { return d.Name == test })
	if i < 0 {
		return definition{}, fmt.Errorf("there is no NIST test named %q; choose from %s", test, list(Tests().Names()))
	}
	return suite[i], nil
}

// Run applies one test to s. If s is too short, or [Check] would refuse the test or its
// parameter, the result is a single skipped outcome. Run is safe for concurrent use.
func Run(test string, s Sequence, o Options) []stats.Outcome {
	d, err := find(test)
	if err != nil {
		return []stats.Outcome{stats.Skip(test, err.Error())}
	}
	c, err := d.configure(o)
	if err != nil {
		return []stats.Outcome{stats.Skip(test, err.Error())}
	}
	if need := d.needs(c.m); s.Len < need {
		return []stats.Outcome{stats.Skip(test, fmt.Sprintf("needs %d bits in a sequence, but has %d", need, s.Len))}
	}
	outcomes := d.run(s, c)
	for i := range outcomes {
		outcomes[i].Test = test
		outcomes[i].Other = 1 // the standard never counts a close fit as a failure
	}
	return outcomes
}

// described returns o with its label and detail.
func described(o stats.Outcome, label, detail string) stats.Outcome {
	o.Label, o.Detail = label, detail
	return o
}

// only returns the result of a test that has one statistic, which needs no label.
func only(o stats.Outcome, detail string) []stats.Outcome {
	return []stats.Outcome{described(o, "", detail)}
}

// fit is Pearson's test of class counts against their probabilities.
func fit(counts []int, probabilities []float64) stats.Outcome {
	total := 0
	for _, count := range counts {
		total += count
	}
	x := 0.0
	for i, count := range counts {
		expected := float64(total) * probabilities[i]
		x += square(float64(count)-expected) / expected
	}
	return stats.ChiSquare(x, float64(len(counts)-1))
}

func square(x float64) float64 { return x * x }
