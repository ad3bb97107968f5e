package model

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/lfsrsim/lfsrsim/gf2"
	"github.com/lfsrsim/lfsrsim/internal/limbs"
	"github.com/lfsrsim/lfsrsim/software"
)

// A shifter is a vector that moves by one place, and what enters it: a variable, or "" for 0.
type shifter struct {
	vector
	Left bool
	In   string
}

// Shifted returns the value after the move, unless it is wide.
func (s shifter) Shifted(name string) string {
	switch {
	case s.Left:
		return s.Masked(pick(s.In == "", name+" << 1", "("+name+" << 1) | "+s.In))
	case s.In == "":
		return name + " >> 1"
	}
	return fmt.Sprintf("(%s >> 1) | (%s << %d)", name, pick(s.inC, "("+s.Type()+")", "")+s.In, (s.Bits-1)%pick(s.inC, 64, s.Bits))
}

// history returns the last bits on a line: bit k-1 is the one that came k bits ago.
func (s subject) history(length int) shifter { return shifter{s.vector(length), true, "bit"} }

// lags has bit k-1 set for each tap k.
func lags(feedback gf2.Poly) *big.Int { return feedback.Rsh(1).Int() }

// A register is an LFSR, printed as a function that makes one step.
type register struct {
	shifter
	software.LFSRConfig
	Func, Field string
	Start       *big.Int
	Taps        *big.Int // the bits of the tapped stages
}

func (s subject) register(config software.LFSRConfig, start *big.Int, suffix string) register {
	n := config.Feedback.Degree()
	r := register{
		shifter:    shifter{s.vector(n), config.Galois == config.Mirror, pick(config.Galois, "", "feedback")},
		LFSRConfig: config, Func: "step" + suffix, Field: "state" + suffix, Start: start, Taps: lags(config.Feedback),
	}
	if config.Mirror {
		r.Taps = limbs.Mirror(r.Taps, n)
	}
	return r
}

// Title names the register for a comment.
func (r register) Title() string {
	polynomial := r.Feedback.String()
	if len(polynomial) > 32 {
		polynomial = fmt.Sprint("degree ", r.Bits)
	}
	return pick(r.Galois, "Galois", "Fibonacci") + " register of " + polynomial
}

func (r register) Leaving() string { return r.Bit(r.Target("x"), pick(r.Left, r.Bits-1, 0)) }

func (r register) Entering() string { return r.parity(r.Target("x"), r.Taps, r.XNOR) }

func (r register) Output() string {
	return pick(r.FeedbackOutput, "feedback", "out") + pick(r.Invert, " ^ "+r.one(), "")
}

// Inverters returns the bits that a Galois register's XNOR gates lead to. The tap at which the
// bit enters has no gate.
func (r register) Inverters() *big.Int {
	if !r.XNOR {
		return new(big.Int)
	}
	return new(big.Int).SetBit(r.Taps, pick(r.Left, 0, r.Bits-1), 0)
}

// Stuck returns a test for a seed that is not legal, given the variable that holds its next state.
func (r register) Stuck(seed, next string) string {
	return strings.TrimPrefix(r.TooBig(seed)+" || "+r.Equal(next, seed), " || ")
}

// restart returns the generator that a register value starts, or nil if it is not legal.
func (r register) restart(seed *big.Int) software.Generator {
	if g, err := software.NewLFSR(r.LFSRConfig, seed); err == nil {
		return g
	}
	return nil
}
