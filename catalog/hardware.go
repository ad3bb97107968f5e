package catalog

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"

	"github.com/lfsrsim/lfsrsim/circuit"
	"github.com/lfsrsim/lfsrsim/software"
)

// ErrNoCircuit reports a design that exists only in software.
var ErrNoCircuit = errors.New("has no circuit")

// Hardware pairs a core with what the software model says its ports must show.
type Hardware struct{ core core }

// A core is a model that has a circuit.
type core interface {
	circuit(o circuit.Options) (*circuit.Netlist, error)

	// load draws a legal value for the seed port, and returns the generator that it starts.
	load(rng rand.Source) (*big.Int, software.Generator)

	// loaded returns the generator that a value on the seed port starts, or nil if it is not legal.
	loaded(seed *big.Int) software.Generator

	// statePort returns what the state port shows when g is about to give the current word.
	statePort(g software.Generator) *big.Int

	// stuckSeeds returns values for the seed port that lock the core up.
	stuckSeeds() []*big.Int
}

// Hardware returns the design's hardware side, or [ErrNoCircuit].
func (d *Design) Hardware() (Hardware, error) {
	if c, ok := d.model.(core); ok {
		return Hardware{c}, nil
	}
	var names []string
	for _, e := range Entries() {
		if e.Circuit {
			names = append(names, e.Name)
		}
	}
	return Hardware{}, fmt.Errorf("%s %w, only a software model. These have one: any polynomial, %s", d.name, ErrNoCircuit, strings.Join(names, ", "))
}

// Circuit builds the core.
func (h Hardware) Circuit(o circuit.Options) (*circuit.Netlist, error) { return h.core.circuit(o) }

// RandomLoad draws a legal value for the seed port, and returns the software model of the
// core after loading it.
func (h Hardware) RandomLoad(rng rand.Source) (*big.Int, software.Generator) { return h.core.load(rng) }

// StatePort returns what the state port shows when g is about to give the current word.
func (h Hardware) StatePort(g software.Generator) *big.Int { return h.core.statePort(g) }

// StuckSeeds returns values for the seed port that lock the core up.
func (h Hardware) StuckSeeds() []*big.Int { return h.core.stuckSeeds() }

// Family returns the design's parameters, unless it is a single LFSR.
func (d *Design) Family() (software.Family, bool) {
	if m, ok := d.model.(interface{ parameters() software.Family }); ok {
		return m.parameters(), true
	}
	return nil, false
}
