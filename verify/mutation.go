package verify

import (
	"context"
	"errors"
	"slices"

	"github.com/lfsrsim/lfsrsim/verify/internal/mutate"
)

// A Mutation says how many planted faults the bench catches. Each holds one wire of the netlist
// at 0 or at 1.
type Mutation struct {
	Mutants int `json:"mutants"`
	Killed  int `json:"killed"`

	// KilledByUpsets counts those among the killed that need the bench to set registers inside
	// the core, which the VHDL bench cannot do.
	KilledByUpsets int `json:"killed_by_upsets"`

	Survivors        []string       `json:"survivors"`         // by net name, as in "lose stuck at 0"
	ControlSurvivors []string       `json:"control_survivors"` // those of them on control nets
	SurvivorKinds    []SurvivorKind `json:"survivor_kinds"`

	// Harmless lists further faults that hold a wire at the level which it is proved always to
	// have. They change nothing, so they are not among the mutants.
	Harmless []string `json:"harmless"`
}

// A SurvivorKind is the faults that survived for one reason.
type SurvivorKind struct {
	Kind   string   `json:"kind"` // idle, masked or power
	Reason string   `json:"reason"`
	Faults []string `json:"faults"`
}

// ErrWeakBench reports a bench that misses a fault on a control net, or over 2% of all faults.
var ErrWeakBench = errors.New("the bench misses too many planted faults")

// Strong reports whether the bench kills every fault on a control net, and at least 98% of all.
func (m *Mutation) Strong() bool { return len(m.ControlSurvivors) == 0 && 50*m.Killed >= 49*m.Mutants }

var survivorKinds = []struct {
	fate         mutate.Fate
	kind, reason string
}{
	{mutate.Idle, "idle", "the wire never has the other level in this bench; that takes a rare value or a longer run, if it can happen at all"},
	{mutate.Masked, "masked", "the wire has the other level only when no output that is checked depends on it"},
	{mutate.Wasteful, "power", "the wire only stops unused logic from toggling, which no port shows"},
}

func cloneValues(values [][]uint64) [][]uint64 {
	values = slices.Clone(values)
	for i, value := range values {
		values[i] = slices.Clone(value)
	}
	return values
}

func (s *session) mutate(ctx context.Context) (*Mutation, error) {
	var rows []mutate.Row
	for r := range s.bench.rows {
		rows = append(rows, mutate.Row{Inputs: cloneValues(r.Inputs), Outputs: cloneValues(r.Outputs), Repeat: r.Repeat, NoEdge: r.NoEdge, Upset: s.bench.values(r.Upset)})
	}
	outcomes, err := mutate.Run(ctx, s.netlist, rows)
	if err != nil {
		return nil, err
	}
	m := &Mutation{Survivors: []string{}, ControlSurvivors: []string{}, SurvivorKinds: []SurvivorKind{}}
	byFate := map[mutate.Fate][]string{mutate.Harmless: {}}
	for _, o := range outcomes {
		if byFate[o.Fate] = append(byFate[o.Fate], o.Name); o.Fate > mutate.Harmless {
			if m.Survivors = append(m.Survivors, o.Name); o.Control {
				m.ControlSurvivors = append(m.ControlSurvivors, o.Name)
			}
		}
	}
	m.Harmless, m.KilledByUpsets = byFate[mutate.Harmless], len(byFate[mutate.KilledByUpset])
	m.Killed = len(byFate[mutate.Killed]) + m.KilledByUpsets
	m.Mutants = m.Killed + len(m.Survivors)
	for _, k := range survivorKinds {
		if faults := byFate[k.fate]; faults != nil {
			m.SurvivorKinds = append(m.SurvivorKinds, SurvivorKind{k.kind, k.reason, faults})
		}
	}
	return m, nil
}
