// Package exercise turns each role's software model into the script of its bench.
//
// A script has a main run of a length that the caller chooses, and then pursues the role's
// goals until each is seen to be reached, or is known to be out of reach. Ports are found by
// their use. Of the netlist it reads only the signature and the latency.
package exercise

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/lfsrsim/lfsrsim/circuit"
	"github.com/lfsrsim/lfsrsim/circuit/netlist"
	"github.com/lfsrsim/lfsrsim/internal/script"
	"github.com/lfsrsim/lfsrsim/software"
)

// A Role makes the model of one kind of core.
type Role interface {
	start(*player) model
}

// A model is the software side of a core, clock for clock. The player does what all cores
// share: the reset, the enable, seed loads and lock-up recovery.
type model interface {
	// restart puts the model in its state after a reset, or after a load if l is not nil.
	restart(l *load)

	// present chooses the core's own inputs for a cycle, and says what its outputs must be.
	present(c controls)

	// clock applies an edge with no reset or load, and reports whether that moved a word.
	clock(enabled bool) bool

	// pursue writes the rows that reach the role's own goals, through the ports.
	pursue()
}

// A waiter is a model whose outputs can stay the same for long.
type waiter interface {
	// quiet returns how many enabled cycles they will, and whether those move words.
	quiet() (cycles int64, moves bool)

	// skip expects them for that many cycles, and moves the model on.
	skip(cycles int64)
}

// A Sequence is a generator and the seeds that its core can load.
type Sequence struct {
	Start  func() software.Generator
	Random func(rand.Source) (*big.Int, software.Generator)
	Loaded func(seed *big.Int) software.Generator // nil for a seed that is not legal
	State  func(software.Generator) *big.Int      // as the state port shows it
	Stuck  []*big.Int                             // seeds that lock the core up

	Bits    int        // in a seed
	Corners []*big.Int // seeds that lead to rare values

	// NearlyStuck are seeds that a faulty guard might take for stuck, besides those one bit away.
	NearlyStuck []*big.Int

	// Before returns the seed that comes to this one so many words later, or else the same seed.
	Before func(seed *big.Int, words int64) *big.Int

	// Depth is how many words pin the recurrence down: two linear sequences of degree n that
	// agree on 2n bits agree for ever.
	Depth int64
}

// A load is a seed and what it starts, which is nil if it locks the core up.
type load struct {
	seed      *big.Int
	generator software.Generator
	running   bool // its pipeline is full already
}

// controls are the inputs that the player chooses for a cycle.
type controls struct {
	reset, en, noEdge bool
	load              *load
}

// Script returns the script that tests a core.
func Script(role Role, n *netlist.Netlist, o circuit.Options, plan script.Plan) script.Script {
	_, sparse := role.(interface{ sparse() })
	return script.Script{Sparse: sparse, Play: func(yield func(*script.Row) bool) (script.Coverage, bool) {
		p := newPlayer(n, o, plan, yield)
		p.model = role.start(p)
		p.play()
		return p.coverage(), !p.stopped
	}}
}

const goalDepth = "enough words to reach every tap"

func (p *player) play() {
	hasReset := p.options.Reset != circuit.ResetNone
	p.Phase = script.Run
	if p.restart(nil); hasReset {
		p.cycle(controls{reset: true})
		p.cycle(controls{reset: true, en: true})
	}
	if p.run((p.Words+1)/2, false); !p.options.NoEnable {
		p.Phase = script.Stall
	}
	// A stall is seen only if the word would have changed, so a short run is not enough.
	p.run(max(p.Words/2, p.depth()-p.Word, brief), true)
	if !p.check(goalDepth, p.Word >= p.sequence.Depth) {
		p.excuse(goalDepth, "it takes %d", p.sequence.Depth)
	}
	if hasReset {
		p.playResets()
	}
	if p.options.Load {
		p.playLoads()
	}
	if p.wantRecovery() {
		p.want(goalRecovery)
		p.excuse(goalRecovery, "the ports cannot cause a lock-up")
	}
	p.model.pursue()
	p.playCorners()
	p.playRecovery()
	if m, ok := p.model.(interface{ upset() }); ok && !p.Foreign {
		m.upset()
	}
}

// brief is enough words for a wrong state to show, all but surely, in a core that mixes it.
const brief = 24

func (p *player) depth() int64 { return min(p.sequence.Depth, max(p.Reach, p.Words)) }

// settle runs for long enough that every bit of the state has reached the output.
func (p *player) settle() { p.run(max(brief, p.depth()), true) }

func (p *player) playResets() {
	p.Phase = script.Reset
	p.cycle(controls{reset: true, en: true})
	p.settle()
	p.cycle(controls{reset: true})
	p.settle()
	p.cycle(controls{reset: true})
	p.cycle(controls{en: true})
	p.cycle(controls{reset: true}) // while a slow core is still starting
	p.run(brief, true)
	if p.pulse() {
		p.settle()
	}
	// A reset shows only in a register that is away from its reset value, so each comes after
	// runs of several lengths. A core that is slow to start has a long way to go back anyway.
	for extra := int64(0); extra < 4 && p.latency() < brief; extra++ {
		for _, reset := range p.resets() {
			p.reset(reset)
			p.run(min(brief, p.depth())+extra, false)
		}
	}
}

var pulse = controls{reset: true, noEdge: true}

// resets returns each way to assert the reset. A pulse between two edges is among them if the
// core's style of reset is known.
func (p *player) resets() []controls {
	if p.options.Reset == circuit.ResetNone {
		return nil
	}
	all := []controls{{reset: true}, {reset: true, en: true}}
	if !p.Foreign || p.ExactReset || p.options.Reset.Async() {
		all = append(all, pulse)
	}
	return all
}

func (p *player) reset(c controls) {
	if p.Phase = script.Reset; c.noEdge {
		p.Phase = script.Pulse
	}
	p.cycle(c)
}

// pulse gives one, and reports whether it could.
func (p *player) pulse() bool {
	known := slices.Contains(p.resets(), pulse)
	if known {
		p.reset(pulse)
	}
	return known
}
