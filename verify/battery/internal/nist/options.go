package nist

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
)

// Options adjust the tests. The zero value gives the reference suite's defaults.
type Options struct {
	// Exact selects exact class probabilities where the reference suite's are inexact.
	Exact bool

	// Params overrides block and template lengths. The name "m" applies to every chosen test
	// that has one. A name such as "serial.m" applies to one test, and takes precedence.
	Params map[string]float64
}

// Check returns an error if a test is unknown, if a parameter belongs to none of the tests,
// or if a parameter is out of range for any of them. An empty list means all the tests.
func Check(tests []string, o Options) error {
	if len(tests) == 0 {
		tests = Tests().Names()
	}
	var known []string
	for _, test := range tests {
		d, err := find(test)
		if err != nil {
			return err
		}
		if _, err := d.configure(o); err != nil {
			if len(tests) > 1 && d.key(o) == "m" {
				return fmt.Errorf("%w; to set m for one test, name it, as in %s.m=%d", err, d.Name, d.m.preset)
			}
			return err
		}
		if d.m != (length{}) {
			known = append(known, d.Name+".m")
		}
	}
	for _, name := range slices.Sorted(maps.Keys(o.Params)) {
		if len(known) == 0 {
			return fmt.Errorf("unknown parameter %q: the chosen tests take none, so leave it out", name)
		}
		if name != "m" && !slices.Contains(known, name) {
			return fmt.Errorf("unknown parameter %q: the chosen tests take m, %s", name, list(known))
		}
	}
	return nil
}

// key returns the name under which o would hold this test's length.
func (d definition) key(o Options) string {
	if _, ok := o.Params[d.Name+".m"]; ok {
		return d.Name + ".m"
	}
	return "m"
}

func (d definition) configure(o Options) (config, error) {
	key := d.key(o)
	m, ok := o.Params[key]
	if !ok || d.m == (length{}) {
		return config{d.m.preset, o.Exact}, nil
	}
	if m != math.Trunc(m) || m < float64(d.m.low) || m > float64(d.m.high) {
		return config{}, fmt.Errorf("%s is %v, but %s needs a whole number from %d to %d", key, m, d.Name, d.m.low, d.m.high)
	}
	return config{int(m), o.Exact}, nil
}

func list(names []string) string { return strings.Join(names, ", ") }
