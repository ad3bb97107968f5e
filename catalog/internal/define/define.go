// Package define says what each core must do, one bit of its sequence at a time, for the prover.
//
// It is written from the manual's conventions, and shares nothing with package circuit: no
// unrolling, no doubled lags, no windows. Each definition is a function that reads from top to
// bottom as the core's port timing.
package define

import (
	"math/big"
	"slices"

	"github.com/lfsrsim/lfsrsim/circuit/netlist"
	"github.com/lfsrsim/lfsrsim/internal/claim"
)

type (
	bit  = claim.Bit
	word = claim.Word
)

// A Subject is a core to be proved.
type Subject struct {
	claim.Core
	Signature *netlist.Netlist // of which only the ports and the reset style are read
	Recover   bool
}

// A definition is a claim being written, with the controls that all cores share. One that a core
// lacks is a constant.
type definition struct {
	Subject
	claim.Claim
	reset, enable, load bit
	checked             bit // the outputs mean something
	seed                word
	stall, wasStalled   bit // on AXI-Stream, a word is offered and not taken
}

func (s Subject) define(text string) *definition {
	d := &definition{Subject: s, Claim: claim.Claim{Text: text, Legal: claim.One}, enable: claim.One, checked: claim.One}
	for _, p := range s.Signature.Inputs {
		if bits := s.Ports[p.Name]; bits != nil {
			d.Claim.Inputs = append(d.Claim.Inputs, claim.Stimulus{Port: p.Name, Bits: bits})
		}
	}
	if p, ok := s.Signature.Advance(); ok {
		d.enable = d.control(p.Use, claim.One)
	}
	d.load, d.seed = d.control(netlist.Load.Of(netlist.Seed), claim.Zero), s.port(portSeed)
	if use := (netlist.Use{Kind: netlist.Reset}); d.port(use) != nil {
		activeLow, started := claim.Level(s.Signature.ResetStyle.ActiveLow()), d.Register(claim.Zero)
		d.Drive(started, claim.One)
		d.reset = d.Xor(d.control(use, d.Xor(started.Not(), activeLow)), activeLow)
		d.assume(d.Or(started, d.reset), "reset is applied at the first clock")
		if d.checked, d.Modes = started, append(d.Modes, started); s.Foreign {
			d.checked = d.reset.Not()
		}
	}
	return d
}

// port returns nil if the core has no such port.
func (s Subject) port(use netlist.Use) word { return s.Ports[s.Signature.NameOf(use)] }

// usually says what an input is in ordinary running.
func (d *definition) usually(use netlist.Use, value word) {
	for i, in := range d.Claim.Inputs {
		if in.Port == d.Signature.NameOf(use) {
			d.Claim.Inputs[i].Usual = value
		}
	}
}

// control returns an input of one bit, or its usual level if the core has none.
func (d *definition) control(use netlist.Use, usual bit) bit {
	if d.port(use) == nil {
		return usual
	}
	d.usually(use, word{usual})
	return d.port(use)[0]
}

func (d *definition) assume(legal bit, text string) {
	d.Legal, d.Assumes = d.And(d.Legal, legal), append(d.Assumes, text)
}

// split has each of these bits taken at both levels.
func (d *definition) split(bits ...bit) {
	for _, b := range bits {
		d.Cases = append(d.Cases, []bit{b})
	}
}

// expect checks an output, if the core has it.
func (d *definition) expect(use netlist.Use, when bit, want word) {
	if got := d.port(use); got != nil {
		d.Checks = append(d.Checks, claim.Check{Port: d.Signature.NameOf(use), When: d.And(d.checked, when), Got: got, Want: want})
	}
}

// A register is some state that reset sets.
type register struct {
	now        word // which an asynchronous reset changes at once
	held, init word
}

func (d *definition) register(init word) register {
	r := register{init: init, held: claim.Each(len(init), func(i int) bit { return d.Register(init[i]) })}
	if r.now = r.held; d.Signature.ResetStyle.Async() {
		r.now = d.Choose(d.reset, init, r.held)
	}
	return r
}

func (d *definition) zeroed(width int) register { return d.register(make(word, width)) }

// An update gives a register a value when its condition holds, and no earlier one's does.
type update struct {
	when  bit
	value word
}

// drive gives a register its updates, after reset. If none applies, it holds.
func (d *definition) drive(r register, updates ...update) {
	next := r.held
	for _, u := range slices.Backward(append([]update{{d.reset, r.init}}, updates...)) {
		next = d.Choose(u.when, u.value, next)
	}
	for i, b := range r.held {
		d.Drive(b, next[i])
	}
}

// counting adds a register that counts to most, and returns it with its value plus one.
func (d *definition) counting(most int) (r register, more word) {
	r = d.zeroed(big.NewInt(int64(most)).BitLen())
	return r, d.Add(r.now, word{claim.One})
}

func (d *definition) is(w word, value int) bit { return d.Equal(w, claim.Uint(len(w), uint64(value))) }

// choose returns the word that the pattern input selects, or the first if there is no such word.
func (d *definition) choose(pattern word, words []word) word {
	chosen := words[0]
	for i := 1; i < len(words); i++ {
		chosen = d.Choose(d.is(pattern, i), words[i], chosen)
	}
	return chosen
}

func (d *definition) done() []*claim.Claim { return []*claim.Claim{&d.Claim} }
