package smallcrush

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
)

const (
	maxStreamed = 1_000_000_000 // observations in a test that only counts
	maxSorted   = 1 << 25       // observations in a test that sorts, at 16 bytes each
	maxNeed     = 1e12          // values that one test may draw
)

// prepare checks the options, and returns the chosen tests in order.
func prepare(o Options) ([]plan, error) {
	for _, name := range o.Tests {
		if !slices.Contains(Tests().Names(), name) {
			return nil, fmt.Errorf("SmallCrush has no test %q: choose from %s", name, strings.Join(Tests().Names(), ", "))
		}
	}
	var plans []plan
	known := map[string]bool{}
	for _, test := range battery {
		if len(o.Tests) > 0 && !slices.Contains(o.Tests, test.Name) {
			continue
		}
		p := &params{given: o.Params, known: known}
		next := test.plan(p)
		if next.need > maxNeed {
			p.refuse(fmt.Errorf("it would draw %d values, and the limit is %g: lower n", next.need, maxNeed))
		}
		if p.err != nil {
			return nil, fmt.Errorf("%s: %w", test.Name, p.err)
		}
		next.name = test.Name
		plans = append(plans, next)
	}
	for _, name := range slices.Sorted(maps.Keys(o.Params)) {
		if !known[name] {
			return nil, fmt.Errorf("no chosen SmallCrush test has a parameter %q: use one of %s",
				name, strings.Join(slices.Sorted(maps.Keys(known)), ", "))
		}
	}
	return plans, nil
}

// params hands one test its parameters and keeps the first refusal. A value out of range is
// replaced by the standard one, so that planning can go on without a check at every step.
type params struct {
	given map[string]float64
	known map[string]bool // the names that have been asked for
	err   error
}

func (p *params) refuse(err error) {
	if p.err == nil {
		p.err = err
	}
}

func (p *params) number(name string, standard float64) float64 {
	p.known[name] = true
	if x, ok := p.given[name]; ok {
		return x
	}
	return standard
}

// whole returns a parameter that must be a whole number from least to most.
func (p *params) whole(name string, standard, least, most int64) int64 {
	x := p.number(name, float64(standard))
	if x < float64(least) || x > float64(most) || x != math.Trunc(x) {
		p.refuse(fmt.Errorf("%s = %g is out of range: use a whole number from %d to %d", name, x, least, most))
		return standard
	}
	return int64(x)
}

// count is whole for a parameter that fits an int on every platform.
func (p *params) count(name string, standard, least, most int32) int {
	return int(p.whole(name, int64(standard), int64(least), int64(most)))
}

// dropped returns r, for a test that needs this many bits below the dropped ones.
func (p *params) dropped(standard int32, needed int) uint {
	return uint(p.count("r", standard, 0, int32(64-needed)))
}
