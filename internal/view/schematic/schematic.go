// Package schematic draws a single LFSR as a textbook diagram in SVG.
//
// The stages lie in a row with the most significant bit on the left, above a rail that carries
// the feedback the other way. Long untapped runs fold into one box, and a register that is
// still too wide continues on further rows through named connectors.
package schematic

import (
	"context"
	"fmt"
	"math/big"

	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/lfsrsim/lfsrsim/internal/shell"
	"github.com/lfsrsim/lfsrsim/software"
)

// maxTaps bounds the rows of a drawing, since no tap can be folded away.
const maxTaps = 128

// A register is what a drawing shows.
type register struct {
	software.LFSRConfig
	name   string
	cycle  *big.Int // nil if no values are shown
	state  *big.Int // at that cycle
	output uint64   // the first bit of that cycle's word
}

// SVG returns the schematic of a design. If cycle is not nil, it shows the values at that cycle.
func SVG(ctx context.Context, d *catalog.Design, cycle *big.Int) ([]byte, error) {
	config, start, ok := d.LFSR()
	if !ok {
		return nil, fmt.Errorf("cannot draw %s: it is not a single shift register; give one, such as prbs7 or taps:5,3, or see its registers with lfsrsim trace", d.Name())
	}
	if taps := config.Feedback.Terms() - 1; taps > maxTaps {
		return nil, fmt.Errorf("%d taps is past the limit of %d in a drawing; lfsrsim info lists them", taps, maxTaps)
	}
	r := register{LFSRConfig: config, name: d.Name()}
	args := append([]string{"draw"}, d.Args()...)
	if cycle != nil {
		if err := r.advance(ctx, start, cycle); err != nil {
			return nil, err
		}
		args = append(args, "--cycle", cycle.String())
	}
	return r.draw().document(r.name, shell.Command(args...)), nil
}

func (r *register) advance(ctx context.Context, start, cycle *big.Int) error {
	firstBit := r.LFSRConfig
	firstBit.Width = 1 // Step still counts a whole clock
	g, err := software.NewLFSR(firstBit, start)
	if err != nil {
		return err
	}
	if err := g.Jump(ctx, cycle); err != nil {
		return err
	}
	r.cycle, r.state = cycle, g.Register()
	var word [1]uint64
	g.Fill(word[:])
	r.output = word[0]
	return nil
}

func (r register) degree() int { return r.Feedback.Degree() }

func (r register) shiftsRight() bool { return r.Galois != r.Mirror }

// stageAt returns the stage that a bit is in, i shifts after it enters.
func (r register) stageAt(i int) int {
	if r.Galois {
		return r.degree() - i
	}
	return i + 1
}

// bitOf returns the bit of the state that a stage holds.
func (r register) bitOf(stage int) int {
	if r.Mirror {
		return r.degree() - stage
	}
	return stage - 1
}

// hasGate is true of every tap but the highest, which only closes the loop.
func (r register) hasGate(stage int) bool {
	return stage < r.degree() && r.Feedback.Coeff(stage) == 1
}

// invertsAt reports whether a tap's gate is an XNOR. A Fibonacci register inverts its
// feedback once, so only the last gate on the rail is.
func (r register) invertsAt(stage int) bool {
	exponents := r.Feedback.Exponents()
	return r.XNOR && (r.Galois || stage == exponents[len(exponents)-2])
}
