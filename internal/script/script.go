// Package script is what a role's software model hands to a bench: the cycles that test a
// core, and which of the role's goals they reach.
package script

import "math/big"

// A Plan says how long a script is, and what it may assume of the core.
type Plan struct {
	Words int64 // in the main run; the goals add to that

	// Reach is the most words that one goal may take when every one of them is a row.
	Reach int64

	// Foreign marks someone else's module, whose latency and registers are not known. It may
	// have any style of reset, unless ExactReset is set too.
	Foreign, ExactReset bool
}

// A Phase is a part of a script, named for what it exercises.
type Phase string

// The phases that every role shares.
const (
	Run     Phase = "a free run"
	Stall   Phase = "stalls"
	Reset   Phase = "resets in mid-run"
	Pulse   Phase = "a reset pulse between clock edges"
	Load    Phase = "seed loads"
	Recover Phase = "lock-up recovery"
)

// A Row is a cycle, or several alike. Its inputs are applied, its outputs are checked, and then
// the clock rises. Values are in the order of the netlist's ports, as limbs.
type Row struct {
	Inputs  [][]uint64
	Outputs [][]uint64 // nil for one that is not checked
	Repeat  int        // further cycles that are just the same
	NoEdge  bool       // the clock stays low
	Wait    bool       // the bench first clocks until valid is high

	// Upset, if not nil, changes the core's registers first. Rows from the first upset on are
	// left out by a bench that has only the ports.
	Upset *Upset

	// The rest explains a mismatch.
	Phase   Phase
	Word    int64 // since the last reset or load
	Stalled bool  // the enable was low in the cycle before
}

// An Upset puts a core in a state that its ports cannot lead it to in any reasonable time.
type Upset struct {
	Title string

	// Seed, if not nil, gives the state that loading it would. With Running, that is once the
	// pipeline has filled, had nothing stopped it.
	Seed    *big.Int
	Running bool

	// Outputs gives new values to the registers behind some outputs, by their index.
	Outputs map[int]*big.Int
}

// Coverage is what a whole script was seen to do.
type Coverage struct {
	Phases []Phase

	Uncovered []string // the goals that were not reached
	AtPorts   []string // those not reached before the first upset, which includes them

	// LeftOut names further checks that only upsets can make. They are not goals, since no core of
	// the role could reach them through its ports.
	LeftOut []string
}

// A Script gives the same rows each time that it is played. It may reuse its Row.
type Script struct {
	// Play returns false if yield stopped it.
	Play func(yield func(*Row) bool) (Coverage, bool)

	// Sparse is set if most words of the main run need no row of their own.
	Sparse bool
}
