// Package claim is the language in which the catalogue says what a core must do, and the prover
// hears it: a circuit of single bits that watches the core's ports.
package claim

// A Core is the gates under proof, which a claim's own are added to.
type Core struct {
	*Graph
	Ports map[string]Word // by the names that lfsrsim gives them; an output may be absent

	// Foreign allows what verify allows of someone else's module: valid may come late, outputs
	// mean nothing in reset or lock-up, and no lock-up state is loaded unless it can recover.
	Foreign bool
}

// A Claim says that its checks hold in every cycle from power-up, while the inputs are legal.
type Claim struct {
	Text    string
	Assumes []string // what Legal, and the text, take for granted
	Legal   Bit
	Checks  []Check
	Lemma   bool // it is about the definition alone, so one proof serves every form of the core

	// The rest guides the prover. A poor guide can lose a proof, but cannot make a false one.

	// Cases make the logic affine. Each list is split by its first bit to be 1, or none, and
	// every combination of the lists is taken.
	Cases [][]Bit

	// Modes sort the states into kinds, within each of which the flip-flops are related by XORs.
	Modes []Bit

	// Inputs say how to exercise the core.
	Inputs []Stimulus
}

// A Check says that a port has a value.
type Check struct {
	Port      string
	When      Bit
	Got, Want Word

	// Limit is set if the check only bounds what is claimed. It says what its failure means,
	// which is no fault of the core.
	Limit string
}

// A Stimulus is an input port and its value in ordinary running, or nil if any will do. That may
// depend on the state, and on random values of the inputs. Usual values are always legal.
type Stimulus struct {
	Port        string
	Bits, Usual Word
}
