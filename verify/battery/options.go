package battery

import (
	"errors"
	"fmt"
	"slices"

	"github.com/lfsrsim/lfsrsim/internal/setting"
	"github.com/lfsrsim/lfsrsim/internal/suggest"
	"github.com/lfsrsim/lfsrsim/verify/battery/internal/classic"
	"github.com/lfsrsim/lfsrsim/verify/battery/internal/nist"
	"github.com/lfsrsim/lfsrsim/verify/battery/internal/smallcrush"
)

// A Suite is a set of tests.
type Suite string

// The suites.
const (
	Classic    Suite = "classic"
	NIST       Suite = "nist"
	SmallCrush Suite = "smallcrush"
	All        Suite = "all"
)

var suites = []Suite{Classic, NIST, SmallCrush}

// Tests returns the names of the suite's tests, in order.
func (s Suite) Tests() []string {
	switch s {
	case Classic:
		return classic.Tests()
	case NIST:
		return nist.Tests()
	case SmallCrush:
		return smallcrush.Tests()
	}
	return slices.Concat(classic.Tests(), nist.Tests(), smallcrush.Tests())
}

// Options choose the tests and set their parameters. Zero values give the defaults.
type Options struct {
	// Suite defaults to Classic, or else to the first that has each of Tests.
	Suite Suite
	Tests []string

	// Count is the words for the classic suite, and the bits in a sequence for NIST. Both
	// default to 10^6, or as many as there are.
	Count int64

	// Alpha is the level of the textbook decision; 0.05 by default. Verdicts do not use it.
	Alpha float64

	// For the classic suite.
	Bins, Lags int
	Dimensions []int
	Cells      int64
	Threshold  float64 // for runs above and below
	AboutMean  bool    // use the sample mean as that threshold

	// For NIST. Sequences defaults to 1, or for a file to as many as it has, up to 100. Exact
	// replaces three of the reference suite's tables, which are slightly wrong.
	Sequences int
	Exact     bool

	// Params set the parameters of NIST's or SmallCrush's tests, by their usual letters.
	Params map[string]float64

	// Progress, if not nil, is told how far a suite has got. The total is 0 if it is not known.
	Progress func(suite Suite, done, total int64)
}

const defaultCount = 1_000_000

func (o Options) classic() classic.Config {
	return classic.Config{N: o.Count, Bins: o.Bins, Lags: o.Lags, Dimensions: o.Dimensions, Cells: o.Cells, Threshold: o.Threshold, AboutMean: o.AboutMean}
}

func (o Options) nist() nist.Options { return nist.Options{Exact: o.Exact, Params: o.Params} }

// selection returns the tests to run in each suite.
func (o Options) selection() (map[Suite][]string, error) {
	if !slices.Contains(append([]Suite{"", All}, suites...), o.Suite) {
		return nil, fmt.Errorf("unknown suite %q", o.Suite)
	}
	chosen, found := map[Suite][]string{}, map[string]bool{}
	for _, suite := range suites {
		if o.Suite != suite && o.Suite != All && (o.Suite != "" || o.Tests == nil && suite != Classic) {
			continue
		}
		for _, name := range suite.Tests() {
			if o.Tests == nil || slices.Contains(o.Tests, name) && (o.Suite == All || !found[name]) {
				chosen[suite], found[name] = append(chosen[suite], name), true
			}
		}
	}
	for _, name := range o.Tests {
		if !found[name] {
			names := o.Suite.Tests()
			return nil, fmt.Errorf("there is no test %q here; %sthe tests are %s", name, suggest.Hint(name, names), suggest.List(names, "and"))
		}
	}
	return chosen, nil
}

// Check refuses options that are out of range, or that no chosen test would use.
func (o Options) Check() error {
	chosen, err := o.selection()
	if err != nil {
		return err
	}
	has := func(suite Suite, tests ...string) bool {
		return slices.ContainsFunc(chosen[suite], func(name string) bool { return tests == nil || slices.Contains(tests, name) })
	}
	cells := has(Classic, "serial", "single-cell", "sampled-cells")
	for _, flag := range []struct {
		name        setting.Name
		given, used bool
	}{
		{"bins", o.Bins != 0, has(Classic, "chi-square")},
		{"lags", o.Lags != 0, has(Classic, "serial-correlation")},
		{"dimension", o.Dimensions != nil, cells},
		{"cells", o.Cells != 0, cells},
		{"threshold", o.Threshold != 0 || o.AboutMean, has(Classic, "runs-above-below")},
		{"sequences", o.Sequences != 0, has(NIST)},
		{"exact", o.Exact, has(NIST)},
		{"--param", len(o.Params) > 0, has(NIST) || has(SmallCrush)},
		{"number", o.Count != 0, has(Classic) || has(NIST)},
	} {
		if flag.given && !flag.used {
			return setting.Errorf("none of the chosen tests uses %s; see lfsrsim test {help}", flag.name)
		}
	}
	switch {
	case !(o.Alpha >= 0 && o.Alpha < 1):
		return setting.Errorf("{alpha} must be between 0 and 1")
	case o.Count < 0 || o.Sequences < 0 || o.Sequences > 10000:
		return setting.Errorf("{sequences} must be from 1 to the limit of 10000, and {number} above 0")
	case has(NIST) && o.Count > 1<<26:
		return setting.Errorf("a NIST sequence is limited to 2^26 bits; for more data use {sequences}")
	case has(NIST):
		err = nist.Check(chosen[NIST], o.nist())
	}
	if has(SmallCrush) && err == nil {
		err = smallcrush.Check(smallcrush.Options{Tests: chosen[SmallCrush], Params: o.Params})
	}
	return errors.Join(err, o.classic().Check())
}
